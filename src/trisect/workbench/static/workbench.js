// Turns clicks into addresses and requests. All mathematics and wording are the server's.

import { enterCell, placeKeeper } from "./focus.js";
import { applyChoices, wholeLists } from "../lists.js";
import { morph } from "./morph.js";

const LOST =
  "The workbench does not answer. Start trisect serve again: your edits up to now are kept.";
const CHANGED_ELSEWHERE = "The table was changed in another tab. The page now shows it as it stands.";
const KEYS = { f: "1", "+": "1", 1: "1", n: "0", 0: "0", a: "-1", "-": "-1", delete: "", backspace: "" };
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

const page = document.getElementById("page");
let path = page.dataset.path;
let asked = new URLSearchParams(page.dataset.pairs);
// Requests go one at a time, so a stale reply can never replace a newer one.
const queue = [];
let working = Promise.resolve();
let pagesShown = 0;
// Several requests may end in one page, which is then one step of Back and has all their messages.
let isNewStep = false;
let untold = "";

function request(task, way = "push") {
  isNewStep ||= way === "push";
  const waiting = queue.length > 1 ? queue.at(-1) : null;
  if (waiting && !waiting.fields && !task.fields) queue.pop();
  queue.push(task);
  if (queue.length === 1) working = work();
}

async function work() {
  document.body.classList.add("busy");
  while (queue.length) {
    try {
      await send(queue[0]);
    } catch {
      tell(LOST);
    }
    queue.shift();
  }
  document.body.classList.remove("busy");
}

async function send({ fields }) {
  const { version, pairs } = page.dataset;
  const headers = { "X-Seen-Version": version, "X-Seen-Question": pairs };
  const body = fields && formData([...fields, ["version", version]]);
  const sent = { path, query: `${asked}` };
  const reply = await fetch(`${path}?${asked}`, { method: body ? "POST" : "GET", headers: withLists(headers), body });
  const text = await reply.text();
  const received = parsed(text);
  const fresh = received.getElementById("page");
  if (!fresh) return tell(text);
  const action = body?.get("action");
  // The edits behind these were meant for a table that is not the server's.
  if (reply.status === 409 || (action === "rename" && !reply.ok)) queue.length = 1;
  if (path === sent.path) path = fresh.dataset.path;
  if (`${asked}` === sent.query) asked = new URLSearchParams(fresh.dataset.pairs);
  untold = alertIn(received) || untold;
  if (version && fresh.dataset.version !== version && (!body || reply.status === 409)) {
    // Any number of edits may lie between the two answers, so no one of them is the cause.
    received.getElementById("change")?.replaceChildren();
    headers["X-Seen-Version"] = "";
    untold ||= CHANGED_ELSEWHERE;
  }
  page.dataset.version = fresh.dataset.version;
  if (queue.length > 1) return;
  document.title = received.title;
  show(fresh, headers);
  if (action === "add" && reply.ok) nameNewest(body.get("kind"));
}

function show(fresh, headers) {
  const isElsewhere = fresh.dataset.path !== page.dataset.path;
  const keepPlace = placeKeeper();
  morph(page, fresh);
  applyChoices();
  pagesShown += 1;
  if (untold) tell(untold);
  const address = page.dataset.address;
  if (address !== location.pathname + location.search) {
    history[isNewStep ? "pushState" : "replaceState"](null, "", address);
  }
  [isNewStep, untold] = [false, ""];
  if (isElsewhere) {
    scrollTo(0, 0);
    if (!document.activeElement.closest("nav")) page.querySelector("main").focus({ preventScroll: true });
  } else {
    keepPlace();
  }
  loadLaterParts(headers, isElsewhere ? null : keepPlace);
}

function nameNewest(kind) {
  if (!document.activeElement.matches("[data-action=add]")) return;
  [...page.querySelectorAll(`.line[data-kind=${kind}] .name`)].at(-1).focus();
}

// `returnToPlace` is for a control that was in an answer, which has now made way for its progress.
function loadLaterParts(headers, returnToPlace) {
  const shown = pagesShown;
  page.querySelectorAll("[data-later]").forEach(async (part) => {
    if (part.closest("details:not([open])")) return;
    const isAnswer = part.matches(".waiting");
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
      if (part.querySelector("[data-later]")) loadLaterParts(headers);
    } catch {
      if (shown === pagesShown) tell(LOST);
    }
  });
}

const withLists = (headers) => ({ ...headers, "X-Whole-Lists": wholeLists().join(" ") });
const parsed = (text) => new DOMParser().parseFromString(text, "text/html");
const alertIn = (received) => received.getElementById("alert")?.textContent;

function tell(message) {
  const paragraph = document.createElement("p");
  paragraph.textContent = message;
  document.getElementById("alert").replaceChildren(paragraph);
}

function dismiss() {
  const keepPlace = placeKeeper();
  document.getElementById("alert").replaceChildren();
  keepPlace();
}

function closeMenu() {
  const menu = page.querySelector(".menu[open]");
  if (menu?.contains(document.activeElement)) menu.querySelector("summary").focus();
  menu?.removeAttribute("open");
}

function formData(fields) {
  const data = new FormData();
  for (const [name, value] of fields) data.append(name, value);
  return data;
}

function go(address, way = "push") {
  const target = new URL(address, location.href);
  [path, asked] = [target.pathname, target.searchParams];
  request({}, way);
}

function ask(control, way = "push") {
  const { name, value, dataset } = control;
  const others = asked.getAll(name).filter((each) => each !== value);
  const values = {
    set: () => (value === dataset.none ? [] : [value].filter(Boolean)),
    lines: () => value.split("\n").filter(Boolean),
    switch: () => (control.checked ? [value] : []),
    ticks: () => {
      const ticked = [...page.querySelectorAll(`[data-ask=ticks][name=${name}]:checked`)].map((box) => box.value);
      return ticked.length ? ticked : [""];
    },
    toggle: () => {
      const kept = others.filter((each) => !dataset.replaces || !each.startsWith(dataset.replaces));
      return asked.getAll(name).includes(value) ? others : [...kept, value];
    },
  }[dataset.ask]();
  for (const each of [name, ...(dataset.clears?.split(" ") ?? [])]) asked.delete(each);
  for (const each of values) asked.append(name, each);
  if (dataset.opposite) asked.delete(dataset.opposite, value);
  request({}, way);
}

function act(control, action, value = control.value ?? "") {
  const about = ["kind", "agent", "issue", "view"].flatMap((name) => {
    const holder = control.closest(`[data-${name}]`);
    return holder ? [[name, holder.dataset[name]]] : [];
  });
  request({ fields: [["action", action], ["value", value], ...about] });
}

// An edit may follow before the reply does, and must already use the new name.
function rename(field) {
  const { kind, [kind]: old } = field.closest("[data-kind]").dataset;
  act(field, "rename");
  for (const holder of page.querySelectorAll(`[data-${kind}]`)) {
    if (holder.dataset[kind] === old) holder.dataset[kind] = field.value.trim();
  }
}

function rate(cell, value) {
  cell.dataset.rating = value;
  act(cell, "rate", value);
}

function upload(files) {
  const { mostBytes, tooLarge } = page.dataset;
  if (files.reduce((bytes, file) => bytes + file.size, 0) > mostBytes) return tell(tooLarge);
  if (!files.length) return;
  if (path !== "/open") [path, asked] = ["/open", new URLSearchParams()];
  request({ fields: [["action", "upload"], ...files.map((file) => ["files", file])] });
}

// A refused download is a page with a message, and must not take the place of this one.
async function download(link) {
  closeMenu();
  await working;
  document.body.classList.add("downloading");
  try {
    const reply = await fetch(link.href);
    const disposition = reply.headers.get("Content-Disposition");
    if (!disposition) {
      const text = await reply.text();
      return tell(alertIn(parsed(text)) || text);
    }
    const encoded = disposition.match(/filename\*=UTF-8''(.*)/);
    const saver = document.createElement("a");
    saver.download = encoded ? decodeURIComponent(encoded[1]) : disposition.match(/filename="?([^"]*)/)[1];
    saver.href = URL.createObjectURL(await reply.blob());
    saver.click();
    setTimeout(() => URL.revokeObjectURL(saver.href), 60_000);
  } catch {
    tell(LOST);
  } finally {
    document.body.classList.remove("downloading");
  }
}

document.addEventListener("click", (event) => {
  const control = event.target.closest("a[href^='/'], button");
  if (!event.target.closest(".menu")) closeMenu();
  if (!control || control.form || control.ariaDisabled === "true") return;
  if (control.href && (event.ctrlKey || event.metaKey || event.shiftKey)) return;
  event.preventDefault();
  const { dataset } = control;
  if ("file" in dataset) download(control);
  else if (control.id === "dismiss") dismiss();
  // A link to another view was made before the latest clicks, which must come along.
  else if (control.matches("nav a")) {
    closeMenu();
    go(`${control.pathname}?${asked}`);
  } else if (control.href) go(control.href);
  else if (dataset.ask) ask(control);
  else if (dataset.action) act(control, dataset.action);
  else if ("rating" in dataset) {
    const cycle = control.closest("table").dataset.cycle.split(",");
    enterCell(control);
    rate(control, cycle[(cycle.indexOf(dataset.rating) + 1) % cycle.length]);
  }
});

document.addEventListener("input", ({ target }) => {
  // One drag of a slider is one step of Back.
  if (target.type === "range") ask(target, target.isEdited ? "replace" : "push");
  target.isEdited = true;
});

document.addEventListener("change", ({ target }) => {
  target.isEdited = false;
  if (target.type === "file") {
    upload([...target.files]);
    target.value = "";
  } else if (target.dataset.ask && target.type !== "range") ask(target);
  else if (target.dataset.action === "rename") rename(target);
  else if (target.dataset.action) act(target, target.dataset.action);
});

document.addEventListener("focusin", ({ target }) => {
  if (target.matches("#grid :is(input, textarea)")) target.select();
});

document.addEventListener("submit", (event) => {
  event.preventDefault();
  request({ fields: [["action", event.target.dataset.action], ...new FormData(event.target)] });
});

document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  const isCommand = event.ctrlKey || event.metaKey;
  if (key === "Escape") {
    closeMenu();
    dismiss();
  }
  if (isCommand && !target.isEdited) {
    const action = { z: event.shiftKey ? "redo" : "undo", y: "redo", s: "save" }[key.toLowerCase()];
    const button = page.querySelector(`.tools [data-action=${action}]`);
    if (!button) return;
    button.click();
  } else if (key === "Enter" && target.matches(".name") && !event.isComposing) {
    target.blur();
    target.focus();
  } else if (!target.matches("#grid .cell") || isCommand || event.altKey) {
    return;
  } else if (key in ARROWS && (!target.matches("input") || ARROWS[key][0])) {
    const [down, right] = ARROWS[key];
    const place = target.closest("td");
    const row = place.closest("table").rows[place.parentElement.rowIndex + down];
    const cell = row?.cells[place.cellIndex + right]?.querySelector(".cell");
    if (cell) enterCell(cell);
  } else if (key.toLowerCase() in KEYS && "rating" in target.dataset) {
    rate(target, KEYS[key.toLowerCase()]);
  } else {
    return;
  }
  event.preventDefault();
});

for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", name === "dragover");
    if (name === "drop") upload([...event.dataTransfer.files]);
  });
}

document.addEventListener("rowswanted", () => request({}, "replace"));

// A fold's toggle does not bubble.
document.addEventListener("toggle", ({ target }) => target.matches(".fold[open]") && loadLaterParts(), true);

addEventListener("popstate", () => {
  isNewStep = false;
  const isShown = location.pathname + location.search === page.dataset.address;
  if (!isShown || queue.length) go(location.href, "replace");
});
history.replaceState(null, "", page.dataset.address);
loadLaterParts();
