// Edits of the table. What is typed is sent before any command, or else cancelled with Escape.

import { enterCell } from "./focus.js";
import { page, pendingActions, request } from "./requests.js";

const KEYS = { f: "1", "+": "1", 1: "1", n: "0", 0: "0", a: "-1", "-": "-1", delete: "", backspace: "" };
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const TYPED_INTO = ":is(input[type=text], input:not([type]), textarea):is([data-action], [data-ask])";

// What the header said before the typing began.
let stateBeforeTyping = null;
// What was typed into a score sheet and refused, by its field's label. It stays until it is mended.
const refused = new Map();

const typedInto = () => (document.activeElement.isEdited && document.activeElement.matches(TYPED_INTO) ? document.activeElement : null);
const cycleOf = (cell) => JSON.parse(cell.closest("table").dataset.cycle);

export function act(control, action, value = control.value ?? "") {
  const about = ["kind", "agent", "issue", "option", "chamber", "view"].flatMap((name) => {
    const holder = control.closest(`[data-${name}]`);
    return holder ? [[name, holder.dataset[name]]] : [];
  });
  if (control.closest("#grid")) showState("not saved");
  // Escape goes back to this, and the reply to a priority leaves the grid out.
  if (action === "prioritise") control.defaultValue = value;
  refused.delete(control.ariaLabel);
  request({ control, label: control.ariaLabel, fields: [["action", action], ["value", value], ...about] });
}

// An edit may follow before the reply does, and must already use the new name.
export function rename(field) {
  const { dataset } = field.closest("[data-kind]");
  const { kind } = dataset;
  const old = dataset[kind];
  act(field, "rename");
  // Two issues may have options of the same name.
  const scope = kind === "option" ? field.closest("tbody") : page;
  for (const holder of scope.querySelectorAll(`[data-${kind}]`)) {
    if (holder.dataset[kind] === old) holder.dataset[kind] = field.value.trim();
  }
}

export function stepRating(cell) {
  const values = cycleOf(cell).map(([value]) => value);
  enterCell(cell);
  rate(cell, values[(values.indexOf(cell.dataset.rating) + 1) % values.length]);
}

// The cell shows its rating at once. A refusal brings the whole grid, and so puts it right.
function rate(cell, rating) {
  const [, text, classes] = cycleOf(cell).find(([value]) => value === rating);
  cell.dataset.rating = rating;
  cell.className = `cell ${classes}`;
  cell.textContent = text;
  cell.ariaLabel = cell.ariaLabel.replace(/[^:]*$/, ` ${text || "empty"}`);
  act(cell, "rate", rating);
}

function showState(text) {
  if (!page.querySelector(".unkept")) document.getElementById("state").textContent = text;
}

function showTyping() {
  if (!typedInto()?.closest("#grid")) return;
  const save = page.querySelector(".tools [data-action=save]");
  stateBeforeTyping ??= { state: document.getElementById("state").textContent, isSaveOff: save?.ariaDisabled };
  showState("not saved");
  save?.removeAttribute("aria-disabled");
}

// Leaving a field sends it.
function commitTyping() {
  const field = typedInto();
  field?.blur();
  field?.focus();
}

function markRefused() {
  const fields = [...page.querySelectorAll(".scores input")].filter((field) => refused.has(field.ariaLabel));
  if (!fields.length) return refused.clear();
  for (const field of fields) {
    if (!field.isEdited) field.value = refused.get(field.ariaLabel);
    field.classList.add("unkept");
  }
  document.getElementById("state").textContent = "some edits are not kept";
}

function cancelTyping() {
  const field = typedInto() ?? page.querySelector(".scores input.unkept:focus");
  if (!field) return;
  if (refused.delete(field.ariaLabel)) request({}, "replace");
  field.value = field.defaultValue;
  field.isEdited = false;
  field.select();
  endTyping();
}

function endTyping() {
  if (stateBeforeTyping && !pendingActions().length) {
    const { state, isSaveOff } = stateBeforeTyping;
    showState(state);
    if (isSaveOff) page.querySelector(".tools [data-action=save]").ariaDisabled = isSaveOff;
  }
  stateBeforeTyping = null;
}

// Whether the key was a command. While typing, Ctrl-Z and Ctrl-Y are the field's own.
function command({ key, shiftKey, target }) {
  const action = { z: shiftKey ? "redo" : "undo", y: "redo", s: "save" }[key.toLowerCase()];
  if (!action || (action !== "save" && target.isEdited) || !page.querySelector(".tools")) return false;
  commitTyping();
  page.querySelector(`.tools [data-action=${action}]`)?.click();
  return true;
}

// Whether the key moved among the cells, or set one.
function keyInGrid({ key, target, isComposing }) {
  if (key === "Enter" && target.matches(".name") && !isComposing) {
    commitTyping();
  } else if (!target.matches("#grid .cell")) {
    return false;
  } else if (key in ARROWS && (!target.matches("input") || ARROWS[key][0])) {
    const [down, right] = ARROWS[key];
    const place = target.closest("td");
    const { rows } = place.closest("table");
    const cellIn = (row) => rows[row]?.cells[place.cellIndex + right]?.querySelector(".cell");
    let row = place.parentElement.rowIndex + down;
    // A score sheet has rows without cells, such as an issue's heading.
    while (down && rows[row] && !cellIn(row)) row += down;
    if (cellIn(row)) enterCell(cellIn(row));
  } else if (key.toLowerCase() in KEYS && "rating" in target.dataset) {
    rate(target, KEYS[key.toLowerCase()]);
  } else {
    return false;
  }
  return true;
}

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") cancelTyping();
  const isHandled = event.ctrlKey || event.metaKey ? command(event) : !event.altKey && keyInGrid(event);
  if (isHandled) event.preventDefault();
});

document.addEventListener("input", ({ target }) => {
  target.isEdited = true;
  showTyping();
});

document.addEventListener("focusin", ({ target }) => {
  if (target.matches("#grid :is(input, textarea)")) target.select();
});

// What was typed and typed back again has no change event.
document.addEventListener("focusout", ({ target }) => {
  if (!target.matches(TYPED_INTO)) return;
  target.isEdited = false;
  endTyping();
});

document.addEventListener("refused", ({ detail: tasks }) => {
  for (const { control, label, fields } of tasks) {
    if (control?.matches(".scores input")) refused.set(label, new Map(fields).get("value"));
  }
});

document.addEventListener("pageshown", ({ detail: { added } }) => {
  stateBeforeTyping = null;
  markRefused();
  showTyping();
  if (!added || !document.activeElement.matches("[data-action=add]")) return;
  const scope = document.activeElement.closest("tbody") ?? page;
  [...scope.querySelectorAll(`.line[data-kind=${added}] .name`)].at(-1).focus();
});

addEventListener("beforeunload", (event) => {
  if (typedInto()?.closest("#grid") || pendingActions().length) event.preventDefault();
});
