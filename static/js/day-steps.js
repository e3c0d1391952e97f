// In a week that scrolls sideways, the table's corner has a button to the nearest day out of sight on each side.
// They are for pointers only: by keyboard, the arrows scroll the table.

const SLACK = 8; // pixels of a day that may be hidden

function showSteps(scroller) {
  const [corner, ...days] = scroller.querySelector("thead tr").cells;
  const start = corner.getBoundingClientRect().right;
  const end = scroller.getBoundingClientRect().right;
  const offsetOf = (day) => day.getBoundingClientRect().left - start;
  const earlier = days.findLast((day) => offsetOf(day) < -SLACK);
  const later = days.find((day) => offsetOf(day) > SLACK && day.getBoundingClientRect().right > end + SLACK);

  function step(day, className) {
    if (!day) return "";
    const button = Object.assign(document.createElement("button"), { type: "button", tabIndex: -1, className, textContent: day.textContent.slice(0, 3) });
    button.addEventListener("click", () => scroller.scrollBy({ left: offsetOf(day) }));
    return button;
  }

  corner.querySelector(".day-steps")?.remove();
  if (!earlier && !later) return;
  const steps = Object.assign(document.createElement("div"), { className: "day-steps d-print-none", ariaHidden: true });
  corner.appendChild(steps).append(step(earlier, "is-earlier"), step(later, "is-later"));
}

const showAllSteps = () => document.querySelectorAll(".week-scroll").forEach(showSteps);

document.addEventListener("scroll", ({ target }) => target.matches?.(".week-scroll") && showSteps(target), { capture: true });
document.addEventListener("redrawn", () => requestAnimationFrame(showAllSteps), { capture: true });
new ResizeObserver(() => requestAnimationFrame(showAllSteps)).observe(document.body);
