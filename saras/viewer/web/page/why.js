// "Why did it fail?": from the mission's result down to the leaf behind it, and that leaf's reason.

import { button, byId, element, fill } from "./dom.js";

export function drawWhy(session) {
  const { result } = session;
  const chain = session.blame(session.outline.root);
  const target = byId("why");
  target.hidden = !chain.length && (!result || result.success);
  if (target.hidden) return;
  const culprit = chain.at(-1);
  const reason = culprit ? session.entry(session.outline.root).message : ownReason(result);
  const denied = result?.referee?.success === false && result.claimed;
  fill(target, [session.member, culprit?.number, reason, Boolean(result)], () => [
    element("h3", "", result?.error ? "An exception ended the mission" : "Why did it fail?"),
    element("p", "reason", reason, culprit && element("span", "", placeOf(culprit, session))),
    culprit && crumbs(chain, session),
    culprit && result && result.reason !== reason && !result.error && ending(result),
    denied && element("p", "", "The mission claims a success that the referee denies."),
    result?.error && element("pre", "traceback", result.error),
    otherFailures(session),
  ]);
}

export function placeOf(node, session) {
  const file = session.outline.tree.files[node.file];
  return file ? `${file.name}:${node.line}` : "";
}

function ownReason(result) {
  return result.claimed ? result.referee.reason : result.reason || result.outcome;
}

function ending({ outcome, reason }) {
  return element("p", "", `So it ended as ${outcome}`, reason && `: ${reason}`);
}

function crumbs(chain, session) {
  const crumb = (node) => {
    const telling = node.name !== node.kind || !["control", "decorator"].includes(node.category);
    return button(telling ? "telling" : "", () => session.show(node), node.name);
  };
  return element("nav", "crumbs", ...chain.map(crumb));
}

/** In a team, the way to the trees that failed. */
function otherFailures(session) {
  const failed = ({ name }) => {
    const root = session.history.fields(`/${name}/nodes`).get("0")?.at(session.time);
    return name !== session.member && root?.cause !== undefined;
  };
  const link = ({ name }) => button("", () => session.choose(name), `${name} failed`);
  const links = session.run.members.filter(failed).map(link);
  return links.length > 0 && element("p", "others", ...links);
}
