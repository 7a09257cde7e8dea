// Turns clicks into addresses and requests. All mathematics, and the wording of answers, is the server's.

import { act, rename, stepRating } from "./editor.js";
import { download, upload } from "./files.js";
import { dismiss } from "./notice.js";
import "./refusals.js";
import { go, isLeaving, loadLaterParts, page, pendingActions, request, wanted } from "./requests.js";

// These stay where they are, and each click on them is meant.
const REPEATABLE = "[data-rating], [data-action=undo], [data-action=redo], [data-sorts], label, input, textarea, summary";
const ROOM_TO_READ = 160;

let lastClicked = null;
let hasOffered = false;

function closeMenu() {
  const menu = page.querySelector(".menu[open]");
  if (menu?.contains(document.activeElement)) menu.querySelector("summary").focus();
  menu?.removeAttribute("open");
}

// Whoever types a quota wants its chamber.
function chambersTicked(control) {
  const entries = [...page.querySelectorAll("#chambers [data-chamber]")].flatMap((row) => {
    const [box, quota] = row.querySelectorAll("input");
    box.checked ||= control === quota && Boolean(quota.value.trim());
    return box.checked ? [[row.dataset.chamber, quota.value.trim()].filter(Boolean).join("=")] : [];
  });
  return entries.length ? entries : [""];
}

// Puts a control's value into the query. Its `data-ask` names the way to read it.
function ask(control, way = "push") {
  if (isLeaving()) return;
  const { name, value, dataset } = control;
  const { query } = wanted;
  const others = query.getAll(name).filter((each) => each !== value);
  const values = {
    set: () => (value === dataset.none ? [] : [value].filter(Boolean)),
    text: () => [value],
    lines: () => value.split("\n").filter(Boolean),
    switch: () => (control.checked ? [value] : []),
    ticks: () => {
      const ticked = [...page.querySelectorAll(`[data-ask=ticks][name=${name}]:checked`)].map((box) => box.value);
      return ticked.length ? ticked : [""];
    },
    chambers: () => chambersTicked(control),
    picks: () => [...page.querySelectorAll(`[data-ask=picks][name=${name}]`)].map((each) => each.value),
    keyed: () => {
      const kept = query.getAll(name).filter((each) => !each.startsWith(dataset.replaces));
      return value.trim() ? [...kept, dataset.replaces + value.trim()] : kept;
    },
    toggle: () => {
      const kept = others.filter((each) => !dataset.replaces || !each.startsWith(dataset.replaces));
      return query.getAll(name).includes(value) ? others : [...kept, value];
    },
  }[dataset.ask]();
  for (const each of [name, ...(dataset.clears?.split(" ") ?? [])]) query.delete(each);
  for (const each of values) query.append(name, each);
  hasOffered = dataset.ask === "picks";
  if (dataset.opposite) query.delete(dataset.opposite, value);
  request({}, way);
}

// The link was made before the latest choices, so only what it changes is taken from it.
function amend(link) {
  if (isLeaving()) return;
  const [shown, target] = [page.dataset.pairs, link.search].map((text) => new URLSearchParams(text));
  for (const name of new Set([...shown.keys(), ...target.keys()])) {
    if (JSON.stringify(shown.getAll(name)) === JSON.stringify(target.getAll(name))) continue;
    wanted.query.delete(name);
    for (const each of target.getAll(name)) wanted.query.append(name, each);
  }
  request({});
}

// Whether a control is off is known only once the edits before it are in.
function press(button) {
  const pending = pendingActions();
  const isOff = button.ariaDisabled === "true" && !pending.length;
  const isRepeated = pending.at(-1)?.control === button && !button.matches(REPEATABLE);
  if (!isOff && !isRepeated) act(button, button.dataset.action);
}

// On a phone the question stands above the answer, which then shows in brief at the screen's foot.
function watchTheAnswer() {
  const { top } = page.querySelector("main").getBoundingClientRect();
  document.body.classList.toggle("above-the-answer", top > innerHeight - ROOM_TO_READ);
}

// The second half of a double click would hit whatever has slid under the pointer.
document.addEventListener("click", (event) => {
  const clicked = event.target.closest("label") ?? event.target.closest(REPEATABLE);
  if (event.detail > 1 && (!clicked || clicked !== lastClicked)) {
    event.preventDefault();
    event.stopPropagation();
  } else {
    lastClicked = clicked;
  }
}, true);

document.addEventListener("click", (event) => {
  const control = event.target.closest("a[href^='/'], button");
  if (!event.target.closest(".menu") || control?.href) closeMenu();
  if (!control || control.form) return;
  if (control.href && (event.ctrlKey || event.metaKey || event.shiftKey)) return;
  event.preventDefault();
  const { dataset } = control;
  if ("file" in dataset) download(control);
  else if (control.id === "dismiss") dismiss();
  // A link to another view was made before the latest clicks, which must come along.
  else if (control.matches("nav a")) go(`${control.pathname}?${wanted.query}`);
  else if ("amends" in dataset) amend(control);
  else if (control.href) go(control.href);
  else if (dataset.ask) ask(control);
  else if (dataset.action) press(control);
  else if ("rating" in dataset) stepRating(control);
});

// One drag of a slider is one step of Back. This runs before the slider is marked as edited.
document.addEventListener("input", ({ target }) => {
  if (target.type === "range") ask(target, target.isEdited ? "replace" : "push");
}, true);

document.addEventListener("change", ({ target }) => {
  target.isEdited = false;
  if (target.type === "file") {
    upload([...target.files]);
    target.value = "";
  } else if (target.dataset.ask && target.type !== "range") ask(target);
  else if (target.dataset.action === "rename") rename(target);
  else if (target.dataset.action) act(target, target.dataset.action);
});

document.addEventListener("submit", (event) => {
  event.preventDefault();
  const fields = [["action", event.target.dataset.action], ...new FormData(event.target)];
  request({ status: "Reading the cells…", fields });
});

document.addEventListener("keydown", ({ key }) => {
  if (key !== "Escape") return;
  closeMenu();
  dismiss();
});

// An offer is judged below its drop-downs, which may stand at the foot of the screen.
document.addEventListener("pageshown", () => {
  if (hasOffered) page.querySelector("#offer p")?.scrollIntoView({ block: "nearest" });
  hasOffered = false;
});

// The switch that hides private figures holds for all tabs, and the others must not wait for a click.
const otherTabs = new BroadcastChannel("privacy");
let wasHidden = "hidden" in page.dataset;
otherTabs.onmessage = ({ data: isHidden }) => isHidden !== wasHidden && request({}, "replace");
document.addEventListener("pageshown", () => {
  const isHidden = "hidden" in page.dataset;
  if (isHidden !== wasHidden) otherTabs.postMessage(isHidden);
  wasHidden = isHidden;
});

document.addEventListener("rowswanted", () => request({}, "replace"));
// A fold's toggle does not bubble.
document.addEventListener("toggle", ({ target }) => target.matches(".fold[open]") && loadLaterParts(), true);
for (const name of ["scroll", "pageshown"]) document.addEventListener(name, watchTheAnswer);

history.replaceState(history.state, "", page.dataset.address);
loadLaterParts();
watchTheAnswer();
