// One node in full: its status and message, its ports, its line of YAML and its past.

import { button, byId, element, fill, seconds } from "./dom.js";
import { statusChanges } from "./session.js";
import { badge, STATUSES, statusOf } from "./tree-row.js";
import { placeOf } from "./why.js";

const CONTEXT = 1; // lines of YAML on each side of the node's own
const LATEST_CHANGES = 6;

export class Inspector {
  #parts = ["heading", "message", "ports", "source", "past"].map((name) => element("div", name));

  constructor(session) {
    this.session = session;
    byId("node").append(...this.#parts);
    byId("breakpoint").onclick = () => session.toggleBreakpoint(session.subject);
  }

  draw() {
    const { session } = this;
    const node = session.subject;
    const entry = session.entry(node);
    const which = [session.member, node.number];
    const [heading, message, ports, source, past] = this.#parts;
    const changes = this.#changes(node);
    fill(heading, [which, entry.status], () => this.#heading(node, statusOf(entry)));
    fill(message, [which, entry.message, entry.cause], () => this.#message(node, entry));
    fill(ports, [which, entry.ports], () => [portList(node, entry.ports ?? {})]);
    fill(source, which, () => this.#source(node));
    fill(past, changes, () => changes.map((change) => this.#change(...change)));
    byId("breakpoint").hidden = !session.mayControl;
    byId("breakpoint").ariaPressed = session.hasBreakpoint(node);
  }

  #heading(node, status) {
    const about = this.session.outline.tree.kinds[node.kind];
    const kind = node.name === node.kind ? node.category : node.kind;
    return [
      badge(status),
      element("h3", "", node.name),
      element("span", "", `${kind}, ${STATUSES[status]}`),
      about && Object.assign(element("p", "", about), { title: about }),
    ];
  }

  #message(node, entry) {
    const cause = this.session.blame(node).at(-1);
    const link = cause && cause !== node && button("", () => this.session.show(cause), cause.name);
    return [link, entry.message && element("span", statusOf(entry), entry.message)];
  }

  #source(node) {
    const file = this.session.outline.tree.files[node.file];
    if (!file) return [];
    const first = Math.max(1, node.line - CONTEXT);
    const lines = file.text.split("\n").slice(first - 1, node.line + CONTEXT);
    const indent = Math.min(...lines.map((text) => text.search(/\S/)).filter((at) => at >= 0));
    const tag = (at) => (first + at === node.line ? "mark" : "div");
    const shown = lines.map((text, at) => element(tag(at), "", text.slice(indent)));
    return [element("cite", "", placeOf(node, this.session)), element("pre", "", ...shown)];
  }

  #changes(node) {
    const track = this.session.tracks("nodes").get(String(node.number));
    const sofar = track ? statusChanges(track).filter(([time]) => time <= this.session.time) : [];
    return sofar.slice(-LATEST_CHANGES).map(([time, entry]) => [time, statusOf(entry)]);
  }

  #change(time, status) {
    const made = button("", () => this.session.seek(time), badge(status), seconds(time));
    made.title = `Go to when it was ${STATUSES[status]}`;
    return made;
  }
}

function portList(node, values) {
  const [written, held] = [node.written, values].map((ports) => new Map(Object.entries(ports)));
  const port = (name) => {
    const source = held.has(name) && written.get(name)?.includes("$") && written.get(name);
    const value = held.get(name) ?? written.get(name);
    return [element("dt", "", name), element("dd", "", value, source && element("i", "", source))];
  };
  return element("dl", "", ...[...new Set([...written.keys(), ...held.keys()])].flatMap(port));
}
