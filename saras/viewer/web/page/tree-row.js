// One row of the tree: its fold, its nodes, and a note on what the last of them is doing.

import { button, element, fill, icon } from "./dom.js";

export const STATUSES = {
  running: "running",
  success: "succeeded",
  failure: "failed",
  halted: "halted",
  error: "raised",
  skipped: "skipped",
  idle: "not run",
};

export const statusOf = ({ status }) => (Object.hasOwn(STATUSES, status) ? status : "idle");

/** A ring with a status's shape in it, and in its colour. */
export const badge = (status) => element("span", `badge ${status}`, icon(status));

export function drawRow(target, { row, open }, session, { blamed, toggle }) {
  const nodes = row.nodesShown(open);
  const looks = nodes.map((node) => lookOf(node, session, blamed));
  const hidden = open ? 0 : row.size - nodes.length;
  const note = noteOn(nodes.at(-1), session, open);
  target.role = "treeitem";
  target.ariaLevel = row.depth + 1;
  target.ariaExpanded = row.children.length ? open : null;
  fill(target, [looks, hidden, note], () => [
    element("span", "chain", ...nodes.map((node, at) => pill(node, looks[at], session))),
    row.children.length > 0 && foldButton(hidden, () => toggle(row, !open)),
    element("span", `note ${note.kind}`, note.text),
  ]);
}

function foldButton(hidden, onclick) {
  const face = hidden ? `+${hidden}` : icon("minus");
  const made = button(hidden ? "fold" : "fold open", onclick, face);
  made.title = hidden ? "Unfold" : "Fold";
  return made;
}

function lookOf(node, session, blamed) {
  const entry = session.entry(node);
  const flags = {
    leaf: !node.children.length,
    state: node.kind === "state",
    subtree: node.category === "subtree",
    condition: node.category === "condition",
    earlier: [...node.ancestors(), node].some((link) => session.entry(link).earlier),
    blamed: blamed.has(node),
    selected: node === session.selected,
    breakpoint: session.hasBreakpoint(node),
  };
  return [statusOf(entry), ...Object.keys(flags).filter((flag) => flags[flag])];
}

function pill(node, look, session) {
  const [status] = look;
  const select = () => session.select(node === session.selected ? null : node);
  const kind = node.kindShown && element("span", "kind", node.kindShown);
  const name = element("span", "name", node.name);
  const made = button(`node ${look.join(" ")}`, select, icon(status), kind, name);
  made.dataset.number = node.number;
  made.title = `${node.name}: ${STATUSES[status]}`;
  made.oncontextmenu = (event) => {
    if (!session.mayControl) return;
    event.preventDefault();
    session.toggleBreakpoint(node);
  };
  return made;
}

/** Its message, unless the rows below tell it better, or else its ports as they are written. */
function noteOn(node, session, open) {
  const entry = session.entry(node);
  const inherited = open && entry.cause !== undefined && entry.cause !== node.number;
  if (entry.message && !inherited) return { kind: statusOf(entry), text: entry.message };
  const telling = Object.entries(node.written).filter(([port, value]) => value !== `$${port}`);
  return { kind: "ports", text: telling.map((port) => port.join(": ")).join(", ") };
}
