// Keeps the user's place while the page changes: the same control has the focus, and lies still.

// These move about with their issue or word, so they are known by what they say.
const MOVING = "[data-ask=toggle], .words select";
const identityOf = (control) => [control.name, control.matches("select") || control.value, control.ariaLabel].join();

// Call it before the page is patched. The function that it returns restores focus and scrolling.
export function placeKeeper() {
  const focused = document.activeElement;
  const identity = focused.matches(MOVING) && identityOf(focused);
  const { top } = focused.getBoundingClientRect();
  const wasInSight = top >= 0 && top < innerHeight;
  return () => {
    const twin = identity && [...document.querySelectorAll(MOVING)].find((each) => identityOf(each) === identity);
    const control = twin || focused;
    if (twin) twin.closest("details")?.setAttribute("open", "");
    if (control === document.body) return;
    if (!control.checkVisibility()) return document.querySelector("main").focus({ preventScroll: true });
    if (control.matches("[data-rating]")) takeTabStop(control);
    control.focus({ preventScroll: true });
    if (wasInSight && control.matches("main [data-ask]")) scrollBy(0, control.getBoundingClientRect().top - top);
  };
}

export function enterCell(cell) {
  takeTabStop(cell);
  cell.focus();
}

// The ratings are one stop of the Tab key, and the arrows move among them.
function takeTabStop(cell) {
  for (const other of document.querySelectorAll("[data-rating][tabindex='0']")) other.tabIndex = -1;
  cell.tabIndex = 0;
}
