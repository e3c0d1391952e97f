// What any page may need.

import "./day-steps.js";

// The browser cannot show the error of a field inside a closed <details>, so open it.
document.addEventListener("invalid", (event) => event.target.closest("details")?.setAttribute("open", ""), true);

document.addEventListener("click", ({ target }) => {
  const more = target.closest("[data-more]");
  if (more) more.ariaExpanded = more.ariaExpanded !== "true";
});

// Editing a form turns off the element named by its data-outdates, which would act on the earlier values.
document.addEventListener("input", ({ target }) => document.getElementById(target.form?.dataset.outdates)?.setAttribute("inert", ""));

// On a phone the tabs are one row that scrolls, so bring the open one into view.
const tab = document.querySelector(".course-tabs .active");
if (tab) tab.parentElement.scrollLeft = tab.offsetLeft - (innerWidth - tab.offsetWidth) / 2;

// The buttons of templates/_copy.html. Without HTTPS there is no clipboard, and the text is left selected.
document.addEventListener("click", async (event) => {
  const button = event.target.closest("[data-copied]");
  if (!button) return;
  const field = button.parentElement.querySelector("input");
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
  } catch {
    return;
  }
  button.dataset.label ??= button.textContent;
  button.textContent = button.dataset.copied;
  setTimeout(() => (button.textContent = button.dataset.label), 2000);
});

// Public pages are the same all term, so the reader's own clock marks today, unless the term's dates exclude it.
const now = new Date();
const weekday = now.toLocaleDateString("en-US", { weekday: "short" });
for (const badge of document.querySelectorAll(`[data-today="${weekday}"]`)) {
  const { firstDay, lastDay } = badge.closest(".agenda").dataset;
  badge.hidden = now < new Date(`${firstDay}T00:00`) || now > new Date(`${lastDay}T24:00`); // false without a date
}
