// DOM patching: updates the page in place to match a new one, so that focus, scrolling and open folds survive.

const idOf = (node) => node.id || node.dataset?.key || "";
const nameOf = (node) => idOf(node) || node.dataset?.agent || node.dataset?.issue || node.dataset?.option || "";

export function morph(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  // What the user is typing or dragging is newer than any reply.
  const isBeingEdited = old === document.activeElement && old.isEdited;
  const { value, checked } = fresh;
  const shown = old.value;
  copyAttributes(old, fresh);
  if (!fresh.hasAttribute("data-unchanged")) morphChildren(old, fresh);
  if (old.matches("input:not([type=file]), select, textarea") && !isBeingEdited && !old.form) {
    if (old.value !== value) old.value = value;
    // Typing must replace a value that came unasked, and not add digits to it.
    if (old === document.activeElement && old.type === "text" && value !== shown) old.select();
    old.checked = checked;
  }
}

function copyAttributes(old, fresh) {
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name) && name !== "open") old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
}

function morphChildren(old, fresh) {
  // When a row or column comes or goes, what is being typed must stay with its name. A renamed one stays in its place.
  const keyOf = old.childElementCount === fresh.childElementCount ? idOf : nameOf;
  const areAlike = (one, other) => one.nodeName === other.nodeName && keyOf(one) === keyOf(other);
  let next = old.firstChild;
  for (const child of [...fresh.childNodes]) {
    let match = next;
    while (match && keyOf(child) && !areAlike(match, child)) match = match.nextSibling;
    if (match && areAlike(match, child)) {
      while (next !== match) next = removed(next);
      next = match.nextSibling;
      morph(match, child);
    } else {
      old.insertBefore(child, next);
    }
  }
  while (next) next = removed(next);
}

function removed(node) {
  const next = node.nextSibling;
  node.remove();
  return next;
}
