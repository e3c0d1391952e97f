// In a week that scrolls sideways, the table's corner has a button to the nearest day out of sight on each side.
// They are for pointers only: by keyboard, the arrows scroll the table.

import { afterRedraw, rows, scroller } from "./overview/table.js";

const FIRST_ROWS = 5;
const SLACK = 8; // pixels of a day that may be hidden

function showSteps() {
  const [corner, ...days] = scroller()?.querySelector("thead tr").cells ?? [];
  if (!corner) return;
  const start = corner.getBoundingClientRect().right;
  const end = scroller().getBoundingClientRect().right;
  const offsetOf = (day) => day.getBoundingClientRect().left - start;
  const earlier = days.findLast((day) => offsetOf(day) < -SLACK);
  const later = days.find((day) => offsetOf(day) > SLACK && day.getBoundingClientRect().right > end + SLACK);

  function step(day, className) {
    if (!day) return "";
    const button = Object.assign(document.createElement("button"), { type: "button", tabIndex: -1, className, textContent: day.firstChild.dataset.short });
    button.addEventListener("click", () => scroller().scrollBy({ left: offsetOf(day) }));
    return button;
  }

  const steps = corner.querySelector(".day-steps") ?? corner.appendChild(Object.assign(document.createElement("div"), { className: "day-steps", ariaHidden: true }));
  steps.replaceChildren(step(earlier, "is-earlier"), step(later, "is-later"));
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

if (!location.hash) skipEmptyDays();
document.addEventListener("scroll", ({ target }) => target === scroller() && showSteps(), { capture: true });
new ResizeObserver(showSteps).observe(document.body);
afterRedraw(showSteps);
