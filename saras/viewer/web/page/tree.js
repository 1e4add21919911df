// The tree's panel. Only the rows in view are in the page, so a tree may be of any size.

import { blank, byId, clamp, colour, element } from "./dom.js";
import { onScrub, Viewport } from "./gestures.js";
import { badge, drawRow, STATUSES, statusOf } from "./tree-row.js";

const ROW = 26; // pixels from row to row
const INDENT = 22;
const MARGIN = 12;
const TRUNK = 11; // from a row's start to the line that leads down to its children
const STRIP = 30; // kept free for the overview
const SMALL_TREE = 24; // nodes: one this small is never folded unasked
const ALWAYS_OPEN = 2; // levels

export class TreeView {
  #folds = new Map(); // the user's own choices: whether each row is open
  #unfolded = false;
  #following = true;
  #wanted = null; // a node to bring into view
  #elements = new Map();
  #lines = [];

  constructor(session) {
    this.session = session;
    const moved = () => this.#act(() => (this.#following = false));
    const options = { least: 0.2, most: 2.5, wheelScrolls: true, moved };
    this.view = new Viewport(byId("tree"), options);
    byId("follow").onclick = () => this.follow();
    byId("unfold").onclick = () => this.#unfoldAll();
    byId("zoom-in").onclick = () => this.#zoom(1.25);
    byId("zoom-out").onclick = () => this.#zoom(0.8);
    byId("fit").onclick = () => {
      this.#zoom(Math.min(1, this.#height / this.#length) / this.view.scale);
    };
    onScrub(byId("overview"), (_, share) => {
      this.view.pan(0, this.#height / 2 - share * this.#length * this.view.scale - this.view.y);
    });
    const key = ([status, words]) => element("span", "", badge(status), words);
    byId("statuses").append(...Object.entries(STATUSES).map(key));
  }

  follow() {
    this.#folds.clear();
    this.#following = true;
    this.#unfolded = false;
    this.session.select(null);
  }

  reveal(node) {
    for (const row of node.rowsThatHideIt()) this.#folds.delete(row);
    this.#act(() => (this.#wanted = node));
  }

  /** Select the next node that is shown, or the one before. */
  move(direction) {
    const shown = this.#lines.flatMap(({ row, open }) => row.nodesShown(open));
    const place = shown.indexOf(this.session.subject) + direction;
    this.session.show(shown[clamp(place, 0, shown.length - 1)]);
  }

  draw() {
    const { session, view } = this;
    const blamed = new Set(session.blame(session.outline.root));
    const needed = new Set([session.subject, ...blamed].flatMap((node) => node.rowsThatHideIt()));
    this.#lines = session.outline.lines((row) => this.#isOpen(row, needed));
    const focus = this.#wanted ?? (this.#following && !session.selected && session.subject);
    if (focus) this.#scrollTo(focus);
    this.#wanted = null;
    view.y = clamp(view.y, Math.min(0, this.#height - this.#length * view.scale), 0);
    view.x = Math.min(view.x, 0);
    byId("rows").style.transform = `translate(${view.x}px, ${view.y}px) scale(${view.scale})`;
    byId("follow").ariaPressed = this.#following && !this.#unfolded && !session.selected;
    const first = Math.max(0, Math.floor(-view.y / view.scale / ROW) - 1);
    const last = first + Math.ceil(this.#height / view.scale / ROW) + 2;
    this.#drawRows(this.#lines.slice(first, last), blamed);
    this.#drawEdges(first, last, blamed);
    this.#drawOverview();
  }

  get #height() {
    return byId("tree").clientHeight;
  }

  get #length() {
    return this.#lines.length * ROW + 2 * MARGIN;
  }

  #act(change) {
    change();
    this.session.changed();
  }

  #unfoldAll() {
    this.#folds.clear();
    this.#act(() => (this.#unfolded = true));
  }

  #zoom(factor) {
    const following = this.#following;
    this.view.zoom(factor, 0, this.#height / 2);
    this.#following = following;
  }

  #isOpen(row, needed) {
    if (this.#folds.has(row)) return this.#folds.get(row);
    if (this.#unfolded || this.session.outline.nodes.length <= SMALL_TREE) return true;
    const running = this.session.entry(row.head).status === "running";
    return running || needed.has(row) || row.depth < ALWAYS_OPEN;
  }

  /** Move no further than it takes to show the node with a few rows round it. */
  #scrollTo(node) {
    const path = new Set([...node.ancestors(), node].map((link) => link.row));
    const line = this.#lines.findLast(({ row }) => path.has(row));
    const { view } = this;
    const y = (MARGIN + (line.index + 0.5) * ROW) * view.scale;
    const room = Math.min(3.9 * ROW * view.scale, this.#height / 2);
    view.y = clamp(view.y, room - y, this.#height - room - y);
    view.x = byId("tree").clientWidth / 2 - line.row.depth * INDENT * view.scale;
  }

  #drawRows(lines, blamed) {
    const toggle = (row, open) => this.#act(() => this.#folds.set(row, open));
    const right = (byId("tree").clientWidth - STRIP - this.view.x) / this.view.scale;
    const before = this.#elements;
    this.#elements = new Map();
    for (const line of lines) {
      const target = before.get(line.row) ?? byId("rows").appendChild(element("div", "row"));
      before.delete(line.row);
      this.#elements.set(line.row, target);
      const left = MARGIN + line.row.depth * INDENT;
      target.style.left = `${left}px`;
      target.style.maxWidth = `${right - left}px`;
      target.style.top = `${MARGIN + line.index * ROW}px`;
      drawRow(target, line, this.session, { blamed, toggle });
    }
    for (const gone of before.values()) gone.remove();
  }

  #drawEdges(first, last, blamed) {
    const paths = ["", "", ""]; // plain, running and blamed
    for (const { row, parent, index } of this.#lines.slice(first)) {
      const running = this.session.entry(row.head).status === "running";
      const kind = blamed.has(row.head) ? 2 : Number(running);
      const inView = index <= last || kind || row === row.parent.children.at(-1);
      if (!parent || parent.index > last || !inView) continue;
      const x = MARGIN + parent.row.depth * INDENT + TRUNK;
      const [top, y] = [parent.index + 0.9, index + 0.5].map((place) => MARGIN + place * ROW);
      paths[kind] += `M${x} ${top}V${y - 6}q0 6 6 6h${INDENT - TRUNK - 6}`;
    }
    paths.forEach((path, at) => byId("edges").children[at].setAttribute("d", path));
  }

  /** A strip like a scroll bar, with a mark in its status's colour for every row. */
  #drawOverview() {
    const canvas = byId("overview");
    const length = this.#length * this.view.scale;
    canvas.hidden = length <= this.#height + 1;
    if (canvas.hidden) return;
    const [context, width] = [blank(canvas), canvas.clientWidth];
    const pitch = this.#height / this.#lines.length;
    const deepest = this.#lines.reduce((most, { row }) => Math.max(most, row.depth), 1);
    const marks = Map.groupBy(this.#lines, ({ row }) => statusOf(this.session.entry(row.head)));
    for (const status of Object.keys(STATUSES).reverse()) {
      context.fillStyle = colour(status);
      for (const { row, index } of marks.get(status) ?? []) {
        const x = 3 + (row.depth / deepest) * (width - 14);
        context.fillRect(x, (index + 0.4) * pitch, 8, 2);
      }
    }
    const shrink = this.#height / length;
    context.fillStyle = colour("highlight");
    context.fillRect(0, -this.view.y * shrink, width, Math.max(6, this.#height * shrink));
  }
}
