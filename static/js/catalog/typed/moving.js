// Moving between cells as in a spreadsheet. A cell is entered with its text selected, so that typing replaces it.

import { cellIn, cellsOf, isCell, rowOf, tickOf } from "./rows.js";

const isWhollySelected = (cell) => cell.selectionStart === 0 && cell.selectionEnd === cell.value.length;
const stopsOf = (row) => [...row.querySelectorAll("input")];

export function enter(input) {
  input?.focus();
  input?.select();
}

export function enableMoving(rows, onTick) {
  let lineStart = null; // the column in which a run of Tabs began, to which Enter returns
  let anchor = null; // the row from which Shift ticks

  function tickUpTo(row) {
    const all = rows.all;
    const [first, last] = [all.indexOf(anchor), all.indexOf(row)].sort((a, b) => a - b);
    rows.tick(all, false);
    rows.tick(all.slice(Math.max(first, 0), last + 1), true);
    onTick();
  }

  function moveDown(from, isUp, name = from.name) {
    const row = rowOf(from)[isUp ? "previousElementSibling" : "nextElementSibling"];
    if (row) enter(name ? cellIn(row, name) : (tickOf(row) ?? cellsOf(row)[0]));
    return row;
  }

  function moveAcross(from, step) {
    const isAtEdge = step < 0 ? from.selectionEnd === 0 : from.selectionStart === from.value.length;
    if (isCell(from) && !isAtEdge && !isWhollySelected(from)) return false;
    const stops = stopsOf(rowOf(from));
    enter(stops[stops.indexOf(from) + step]);
    return true;
  }

  // Returns whether the key was handled.
  function move({ key, shiftKey, target }) {
    if (key === "ArrowUp" || key === "ArrowDown") {
      if (shiftKey && !(anchor?.isConnected && tickOf(rowOf(target))?.checked)) anchor = rowOf(target);
      const row = moveDown(target, key === "ArrowUp");
      if (shiftKey && row) tickUpTo(row);
      return true;
    }
    if (key === "ArrowLeft" || key === "ArrowRight") return !shiftKey && moveAcross(target, key === "ArrowLeft" ? -1 : 1);
    if (key === "Enter") moveDown(target, shiftKey, lineStart ?? target.name);
    else if (key === "F2" && isCell(target)) target.setSelectionRange(target.value.length, target.value.length);
    else return false;
    return true;
  }

  rows.body.addEventListener("keydown", (event) => {
    if (event.defaultPrevented || event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Tab" && !event.shiftKey && isCell(event.target)) lineStart ??= event.target.name;
    if (!event.target.matches("input")) return;
    // A phone has no Tab, so its "next" key goes along the row.
    if (event.key === "Enter" && matchMedia("(pointer: coarse)").matches) {
      const cells = rows.all.flatMap(cellsOf);
      enter(cells[cells.indexOf(event.target) + 1]);
      event.preventDefault();
    } else if (move(event)) {
      if (document.activeElement !== event.target) lineStart = null;
      event.preventDefault();
    }
  });

  // The first click selects a cell, and the next places the caret.
  rows.body.addEventListener("mousedown", (event) => {
    lineStart = null;
    if (!isCell(event.target) || event.target === document.activeElement || event.button !== 0) return;
    event.preventDefault();
    if (event.shiftKey && rows.body.contains(document.activeElement)) {
      if (!rows.ticked.length) anchor = rowOf(document.activeElement);
      tickUpTo(rowOf(event.target));
    }
    enter(event.target);
  });

  rows.body.addEventListener("click", ({ target, shiftKey }) => {
    if (target.type !== "checkbox") return;
    if (shiftKey && anchor?.isConnected) tickUpTo(rowOf(target));
    else anchor = rowOf(target);
  });
}
