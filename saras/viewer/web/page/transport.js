// Play, pause, step and speed. At the present of a live run they command it; otherwise they move
// through its past.

import { byId, fill, icon, seconds } from "./dom.js";

const SPEEDS = [0.25, 0.5, 1, 2, 5, 10];
const FLAT_OUT = 0;

export class Transport {
  #lastFrame = null;

  constructor(session) {
    this.session = session;
    byId("play").onclick = () => this.toggle();
    byId("back").onclick = (event) => this.step(-1, event.shiftKey);
    byId("step").onclick = (event) => this.step(1, event.shiftKey);
    byId("live").onclick = () => session.seek(Infinity);
    byId("speed").onchange = (event) => {
      const speed = Number(event.target.value);
      event.target.blur(); // so that Space plays
      if (session.driving) session.command({ do: "speed", speed });
      else session.playbackSpeed = speed;
    };
  }

  toggle() {
    const { session } = this;
    if (session.driving) return session.command({ do: this.#moving ? "pause" : "resume" });
    session.seek(session.cursor ?? session.history.start);
    session.playing = !session.playing && session.cursor !== null;
  }

  step(direction, toChange) {
    const { session } = this;
    if (session.driving && direction > 0) session.command({ do: "step" });
    else if (toChange) session.jumpToChange(direction);
    else session.stepThroughHistory(direction);
  }

  /** Move the playback on to this frame, whose time is in milliseconds. */
  advance(frame) {
    const { session } = this;
    const elapsed = (frame - (this.#lastFrame ?? frame)) / 1000;
    if (session.playing) session.seek(session.time + elapsed * session.playbackSpeed);
    this.#lastFrame = session.playing ? frame : null;
  }

  get #moving() {
    return this.session.driving ? !this.session.controls.paused : this.session.playing;
  }

  draw() {
    const { session } = this;
    const { driving } = session;
    const speed = driving ? session.controls.speed : session.playbackSpeed;
    const locked = driving && !session.mayControl;
    fill(byId("play"), this.#moving, () => [icon(this.#moving ? "pause" : "running")]);
    fill(byId("speed"), [driving, speed], () => options(speed ?? 1, driving));
    byId("play").ariaLabel = this.#moving ? "Pause" : "Play";
    byId("play").disabled = byId("step").disabled = locked;
    byId("speed").disabled = locked || speed === null; // a real robot keeps real time
    byId("clock").textContent = seconds(session.time);
    byId("live").hidden = !session.live;
    byId("live").ariaPressed = driving;
  }
}

function options(chosen, driving) {
  const speeds = [...new Set([...SPEEDS, chosen])].filter(Boolean).sort((a, b) => a - b);
  return [...speeds, ...(driving ? [FLAT_OUT] : [])].map(
    (speed) => new Option(speed ? `${speed}×` : "max", speed, false, speed === chosen),
  );
}
