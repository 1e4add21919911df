// What is being looked at: which run, whose tree, which node, and at what time.

import { clamp } from "./dom.js";
import { History } from "./history.js";
import { Outline } from "./outline.js";
import { send, token } from "./source.js";

const IDLE = { status: "idle" };

export class Session {
  history = null;
  connected = false;
  refused = false;
  member = null;
  outline = null;
  selected = null;
  cursor = null; // a time in the past, or null for the latest
  playing = false; // through the past
  playbackSpeed = 1;

  /** `changed()` is called when a redraw is due, and `reveal(node)` to bring a node into view. */
  constructor(changed, reveal) {
    Object.assign(this, { changed, reveal });
  }

  open() {
    Object.assign(this, { history: new History(), connected: true, member: null, cursor: null });
  }

  close() {
    this.connected = false;
    this.changed();
  }

  receive(messages) {
    const hitBefore = this.controls?.hit;
    for (const message of messages) this.history.add(message);
    if (!this.member && this.run) this.choose(this.run.members[0].name);
    const hit = this.controls?.hit;
    if (hit && String(hit) !== String(hitBefore)) {
      if (hit[0] !== this.member) this.choose(hit[0]);
      this.cursor = null;
      this.show(this.outline.nodes[hit[1]]);
    } else if (hitBefore && !hit && this.selected?.number === hitBefore[1]) {
      this.selected = null; // the run has gone on, and the tree follows it again
    }
    this.changed();
  }

  get run() {
    return this.history.latest("/run");
  }

  get controls() {
    return this.history.latest("/controls");
  }

  /** Whether the run is going on now. */
  get live() {
    return this.connected && Boolean(this.controls) && !this.history.latest("/result");
  }

  get mayControl() {
    return this.live && Boolean(token()) && !this.refused;
  }

  /** Whether the transport's buttons act on the run, and not on the playback of its past. */
  get driving() {
    return this.live && this.cursor === null;
  }

  get time() {
    return this.cursor ?? this.history.end;
  }

  get result() {
    return this.history.at("/result", this.time);
  }

  /** One of the chosen member's topics, at the chosen time. */
  own(name) {
    return this.history.at(`/${this.member}/${name}`, this.time);
  }

  /** The tracks of the fields of one of its topics. */
  tracks(name) {
    return this.history.fields(`/${this.member}/${name}`);
  }

  /** What a node is doing at the chosen time. */
  entry(node) {
    return this.tracks("nodes").get(String(node.number))?.at(this.time) ?? IDLE;
  }

  /** The nodes from the root to the one that made this one fail. Empty if it has not failed. */
  blame(node) {
    const cause = this.outline.nodes[this.entry(node).cause];
    return cause ? [...cause.ancestors(), cause] : [];
  }

  /** The node that the page speaks of: the chosen one, else the culprit, else one at work. */
  get subject() {
    const { root } = this.outline;
    let node = this.selected ?? this.blame(root).at(-1);
    if (node) return node;
    for (let next = root; next; ) {
      node = next;
      next = node.children.findLast((child) => this.entry(child).status === "running");
    }
    return node;
  }

  hasBreakpoint(node) {
    const here = ([member, number]) => member === this.member && number === node.number;
    return this.live && this.controls.breakpoints.some(here);
  }

  toggleBreakpoint(node) {
    const on = !this.hasBreakpoint(node);
    this.command({ do: "breakpoint", member: this.member, node: node.number, on });
  }

  async command(command) {
    if (!this.mayControl) return;
    this.refused = !(await send(command));
    this.changed();
  }

  choose(member) {
    const tree = this.run.trees[this.run.members.find(({ name }) => name === member).tree];
    if (tree !== this.outline?.tree) [this.outline, this.selected] = [new Outline(tree), null];
    this.member = member;
    this.changed();
  }

  select(node) {
    this.selected = node;
    this.changed();
  }

  show(node) {
    this.select(node);
    this.reveal(node);
  }

  seek(time) {
    this.cursor = time >= this.history.end ? null : Math.max(time, this.history.start);
    if (this.cursor === null) this.playing = false;
    this.changed();
  }

  /** Go back or on by one tick. */
  stepThroughHistory(direction) {
    const clock = this.history.track("/clock");
    const index = clamp(clock.indexAt(this.time) + direction, 0, clock.times.length);
    this.playing = false;
    this.seek(clock.times[index] ?? Infinity);
  }

  /** Go back or on to the nearest time at which a node's status changed. */
  jumpToChange(direction) {
    const isBeyond = (time) => (time - this.time) * direction > 0;
    let nearest = direction * Infinity;
    for (const track of this.tracks("nodes").values()) {
      const times = statusChanges(track).map(([when]) => when);
      const time = (direction > 0 ? times : times.reverse()).find(isBeyond);
      if ((nearest - time) * direction > 0) nearest = time;
    }
    this.playing = false;
    this.seek(nearest);
  }
}

/** The [time, entry] of each change of status on a node's track. */
export function statusChanges({ times, values }) {
  const isChange = (index) => values[index].status !== values[index - 1]?.status;
  return times.flatMap((time, index) => (isChange(index) ? [[time, values[index]]] : []));
}
