// What the availability grid and the typed tables share: undo, and a warning before unsaved work is lost.

// States to go back and forth between. `read` gives the present one, and `show` puts one on the page.
export class UndoHistory {
  constructor(root, read, show) {
    Object.assign(this, { read, show, button: root.querySelector("[data-undo]") });
    this.clear();
    this.button.addEventListener("click", () => this.step(this.past, this.future));
    // Nothing has the focus after a click in Safari, or once Undo is disabled, so the page's keys count too.
    document.addEventListener("keydown", (event) => {
      const key = event.key?.toLowerCase();
      const isOurs = root.contains(event.target) || !event.target.matches("input, textarea");
      if (!isOurs || !(event.ctrlKey || event.metaKey) || event.altKey || !["y", "z"].includes(key)) return;
      event.preventDefault();
      if (key === "y" || event.shiftKey) this.step(this.future, this.past);
      else this.step(this.past, this.future);
    });
  }

  // Call it with the state from before a change.
  remember(state = this.read()) {
    this.past.push(state);
    this.future = [];
    this.button.disabled = false;
  }

  step(from, to) {
    if (!from.length) return;
    to.push(this.read());
    this.show(from.pop());
    this.button.disabled = !this.past.length;
  }

  clear() {
    [this.past, this.future] = [[], []];
    this.button.disabled = true;
  }
}

// Have the browser ask before leaving, unless it leaves to send this form.
export function warnOfUnsaved(form, isUnsaved) {
  let submission = null;
  form.addEventListener("submit", (event) => (submission = event));
  addEventListener("beforeunload", (event) => {
    const isSending = submission && !submission.defaultPrevented;
    submission = null;
    if (!isSending && isUnsaved()) event.preventDefault();
  });
}
