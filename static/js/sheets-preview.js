// htmx replaces the preview after each answer. This keeps the reader's place in it: what is unfolded or scrolled.
const form = document.querySelector("#preview");
const failure = document.querySelector("#not-updated");
let places = [];

form.addEventListener("htmx:beforeSwap", ({ detail }) => {
  // Signed out or imported meanwhile, the answer is another page.
  if (!detail.isError && !detail.serverResponse.includes('id="preview"')) {
    detail.shouldSwap = false;
    location.reload();
  }
  const parts = form.querySelectorAll("details[id], .sheet-scroll");
  places = [...parts].map(({ id, open, scrollLeft, scrollTop }) => ({ id, open, scrollLeft, scrollTop }));
});

form.addEventListener("htmx:afterSwap", () => {
  for (const { id, ...place } of places) Object.assign(document.getElementById(id) ?? {}, place);
});

form.addEventListener("htmx:afterRequest", ({ detail }) => (failure.hidden = !detail.failed));
form.addEventListener("htmx:sendError", () => (failure.hidden = false));
