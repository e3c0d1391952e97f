// Shows each shift's periods as its start, length and breaks are typed. The server works them out again.

const MINUTES_A_DAY = 24 * 60;
const pad = (number) => String(number).padStart(2, "0");
const clock = (minutes) => `${pad(Math.floor(minutes / 60))}:${pad(minutes % 60)}`;

function readClock(text) {
  const [, hours, minutes = 0, half] = text.trim().toLowerCase().match(/^(\d{1,2})(?:[:h.]([0-5]\d))?(?:h|min| ?([ap])\.?m\.?)?$/) ?? [];
  return 60 * (half ? (hours % 12) + 12 * (half === "p") : hours) + Number(minutes);
}

function show(shift) {
  const field = (part) => shift.querySelector(`[name$="-${part}"]`);
  const [size, length] = [field("size").valueAsNumber, field("length").valueAsNumber];
  let start = readClock(field("start").value);
  shift.querySelector(".shift-bells").hidden = !field("taught").checked;
  shift.querySelectorAll("tbody tr").forEach((row, index) => {
    const pause = row.querySelector("input");
    const end = start + length;
    row.hidden = !(index < size);
    row.querySelector("[data-times]").textContent = end <= MINUTES_A_DAY ? `${clock(start)}–${clock(end)}` : "–";
    if (pause) pause.hidden = !(index + 1 < size);
    start = end + (pause?.valueAsNumber || 0);
  });
  // An invalid value in a hidden input would block the form with no visible error.
  for (const input of shift.querySelectorAll("[type=number]")) {
    if (input.closest("[hidden]") && !input.validity.valid) input.value = "";
  }
}

for (const shift of document.querySelectorAll("[data-shift]")) {
  show(shift);
  shift.addEventListener("input", () => show(shift));
}
