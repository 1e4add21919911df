// Joins the parts. Whatever changes asks for a redraw, and at most one is made in each frame.

import { drawBlackboard } from "./blackboard.js";
import { CameraView } from "./camera.js";
import { byId, icon } from "./dom.js";
import { drawHeader } from "./header.js";
import { Inspector } from "./inspector.js";
import { Search } from "./search.js";
import { Session } from "./session.js";
import { listen } from "./source.js";
import { Timeline } from "./timeline.js";
import { Transport } from "./transport.js";
import { TreeView } from "./tree.js";
import { drawWhy } from "./why.js";
import { WorldView } from "./world.js";

let requested = false;

function redraw() {
  if (!requested) requestAnimationFrame(draw);
  requested = true;
}

const session = new Session(redraw, (node) => tree.reveal(node));
const tree = new TreeView(session);
const transport = new Transport(session);
const make = (Panel) => new Panel(session);
const panels = [tree, transport, ...[Search, Inspector, Timeline].map(make)];
const robotPanels = [WorldView, CameraView].map(make);

function draw(frame) {
  requested = false;
  if (!session.member) return;
  transport.advance(frame);
  const hasRobots = session.run.members.some((member) => member.has_robot);
  document.body.className = hasRobots ? "" : "no-robot";
  drawHeader(session);
  drawWhy(session);
  drawBlackboard(session);
  for (const panel of hasRobots ? [...panels, ...robotPanels] : panels) panel.draw();
}

const KEYS = {
  " ": () => transport.toggle(),
  ArrowLeft: (event) => transport.step(-1, event.shiftKey),
  ArrowRight: (event) => transport.step(1, event.shiftKey),
  ArrowUp: () => tree.move(-1),
  ArrowDown: () => tree.move(1),
  Home: () => session.seek(0),
  End: () => session.seek(Infinity),
  Escape: () => session.select(null),
  b: () => session.toggleBreakpoint(session.subject),
  f: () => tree.follow(),
  "/": () => byId("search").select(),
};

document.onkeydown = (event) => {
  const taken = event.target.matches("input, select") || event.ctrlKey || event.metaKey;
  if (taken || event.altKey || !session.member || !Object.hasOwn(KEYS, event.key)) return;
  event.preventDefault();
  KEYS[event.key](event);
};

for (const target of document.querySelectorAll("[data-icon]")) {
  target.prepend(icon(target.dataset.icon));
}
new ResizeObserver(redraw).observe(byId("tree"));
window.onhashchange = () => location.reload(); // another run's token, at the same address

listen({
  opened: () => session.open(),
  received: (messages) => session.receive(messages),
  closed: () => session.close(),
});
