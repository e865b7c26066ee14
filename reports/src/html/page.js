"use strict";
// Only a page of rows is in the document at a time, and a system's details are parsed when it is opened.
const PAGE = 100;
const byId = id => document.getElementById(id);
const rows = JSON.parse(byId("rows").textContent).map((row, index) =>
  ({ ...row, index, text: row.cells.map(cell => cell.text).join("\n").toLowerCase() }));
const ordered = rows.slice();
let shown = PAGE;

function element(tag, text, className) {
  return Object.assign(document.createElement(tag), { textContent: text, className: className || "" });
}

function cellOf(cell) {
  const td = element("td", cell.text, cell.level);
  td.classList.toggle("best", cell.bold);
  if (cell.level) td.title = byId("level").querySelector(`[value="${cell.level}"]`).textContent;
  return td;
}

function line(row) {
  const name = element("td", "");
  name.append(element("button", row.cells[0].text, "link"));

  const tr = element("tr", "", row.faulty && "bad");
  tr.dataset.system = row.index;
  tr.append(name, ...row.cells.slice(1).map(cellOf));
  return tr;
}

function render() {
  const wanted = byId("filter").value.trim().toLowerCase();
  const level = byId("level").value;
  const onlyFaulty = byId("faulty").checked;
  const matching = ordered.filter(row =>
    row.text.includes(wanted) && (!level || row.level === level) && (row.faulty || !onlyFaulty));

  byId("systems").tBodies[0].replaceChildren(...matching.slice(0, shown).map(line));
  byId("count").textContent = `${Math.min(shown, matching.length)} of ${matching.length} shown.`;
  byId("more").hidden = matching.length <= shown;
}

function applyFilters() {
  shown = PAGE;
  render();
}

function showLevel(level) {
  byId("filter").value = "";
  byId("faulty").checked = false;
  byId("level").value = level;
  applyFilters();
}

function sortBy(th) {
  const sign = th.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of th.parentNode.cells) other.removeAttribute("aria-sort");
  th.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");

  const words = new Intl.Collator("en", { numeric: true });
  ordered.sort((first, second) => {
    const a = first.cells[th.cellIndex];
    const b = second.cells[th.cellIndex];
    // Cells without a number go last, whichever the direction.
    return (a.order === null) - (b.order === null) || sign * (a.order - b.order || words.compare(a.text, b.text));
  });
  render();
}

function open(index) {
  const sections = JSON.parse(byId(`detail-${index}`).textContent);
  const parts = sections.flatMap(([title, text]) => text ? [element("h3", title), element("pre", text)] : [element("h3", title)]);
  byId("detail").lastElementChild.replaceChildren(element("h2", rows[index].cells[0].text), ...parts);
  byId("detail").showModal();
}

document.addEventListener("click", event => {
  const th = event.target.closest("#systems th");
  if (th) sortBy(th);

  const system = event.target.closest("[data-system]");
  if (system) open(system.dataset.system);

  const share = event.target.closest("[data-level]");
  if (share) showLevel(share.dataset.level);
});
for (const id of ["filter", "level", "faulty"]) byId(id).addEventListener("input", applyFilters);
byId("more").addEventListener("click", () => { shown *= 3; render(); });
render();
