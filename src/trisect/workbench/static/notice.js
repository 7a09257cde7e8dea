// The one message that lies over the page.

import { placeKeeper } from "./focus.js";

export const LOST = "The workbench does not answer. Start trisect serve again.";

export const parsed = (text) => new DOMParser().parseFromString(text, "text/html");
export const alertIn = (received) => received.getElementById("alert")?.textContent;

export function tell(message) {
  const paragraph = document.createElement("p");
  paragraph.textContent = message;
  document.getElementById("alert").replaceChildren(paragraph);
}

export function dismiss() {
  const keepPlace = placeKeeper();
  document.getElementById("alert").replaceChildren();
  keepPlace();
}
