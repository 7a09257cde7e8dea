// Turns clicks into addresses and requests. All mathematics and wording are the server's.

import { morph } from "./morph.js";

const LOST =
  "The workbench does not answer. Start trisect serve again: your edits up to now are kept.";
const KEYS = { f: "1", "+": "1", 1: "1", n: "0", 0: "0", a: "-1", "-": "-1", delete: "", backspace: "" };
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

const page = document.getElementById("page");
let path = page.dataset.path;
let asked = new URLSearchParams(page.dataset.pairs);
// Requests go one at a time, so a stale reply can never replace a newer one.
const queue = [];
let pagesShown = 0;

function request(task) {
  const waiting = queue.length > 1 ? queue.at(-1) : null;
  if (waiting && !waiting.fields && !task.fields) queue.pop();
  queue.push(task);
  if (queue.length === 1) work();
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

async function send({ fields, history: way = "push" }) {
  const headers = { "X-Seen-Version": page.dataset.version, "X-Seen-Question": page.dataset.pairs };
  const body = fields && formData([...fields, ["version", page.dataset.version]]);
  const reply = await fetch(`${path}?${asked}`, { method: body ? "POST" : "GET", headers, body });
  const text = await reply.text();
  // The edits behind a refused one were meant for a table that the user has not seen.
  if (reply.status === 409) queue.length = 1;
  show(text, way, !reply.ok || queue.length === 1);
}

function show(text, way, isFinal) {
  const received = new DOMParser().parseFromString(text, "text/html");
  const fresh = received.getElementById("page");
  if (!fresh) return tell(text);
  const isElsewhere = fresh.dataset.path !== page.dataset.path;
  if (!queue.slice(1).some((task) => !task.fields)) {
    path = fresh.dataset.path;
    asked = new URLSearchParams(fresh.dataset.pairs);
  }
  if (!isFinal) {
    page.dataset.version = fresh.dataset.version;
    return;
  }
  const focused = document.activeElement;
  const label = focused.getAttribute("aria-label");
  document.title = received.title;
  morph(page, fresh);
  pagesShown += 1;
  const address = page.dataset.address;
  if (address !== location.pathname + location.search) {
    history[way === "push" ? "pushState" : "replaceState"](null, "", address);
  }
  if (isElsewhere) scrollTo(0, 0);
  restoreFocus(focused, label, isElsewhere);
  loadLaterParts();
}

// A row moves when its issue changes places, and the focus goes with it.
function restoreFocus(focused, label, isElsewhere) {
  if (focused.matches("[data-ask=toggle]") && label) {
    const twin = [...page.querySelectorAll("[data-ask=toggle]")].find((each) => each.ariaLabel === label);
    (twin ?? page.querySelector("main")).focus({ preventScroll: true });
  } else if (focused.matches("[data-rating]") && focused.isConnected) {
    enterCell(focused);
  } else if (focused.matches("[data-action=add]")) {
    const kind = focused.closest("[data-kind]").dataset.kind;
    [...page.querySelectorAll(`.line[data-kind=${kind}] .name`)].at(-1).select();
  }
  if (document.activeElement === document.body || (isElsewhere && !focused.closest("nav"))) {
    page.querySelector("main").focus({ preventScroll: true });
  }
}

function loadLaterParts() {
  const shown = pagesShown;
  page.querySelectorAll("[data-later]").forEach(async (part) => {
    try {
      while (part.dataset.later) {
        const text = await (await fetch(part.dataset.later)).text();
        if (shown !== pagesShown) return;
        const received = new DOMParser().parseFromString(text, "text/html");
        if (received.getElementById("page")) return tell(received.getElementById("alert").textContent);
        const fresh = received.getElementById(part.id);
        if (!fresh) return tell(text);
        morph(part, fresh);
      }
      if (part.querySelector("[data-later]")) loadLaterParts();
    } catch {
      if (shown === pagesShown) tell(LOST);
    }
  });
}

function tell(message) {
  const paragraph = document.createElement("p");
  paragraph.textContent = message;
  document.getElementById("alert").replaceChildren(paragraph);
}

function formData(fields) {
  const data = new FormData();
  for (const [name, value] of fields) data.append(name, value);
  return data;
}

function go(address, way = "push") {
  const target = new URL(address, location.href);
  [path, asked] = [target.pathname, target.searchParams];
  request({ history: way });
}

function ask(control, way = "push") {
  const { name, value, dataset } = control;
  const others = asked.getAll(name).filter((each) => each !== value);
  const values = {
    set: () => (value === dataset.none ? [] : [value].filter(Boolean)),
    lines: () => value.split("\n").filter(Boolean),
    switch: () => (control.checked ? [value] : []),
    ticks: () => {
      const ticked = [...page.querySelectorAll(`[data-ask=ticks]:checked`)].map((box) => box.value);
      return ticked.length ? ticked : [""];
    },
    toggle: () => {
      const kept = others.filter((each) => !dataset.replaces || !each.startsWith(dataset.replaces));
      return asked.getAll(name).includes(value) ? others : [...kept, value];
    },
  }[dataset.ask]();
  for (const each of [name, ...(dataset.clears?.split(" ") ?? [])]) asked.delete(each);
  for (const each of values) asked.append(name, each);
  request({ history: way });
}

function act(control, action, value = control.value ?? "") {
  const about = ["kind", "agent", "issue", "view"].flatMap((name) => {
    const holder = control.closest(`[data-${name}]`);
    return holder ? [[name, holder.dataset[name]]] : [];
  });
  request({ fields: [["action", action], ["value", value], ...about] });
}

function rate(cell, value) {
  cell.dataset.rating = value;
  act(cell, "rate", value);
}

function enterCell(cell) {
  for (const other of page.querySelectorAll("[data-rating][tabindex='0']")) other.tabIndex = -1;
  cell.tabIndex = 0;
  cell.focus();
}

function upload(files) {
  const { mostBytes, tooLarge } = document.getElementById("files").dataset;
  if (files.reduce((bytes, file) => bytes + file.size, 0) > mostBytes) return tell(tooLarge);
  if (files.length) request({ fields: [["action", "upload"], ...files.map((file) => ["files", file])] });
}

// A refused download is a page with a message, and must not take the place of this one.
async function download(link) {
  link.closest("details")?.removeAttribute("open");
  document.body.classList.add("busy");
  try {
    const reply = await fetch(link.href);
    const disposition = reply.headers.get("Content-Disposition");
    if (!disposition) {
      const text = await reply.text();
      const alert = new DOMParser().parseFromString(text, "text/html").getElementById("alert");
      return tell(alert?.textContent ?? text);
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
    document.body.classList.remove("busy");
  }
}

document.addEventListener("click", (event) => {
  const control = event.target.closest("a[href^='/'], button");
  if (!event.target.closest(".menu")) page.querySelector(".menu")?.removeAttribute("open");
  if (!control || control.form || control.ariaDisabled === "true") return;
  if (control.href && (event.ctrlKey || event.metaKey || event.shiftKey)) return;
  event.preventDefault();
  const { dataset } = control;
  if ("file" in dataset) download(control);
  else if (control.href) go(control.href);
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
  else if (target.dataset.action) act(target, target.dataset.action);
});

document.addEventListener("submit", (event) => {
  event.preventDefault();
  request({ fields: [["action", event.target.dataset.action], ...new FormData(event.target)] });
});

document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  const isCommand = event.ctrlKey || event.metaKey;
  if (key === "Escape") page.querySelector(".menu")?.removeAttribute("open");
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
    if (name === "drop" && document.getElementById("files")) upload([...event.dataTransfer.files]);
  });
}

addEventListener("popstate", () => {
  if (location.pathname + location.search !== page.dataset.address) go(location.href, "replace");
});
history.replaceState(null, "", page.dataset.address);
loadLaterParts();
