// One list of boxes serves every party. Whose refusals it shows is no part of the question.

import { page, wanted } from "./requests.js";

let party = "";

function showBoxes() {
  const select = page.querySelector("#refuser");
  if (!select) return;
  select.value = party;
  if (select.selectedIndex < 0) select.value = "";
  page.querySelector("#refused").hidden = !select.value;
  for (const box of page.querySelectorAll("#refused input")) {
    box.value = `${party}=${box.dataset.item}`;
    box.checked = wanted.query.has(box.name, box.value);
    box.disabled = box.dataset.party === party;
  }
}

document.addEventListener("change", ({ target }) => {
  if (target.id !== "refuser") return;
  party = target.value;
  showBoxes();
  page.querySelector("#refusals").scrollIntoView({ block: "nearest" });
});
document.addEventListener("pageshown", showBoxes);
