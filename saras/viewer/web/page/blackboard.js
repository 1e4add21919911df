// The blackboard: the mission's own keys, and then each subtree's, the latest written first.
// A new value is lit for a moment.

import { byId, element, fill } from "./dom.js";

const FRESH = 1.5; // seconds

export function drawBlackboard(session) {
  const entries = [];
  for (const [key, track] of session.tracks("blackboard")) {
    const index = track.indexAt(session.time);
    const [value, since] = [track.values[index], track.times[index]];
    if (typeof value !== "string") continue;
    const cut = key.lastIndexOf("/") + 1;
    const fresh = since > session.history.start && session.time - since < FRESH;
    entries.push({ scope: key.slice(0, cut), name: key.slice(cut), value, since, fresh });
  }
  fill(byId("blackboard"), entries, () => {
    const scopes = [...Map.groupBy(entries, ({ scope }) => scope)];
    const lastWritten = (members) => Math.max(...members.map(({ since }) => since));
    const rank = ([scope, members]) => (scope ? lastWritten(members) : Infinity);
    scopes.sort((a, b) => rank(b) - rank(a));
    return scopes.flatMap(([scope, members]) => [
      scope && element("dt", "scope", scope.slice(0, -1).replaceAll("/", " › ")),
      ...members.flatMap(({ name, value, fresh }) => [
        element("dt", "", name),
        Object.assign(element("dd", fresh ? "fresh" : "", value), { title: value }),
      ]),
    ]);
  });
}
