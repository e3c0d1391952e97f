// Paper does not scroll, so a wide week is printed as several tables, each of as many whole days as stay legible.
// One that is fitted to the screen with short names is printed so too, with a key to them.

import { keyToShortNames } from "./short-names.js";
import { columns, scroller } from "./table.js";

const COLUMNS_A_PAGE = { roomy: 32, narrow: 72 };
const TITLES_A_LINE = 17; // a meeting with a smaller share of the page's width has its short name

// The first column of each page, and the one after its last. The days are spread evenly over the fewest pages.
function pagesOf(table, limit) {
  const widths = [...table.tHead.rows[0].cells].slice(1).map((day) => day.colSpan);
  const split = (most) =>
    widths.reduce((pages, width) => {
      const [first, end] = pages.at(-1) ?? [0, 0];
      return end && end - first + width <= most ? pages.with(-1, [first, end + width]) : [...pages, [end, end + width]];
    }, []);
  let most = limit;
  while (most > 1 && split(most - 1).length === split(limit).length) most -= 1;
  return split(most);
}

// No cell runs from one day into the next, so each is either kept whole or dropped.
function keepColumns(section, [first, end]) {
  const takenUntil = []; // for each column, the line from which it is free. The names are column 0.
  [...section.rows].forEach((line, number) => {
    let column = 0;
    for (const cell of [...line.cells]) {
      while (takenUntil[column] > number) column += 1;
      if (column && (column <= first || column > end)) cell.remove();
      for (let left = cell.colSpan; left; left -= 1) takenUntil[column++] = number + cell.rowSpan;
    }
  });
}

function pageOf(table, range) {
  const page = table.cloneNode(true);
  page.querySelectorAll("thead, tbody").forEach((section) => keepColumns(section, range));
  [...page.querySelectorAll("col")].slice(range[1] - range[0] + 1).forEach((column) => column.remove());
  const width = columns(page).length;
  page.classList.toggle("is-narrow", width > COLUMNS_A_PAGE.roomy);
  page.querySelectorAll(".is-lit, .is-current, .is-marked").forEach((one) => one.classList.remove("is-lit", "is-current", "is-marked"));
  for (const card of page.querySelectorAll(".meeting")) {
    const cell = card.closest("td");
    // On paper a meeting cannot stretch to its row's height, so its cell takes its colour.
    cell.classList.add("is-taken", ...[...card.classList].filter((name) => /^(colour-|is-fixed|is-unmatched)/.test(name)));
    card.classList.toggle("is-short", cell.colSpan * TITLES_A_LINE < width);
  }
  // In the head, so that every sheet has it.
  const caption = page.tHead.insertRow(0).insertCell();
  Object.assign(caption, { className: "overview-caption", colSpan: range[1] - range[0] + 1, textContent: scroller().dataset.caption });
  return page;
}

const removePages = () => document.querySelector(".overview-pages")?.remove();

addEventListener("beforeprint", () => {
  removePages();
  const table = scroller()?.querySelector("table");
  if (!table) return;
  const pages = Object.assign(document.createElement("div"), { className: "overview-pages" });
  const limit = COLUMNS_A_PAGE[document.body.matches(".overview-narrow") ? "narrow" : "roomy"];
  pages.append(...pagesOf(table, limit).map((range) => pageOf(table, range)));
  pages.append(document.querySelector(".overview-key")?.cloneNode(true) ?? "", keyToShortNames(pages.querySelectorAll("tbody:not([hidden]) .is-short")));
  scroller().before(pages);
});
addEventListener("afterprint", removePages);
document.getElementById("overview-print")?.addEventListener("click", () => print());
