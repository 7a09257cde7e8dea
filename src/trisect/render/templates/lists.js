// Shows a table whole, sorts it and searches it. The page is complete without this script.

const collator = new Intl.Collator(undefined, { numeric: true });
// By the table's id, so that what the reader chose outlives a page that is drawn anew.
const choices = new Map();

export const wholeLists = () => [...choices.keys()];

export function applyChoices() {
  for (const [id, { query = "", column, direction }] of choices) {
    const records = document.getElementById(id);
    if (!records) continue;
    records.classList.add("whole");
    if (direction) sort(records.querySelector("table"), column, direction);
    search(records, query);
  }
}

function choose(records, choice) {
  const isNew = !choices.has(records.id);
  choices.set(records.id, { ...choices.get(records.id), ...choice });
  applyChoices();
  if (isNew && "withheld" in records.dataset) document.dispatchEvent(new Event("rowswanted"));
}

function sort(table, column, direction) {
  const headings = [...table.tHead.rows[0].cells];
  headings.forEach((heading) => heading.removeAttribute("aria-sort"));
  headings[column]?.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
  const rows = [...table.tBodies[0].rows];
  rows.sort((one, other) => direction * compare(one.cells[column], other.cells[column]));
  table.tBodies[0].append(...rows);
}

function compare(one, other) {
  if (!one || !other) return 0;
  const [first, second] = [one.dataset.sort, other.dataset.sort];
  return first && second ? first - second : collator.compare(one.textContent, other.textContent);
}

function search(records, query) {
  const box = records.querySelector(".search");
  if (!box) return;
  const wanted = query.trim().toLowerCase();
  const rows = [...records.querySelector("tbody").rows];
  const textOf = (row) => [...row.querySelectorAll("td:not(.controls)")].map((cell) => cell.textContent).join(" ");
  for (const row of rows) row.hidden = !textOf(row).toLowerCase().includes(wanted);
  box.querySelector("input").value = query;
  box.querySelector("output").textContent = wanted ? `${rows.filter((row) => !row.hidden).length} found` : "";
}

document.addEventListener("click", ({ target }) => {
  const records = target.closest(".records");
  if (target.closest("[data-shows-all]")) {
    choose(records, {});
    records.querySelector(".scroll").focus({ preventScroll: true });
  } else if (target.closest("[data-sorts]")) {
    const heading = target.closest("th");
    const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    choose(records, { column: heading.cellIndex, direction });
  }
});

document.addEventListener("input", ({ target }) => {
  if (target.matches(".records .search input")) choose(target.closest(".records"), { query: target.value });
});
