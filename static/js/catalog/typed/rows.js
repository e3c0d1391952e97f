// The rows of a typed table. A cell is a text input, whose data-was holds the stored text. The last row is always blank.

export const cellsOf = (row) => [...row.querySelectorAll("input[type=text]")];
export const rowOf = (element) => element.closest("tr");
export const tickOf = (row) => row.querySelector("input[type=checkbox]");
export const cellIn = (row, name) => row?.querySelector(`input[name="${name}"]`);
export const isCell = (element) => element.matches("tbody input[type=text]");

const isNew = (row) => !row.dataset.key;
const isChanged = (cell) => cell.value.trim() !== cell.dataset.was;
// What a new row took from the one above does not by itself make it worth saving.
const isUnsaved = (row) => cellsOf(row).some((cell) => isChanged(cell) && !(isNew(row) && "carried" in cell.dataset));

export class Rows {
  constructor(form) {
    this.body = form.querySelector("tbody");
    this.blank = form.querySelector("template").content.firstElementChild;
    this.tickAll = form.querySelector("[data-tick-all]");
    this.started = new WeakSet();
    this.added = new WeakSet(); // on this page, whether or not they are saved yet
  }

  get all() {
    return [...this.body.rows];
  }

  get unsaved() {
    return this.all.filter(isUnsaved);
  }

  get tickable() {
    return this.all.slice(0, -1).filter(tickOf);
  }

  get ticked() {
    return this.tickable.filter((row) => tickOf(row).checked);
  }

  add() {
    const row = this.body.appendChild(document.importNode(this.blank, true));
    this.added.add(row);
    return row;
  }

  replace(row, answer) {
    if (this.added.has(row)) this.added.add(answer);
    row.replaceWith(answer);
  }

  // Give a new row, once, the class of the row that was added above it, or else that of the list's filter.
  start(row) {
    if (!isNew(row) || this.started.has(row) || "refused" in row.dataset) return;
    this.started.add(row);
    for (const cell of row.querySelectorAll("[data-carried]")) {
      const above = row.previousElementSibling;
      cell.value ||= (this.added.has(above) && cellIn(above, cell.name).value) || cell.dataset.carried;
    }
  }

  // The cells that get what is typed in this one: itself, or its column in every ticked row.
  following(cell) {
    const ticked = this.ticked;
    if ("unique" in cell.dataset || !ticked.includes(rowOf(cell))) return [cell];
    return ticked.map((row) => cellIn(row, cell.name));
  }

  write(cell, text) {
    if (cell.readOnly) return;
    if (cell.value !== text) cell.value = text;
    cell.removeAttribute("aria-invalid");
  }

  // Write lines of texts from this row down, adding rows as they are needed. A cell with no text in its line is left alone.
  fill(row, lines) {
    for (const texts of lines) {
      row ??= this.add();
      cellsOf(row).forEach((cell, column) => texts[column] === undefined || this.write(cell, oneLine(texts[column], cell)));
      this.started.delete(row); // a spreadsheet often names a class only in the first of its rows
      if (isUnsaved(row)) this.start(row);
      row = row.nextElementSibling;
    }
  }

  tick(rows, isTicked) {
    for (const box of rows.map(tickOf)) if (box) box.checked = isTicked;
  }

  // Bring the marks and the last blank row up to date.
  refresh() {
    const last = this.body.lastElementChild;
    if (!last || !isNew(last) || isUnsaved(last)) this.add();
    for (const row of this.all) {
      const isToSave = isUnsaved(row);
      for (const cell of cellsOf(row)) cell.classList.toggle("is-changed", isToSave && isChanged(cell));
    }
    const number = this.ticked.length;
    this.tickAll.checked = number > 0 && number === this.tickable.length;
    this.tickAll.indeterminate = number > 0 && !this.tickAll.checked;
  }

  read() {
    return this.all.map((row) => [row, cellsOf(row).map((cell) => cell.value)]);
  }

  show(state) {
    const kept = new Set(state.map(([row]) => row));
    for (const row of this.all) if (!kept.has(row)) row.remove();
    state.forEach(([row, texts], index) => {
      if (this.body.rows[index] !== row) this.body.insertBefore(row, this.body.rows[index] ?? null);
      cellsOf(row).forEach((cell, column) => cell.value === texts[column] || this.write(cell, texts[column]));
    });
  }
}

// In a column of names, each line of a pasted cell is a name.
function oneLine(text, cell) {
  const lines = text.split("\n").map((line) => line.replace(/\s+/g, " ").trim());
  const separator = text.includes(",") ? "; " : ", ";
  return lines.filter(Boolean).join(cell.dataset.search ? separator : " ");
}
