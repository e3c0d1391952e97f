// What the user holds: {discipline, day, periods} from the grid, or {discipline, length} from the tray.

import * as grid from "./grid.js";
import { board, paragraphs, say, send } from "./server.js";

const editor = document.getElementById("editor");
const { fits, forbidden } = editor.dataset;
const VERDICTS = { better: fits, same: fits, worse: fits, forbidden };
const panel = () => document.getElementById("hand");

export let hand = null;
let offered = null; // the server's answer to picking it up
let aimed = null;
let isSending = false;

export function handOf(card) {
  const { discipline, day, length } = card.dataset;
  return length ? { discipline, length: Number(length) } : { discipline, day, periods: grid.periodsOf(card) };
}

const ownSlots = () => (hand.periods ?? []).map((period) => grid.slotAt(hand.day, period));

export async function pickUp(wanted) {
  hand = wanted;
  offered = null;
  say();
  draw();
  const answer = await send("GET", editor.dataset.pickUp, wanted);
  if (hand !== wanted) return;
  if (answer.status !== 200) return putBack();
  offered = answer;
  draw();
  editor.querySelector(".board-side").scrollTop = 0;
}

export function putBack() {
  const card = hand && grid.cardOf(hand);
  hand = offered = null;
  draw();
  card?.focus({ preventScroll: true });
}

export function focusGrid() {
  grid.focusSlot(ownSlots()[0] ?? grid.slots()[0]);
}

function draw() {
  if (!panel()) return;
  const focused = document.activeElement;
  board().classList.toggle("is-holding", Boolean(hand));
  editor.querySelectorAll(".cards").forEach((cards) => (cards.inert = Boolean(hand)));
  grid.mark("is-marked", []);
  grid.mark("is-held", hand ? [grid.cardOf(hand)] : []);
  grid.mark("is-own", hand ? ownSlots() : []);
  grid.paint(offered?.offers ?? [], VERDICTS);
  if (offered || !hand) panel().innerHTML = offered?.panel ?? "";
  if (!focused.isConnected) document.getElementById(focused.id)?.focus();
  const slot = aimed;
  aimed = undefined;
  aim(hand && slot?.isConnected ? slot : null);
}

// Show where the hand would land from a slot, and say why.
export function aim(slot) {
  if (slot === aimed) return;
  aimed = slot;
  grid.preview(slot);
  const offer = grid.offerOf(slot);
  const verdict = document.getElementById("verdict");
  if (!verdict) return;
  verdict.dataset.state = offer?.state ?? "";
  verdict.replaceChildren(...paragraphs(VERDICTS[offer?.state] ? [VERDICTS[offer.state], ...offer.sentences] : []));
}

// After a refusal the meeting stays in hand, unless it was dragged, so that another place can be tried.
export async function change(url, fields = {}, { letGo = false } = {}) {
  const held = hand;
  if (held && isSending) return;
  isSending = true;
  const answer = await send("POST", url, fields);
  isSending = false;
  if (answer.status === 422 && !letGo && held && hand === held && grid.cardOf(held)) {
    draw();
    return grid.focusSlot(grid.slotAt(fields.to_day, fields.to_period) ?? ownSlots()[0]);
  }
  putBack();
  const changed = grid.cardsAt(answer.changed ?? []);
  grid.mark("is-changed", changed);
  if (held) changed.find((card) => card.dataset.discipline === held.discipline)?.focus({ preventScroll: true });
}

export function drop(slot, options) {
  if (!hand) return;
  if (!slot || slot === ownSlots()[0]) return putBack();
  return change(editor.dataset.drop, { ...hand, to_day: slot.dataset.day, to_period: slot.dataset.period }, options);
}

export async function listRooms(search = "") {
  const held = hand;
  const answer = await send("GET", editor.dataset.rooms, { ...held, search });
  if (hand !== held) return;
  if (answer.status !== 200) return putBack();
  document.getElementById("room-list").innerHTML = answer.rooms;
}
