// Finding a node by its name. Enter goes to the next match, and Shift and Enter to the one before.

import { byId } from "./dom.js";

export class Search {
  #matches = [];

  constructor(session) {
    this.session = session;
    const box = byId("search");
    box.oninput = () => {
      this.#matches = session.outline.find(box.value);
      this.#go(0);
    };
    box.onkeydown = (event) => {
      if (event.key === "Enter") this.#go(this.#place + (event.shiftKey ? -1 : 1));
      if (event.key === "Escape") box.blur();
    };
  }

  get #place() {
    return this.#matches.indexOf(this.session.selected);
  }

  #go(place) {
    if (this.#matches.length) this.session.show(this.#matches.at(place % this.#matches.length));
    this.session.changed();
  }

  draw() {
    const total = this.session.outline.nodes.length.toLocaleString("en-GB");
    const found = `${this.#place + 1} of ${this.#matches.length}`;
    byId("node-count").textContent = byId("search").value.trim() ? found : `${total} nodes`;
  }
}
