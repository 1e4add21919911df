// Which run this is, whose tree is shown, and how things stand.

import { byId, fill, icon } from "./dom.js";

export function drawHeader(session) {
  const { run } = session;
  const place = run.world ? [run.world, `seed ${run.seed}`] : [run.robot];
  document.title = `${run.mission} · Saras`;
  byId("mission").textContent = run.mission;
  byId("mission").title = run.description;
  byId("setting").textContent = [...place, ...run.settings].filter(Boolean).join(" · ");
  byId("members").hidden = run.members.length < 2;
  const chooser = byId("members").querySelector("select");
  chooser.onchange = () => session.choose(chooser.value);
  fill(chooser, [run.members, session.member], () =>
    run.members.map(({ name }) => new Option(name, name, false, name === session.member)),
  );
  const [status, words] = situation(session);
  byId("situation").className = status;
  fill(byId("situation"), [status, words], () => [icon(status), words]);
}

function situation(session) {
  const { result, controls } = session;
  if (result) {
    const verdict = result.referee && `referee: ${result.referee.success ? "passed" : "failed"}`;
    const status = result.error ? "error" : result.success ? "success" : "failure";
    return [status, [result.outcome, verdict].filter(Boolean).join(" · ")];
  }
  if (session.cursor !== null) return ["back", session.live ? "Looking back" : "Replay"];
  if (!session.live) {
    if (controls) return ["error", "Connection lost: this is the last that was heard"];
    return session.connected ? ["idle", "Loading"] : ["halted", "The recording ends here"];
  }
  const access = session.mayControl ? "" : " · watching only, without the run's token";
  if (controls.hit) return ["pause", `Paused at a breakpoint${access}`];
  return controls.paused ? ["pause", `Paused${access}`] : ["running", `Running${access}`];
}
