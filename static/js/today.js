// Public pages are the same all week, so the reader's own clock marks today.
const today = new Date().toLocaleDateString("en-US", { weekday: "short" });
for (const badge of document.querySelectorAll(`[data-today="${today}"]`)) badge.hidden = false;
