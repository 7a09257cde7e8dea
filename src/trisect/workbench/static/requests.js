// Asks the server, and patches its reply into the page.

import { placeKeeper } from "./focus.js";
import { applyChoices, wholeLists } from "../lists.js";
import { morph } from "./morph.js";
import { LOST, alertIn, parsed, tell } from "./notice.js";

const CHANGED_ELSEWHERE = "The table was changed in another tab. The page now shows it as it stands.";
const REFUSED = "The last change was refused, and is not kept.";
const NOT_KEPT = "The edits that are struck through are not kept. All others are.";

export const page = document.getElementById("page");
// Where the user has asked to be. The page follows when the replies are in.
export const wanted = { path: page.dataset.path, query: new URLSearchParams(page.dataset.pairs) };

// Requests go one at a time, so a stale reply can never replace a newer one.
const queue = [];
let working = Promise.resolve();
let pagesShown = 0;
// Several requests may end in one page, which is then one step of Back and has all their messages.
let isNewStep = false;
let pendingAlert = "";
// Whether the cells on screen are the server's, but for the ratings and priorities that are on their way.
let hasCells = true;
// Pressing a button sends what was typed. The reply must not move the button before it is let go.
let buttonRelease = null;

export const idle = () => working;
export const pendingActions = () => queue.filter((task) => task.fields);

// An import screen shares no choice or action with another page, as the views of a table do.
export function isLeaving() {
  const paths = [page.dataset.path, wanted.path];
  return paths[0] !== paths[1] && paths.some((path) => path.startsWith("/import/"));
}

// A task with `fields` is an action, which came from a `control` and may have a `path` of its own.
export function request(task, way = "push") {
  isNewStep ||= way === "push";
  // The first task is in flight. A plain GET that waits behind it gives way to a newer one.
  const waiting = queue.length > 1 ? queue.at(-1) : null;
  if (waiting && !waiting.fields && !task.fields) queue.pop();
  queue.push(task);
  if (queue.length === 1) working = work();
}

export function go(address, way = "push") {
  const target = new URL(address, location.href);
  wanted.path = target.pathname;
  wanted.query = target.searchParams;
  request({}, way);
}

async function work() {
  document.body.classList.add("busy");
  while (queue.length) {
    document.getElementById("reading").textContent = queue[0].status ?? "";
    try {
      await send(queue[0]);
    } catch {
      markAsNotKept(queue[0]);
    }
    queue.shift();
  }
  document.getElementById("reading").textContent = "";
  document.body.classList.remove("busy");
}

function markAsNotKept({ control }, reason) {
  hasCells = false;
  if (control?.matches("#grid :is(.cell, .name, .amount)")) control.classList.add("unkept");
  if (page.querySelector(".unkept")) document.getElementById("state").textContent = "some edits are not kept";
  tell(lostMessage(reason));
}

export const lostMessage = (reason = LOST) => (page.querySelector(".unkept") ? `${reason} ${NOT_KEPT}` : reason);

async function send({ fields, path }) {
  const { version, pairs } = page.dataset;
  const headers = { "X-Seen-Version": version, "X-Seen-Question": pairs };
  const body = fields && formData([...fields, ["version", version]]);
  const action = body?.get("action");
  const isLeftBehind = body && !path && isLeaving();
  const sent = isLeftBehind ? { path: page.dataset.path, query: pairs } : { path: wanted.path, query: `${wanted.query}` };
  const mayOmitCells = ["rate", "prioritise"].includes(action) && hasCells && sent.path === page.dataset.path;
  const reply = await fetch(path ?? `${sent.path}?${sent.query}`, {
    method: body ? "POST" : "GET",
    headers: withLists(mayOmitCells ? { ...headers, "X-Has-Cells": "1" } : headers),
    body,
  });
  const text = await reply.text();
  await buttonRelease;
  const received = parsed(text);
  const fresh = received.getElementById("page");
  hasCells &&= Boolean(fresh?.querySelector("[data-unchanged]"));
  if (!fresh) return markAsNotKept(queue[0], text.trim());
  // The edits behind these were meant for a table that is not the server's.
  const dropped = reply.status === 409 || (action === "rename" && !reply.ok) ? dropEdits() : [];
  if (body && !reply.ok) document.dispatchEvent(new CustomEvent("refused", { detail: [queue[0], ...dropped] }));
  if (wanted.path === sent.path) wanted.path = fresh.dataset.path;
  const leadsElsewhere = wanted.path === fresh.dataset.path && wanted.path !== sent.path;
  if (leadsElsewhere || `${wanted.query}` === sent.query) wanted.query = new URLSearchParams(fresh.dataset.pairs);
  // An earlier message may quote a private figure.
  if (pendingAlert && "hidden" in fresh.dataset && !("hidden" in page.dataset)) pendingAlert = REFUSED;
  pendingAlert = alertIn(received) || pendingAlert;
  if (version && fresh.dataset.version !== version && (!body || reply.status === 409)) {
    // Any number of edits may lie between the two answers, so no one of them is the cause.
    received.getElementById("change")?.replaceChildren();
    headers["X-Seen-Version"] = "";
    pendingAlert ||= CHANGED_ELSEWHERE;
  }
  page.dataset.version = fresh.dataset.version;
  // Leaving a field sends it, which must happen while its page is still there.
  if (fresh.dataset.path !== page.dataset.path) page.querySelector(":is(input, textarea):focus")?.blur();
  if (fresh.dataset.path !== wanted.path) request({}, "replace");
  if (queue.length > 1) return;
  document.title = received.title;
  show(fresh, headers);
  const added = action === "add" && reply.ok && body.get("kind");
  document.dispatchEvent(new CustomEvent("pageshown", { detail: { added } }));
}

// Hiding private figures depends on no table, and must never be lost.
function dropEdits() {
  const behind = queue.splice(1);
  queue.push(...behind.filter(({ control }) => control?.id === "privacy"));
  return behind;
}

function show(fresh, headers) {
  const isElsewhere = fresh.dataset.path !== page.dataset.path;
  const keepPlace = placeKeeper();
  morph(page, fresh);
  applyChoices();
  pagesShown += 1;
  hasCells = true;
  if (pendingAlert) tell(pendingAlert);
  const address = page.dataset.address;
  if (address !== location.pathname + location.search) {
    history[isNewStep ? "pushState" : "replaceState"](null, "", address);
  }
  isNewStep = false;
  pendingAlert = "";
  if (isElsewhere) {
    scrollTo(0, 0);
    if (!document.activeElement.closest("nav")) page.querySelector("main").focus({ preventScroll: true });
  } else {
    keepPlace();
  }
  loadLaterParts(headers, isElsewhere ? null : keepPlace);
}

// Polls each placeholder until its content is there.
// `returnToPlace` is for a control that was in an answer, which has now made way for its progress.
export function loadLaterParts(headers, returnToPlace) {
  const shown = pagesShown;
  page.querySelectorAll("[data-later]").forEach(async (part) => {
    if (part.closest("details:not([open])")) return;
    const isAnswer = part.matches(".waiting");
    const redraws = "redraws" in part.dataset;
    try {
      while (part.dataset.later) {
        const text = await (await fetch(part.dataset.later, { headers: withLists(headers) })).text();
        if (shown !== pagesShown) return;
        const received = parsed(text);
        const fresh = received.getElementById(part.id);
        if (!fresh || received.getElementById("page")) return tell(alertIn(received) || text);
        const keepPlace = placeKeeper();
        morph(part, fresh);
        applyChoices();
        keepPlace();
      }
      if (isAnswer && document.activeElement.matches("main")) returnToPlace?.();
      if (redraws && !queue.length) request({}, "replace");
      else if (part.querySelector("[data-later]")) loadLaterParts(headers);
    } catch {
      if (shown === pagesShown) tell(lostMessage());
    }
  });
}

const withLists = (headers) => ({ ...headers, "X-Whole-Lists": wholeLists().join(" ") });

function formData(fields) {
  const data = new FormData();
  for (const [name, value] of fields) data.append(name, value);
  return data;
}

document.addEventListener("pointerdown", ({ target }) => {
  if (!target.closest("button, a, summary, [type=checkbox]")) return;
  buttonRelease = new Promise((done) => {
    // The click comes after the pointer is up, hence the timeout.
    for (const name of ["pointerup", "pointercancel", "contextmenu"]) addEventListener(name, () => setTimeout(done), { once: true });
  });
});

addEventListener("popstate", () => {
  isNewStep = false;
  const isShown = location.pathname + location.search === page.dataset.address;
  if (!isShown || queue.length) go(location.href, "replace");
});
