// A week that is squeezed, on screen or on paper, shows short names. This lists what they stand for.

export function keyToShortNames(cards) {
  const named = [...cards].filter(({ dataset }) => dataset.discipline);
  const titles = new Map(named.map((card) => [card.dataset.short, card.querySelector("b").textContent.replace(/\s*\(.*?\)/g, "")]));
  const list = Object.assign(document.createElement("dl"), { className: "overview-short-names" });
  for (const [short, title] of [...titles].sort(([a], [b]) => a.localeCompare(b))) {
    if (short === title) continue;
    const entry = list.appendChild(document.createElement("div"));
    entry.append(...Object.entries({ dt: short, dd: title }).map(([tag, textContent]) => Object.assign(document.createElement(tag), { textContent })));
  }
  return list;
}
