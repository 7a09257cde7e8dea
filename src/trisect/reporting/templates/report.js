"use strict";

// The page is complete without this script. It only sorts, filters and shows ready-made text.

const collator = new Intl.Collator(undefined, { numeric: true });

function compareCells(first, second) {
  if (first.dataset.sort !== undefined) return first.dataset.sort - second.dataset.sort;
  return collator.compare(first.textContent, second.textContent);
}

function makeSortable(table) {
  const headings = [...table.tHead.rows[0].cells];
  const body = table.tBodies[0];
  headings.forEach((heading, column) => {
    const button = document.createElement("button");
    heading.dataset.label = heading.textContent;
    button.append(...heading.childNodes);
    heading.append(button);
    button.addEventListener("click", () => {
      const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      headings.forEach((each) => each.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
      const rows = [...body.rows];
      rows.sort((a, b) => direction * compareCells(a.cells[column], b.cells[column]));
      body.append(...rows);
    });
  });
}

function makeSearchable(table, label) {
  const rows = [...table.tBodies[0].rows];
  label.hidden = false;
  label.querySelector("input").addEventListener("input", ({ target }) => {
    const wanted = target.value.trim().toLowerCase();
    for (const row of rows) row.hidden = !row.textContent.toLowerCase().includes(wanted);
    const found = rows.filter((row) => !row.hidden).length;
    label.querySelector("output").textContent = wanted ? `${found} found` : "";
  });
}

function connectSlider(section) {
  const stops = JSON.parse(section.querySelector("#stops").textContent);
  const input = section.querySelector("input");
  const marker = section.querySelector("circle.chosen");
  const show = () => {
    const stop = stops[input.value];
    marker.setAttribute("cx", `${stop.x}%`);
    marker.setAttribute("cy", `${stop.y}%`);
    input.setAttribute("aria-valuetext", stop.text);
    section.querySelector("#size").textContent = stop.text;
    section.querySelector("#unnamed").textContent = stop.more;
    section.querySelectorAll("#held li").forEach((item, at) => {
      item.hidden = stop.holds[at] === "0";
    });
  };
  input.parentElement.hidden = false;
  input.addEventListener("input", show);
  show();
}

for (const records of document.querySelectorAll(".records")) {
  const table = records.querySelector("table");
  const search = records.querySelector(".search");
  makeSortable(table);
  if (search) makeSearchable(table, search);
}
document.querySelectorAll("#frontier").forEach(connectSlider);
