// A week that is wider than the screen scrolls, with its names in full. The user can have it squeezed to fit
// instead, with short names, as long as the periods stay wide enough to tell apart.

import { keyToShortNames } from "./short-names.js";
import { afterRedraw, columns, rows, scroller } from "./table.js";

const FIT = "overview-fit";
const NARROW = "overview-narrow";
const NARROWEST_PERIOD = 13; // pixels
const FIRST_ROWS = 5;
const LONG_WORD = /[\p{L}\p{M}]{10,}/gu;
const button = document.getElementById(FIT);

function fit() {
  if (!scroller()?.clientWidth) return; // it is hidden while printing
  const table = scroller().querySelector("table");
  const remToPixels = parseFloat(getComputedStyle(document.documentElement).fontSize);
  const least = (column) => parseFloat(getComputedStyle(column).getPropertyValue("--width")) * remToPixels;
  const [names, ...periods] = [...table.querySelectorAll("col")].map(least);
  const room = scroller().offsetWidth - names;
  const isRoomy = periods.reduce((sum, width) => sum + width) <= room;
  const canSqueeze = !isRoomy && room / columns().length >= NARROWEST_PERIOD;
  const hasNoNames = Boolean(scroller().closest(".is-availability"));
  const isSqueezed = canSqueeze && (JSON.parse(localStorage.getItem(FIT)) ?? hasNoNames);
  document.body.classList.toggle(FIT, isRoomy || isSqueezed);
  document.body.classList.toggle(NARROW, isSqueezed);
  button.hidden = !canSqueeze;
  button.ariaPressed = isSqueezed;
  button.classList.toggle("active", isSqueezed);
  document.querySelector(".overview + .overview-short-names")?.remove();
  if (isSqueezed && !hasNoNames) scroller().closest(".overview").after(keyToShortNames(table.querySelectorAll(".meeting")));
}

// The style sheet shrinks a title until its longest word fits on one line.
function measureTitles() {
  for (const title of scroller()?.querySelectorAll(".meeting b") ?? []) {
    const words = title.textContent.match(LONG_WORD);
    if (words) title.style.setProperty("--letters", Math.max(...words.map((word) => word.length)));
  }
}

// If the first rows have no meeting on the first days, the table would open looking empty.
function skipEmptyDays() {
  const cards = rows().slice(0, FIRST_ROWS).flatMap((row) => [...row.querySelectorAll(".meeting")]);
  const left = Math.min(...cards.map((card) => card.getBoundingClientRect().left));
  if (!cards.length || left < scroller().getBoundingClientRect().right) return;
  const [corner, ...days] = scroller().querySelector("thead tr").cells;
  const starts = days.map((day) => day.getBoundingClientRect().left);
  scroller().scrollLeft += starts.findLast((start) => start <= left) - corner.getBoundingClientRect().right;
}

button?.addEventListener("click", () => {
  localStorage.setItem(FIT, button.ariaPressed !== "true");
  fit();
  button.closest(".overview-bar").scrollIntoView();
});
addEventListener("resize", fit);
afterRedraw(measureTitles);
afterRedraw(fit);
measureTitles();
fit();
if (!location.hash) skipEmptyDays();
