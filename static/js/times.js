// A heading of a table of times ticks its whole row or column, or unticks it if all is ticked.
document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-whole]");
  if (!button) return;
  const column = `td:nth-child(${button.parentElement.cellIndex + 1}) input`;
  const boxes = [...(button.dataset.whole === "row" ? button.closest("tr").querySelectorAll("input") : button.closest("table").querySelectorAll(column))];
  const wanted = !boxes.every((box) => box.checked);
  for (const box of boxes) box.checked = wanted;
  boxes[0].dispatchEvent(new Event("input", { bubbles: true }));
});
