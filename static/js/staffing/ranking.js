// Shows one blank place after the last choice. Choosing what is ranked already swaps the two places.
const selects = [...document.querySelectorAll(".ranking select")];
let before = [];

function refresh() {
  before = selects.map((select) => select.value);
  const used = selects.map((select) => Boolean(select.value) || select.hasAttribute("aria-invalid"));
  selects.forEach((select, place) => (select.closest(".place").hidden = place > used.lastIndexOf(true) + 1));
}

selects.forEach((select, place) =>
  select.addEventListener("change", () => {
    const duplicate = selects.find((other) => other !== select && other.value && other.value === select.value);
    if (duplicate) duplicate.value = before[place];
    refresh();
  }),
);
window.addEventListener("pageshow", refresh); // going back restores choices without a change event
refresh();
