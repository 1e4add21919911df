// The states along the run's time, which is also the scrubber.

import { byId, element, fill, roundStep, seconds } from "./dom.js";
import { onScrub } from "./gestures.js";
import { badge, STATUSES, statusOf } from "./tree-row.js";

const HUES = [215, 175, 275, 25, 325, 130, 195, 55];
const LABEL_ROOM = 70; // pixels between the ruler's figures, at the least
const NARROWEST = 0.5; // pixels: a stay that is narrower is not drawn

export class Timeline {
  constructor(session) {
    this.session = session;
    onScrub(byId("timeline"), (share) => {
      const { start, end } = session.history;
      session.playing = false;
      session.seek(share < 1 ? Math.round((start + share * (end - start)) * 10) / 10 : end);
    });
  }

  draw() {
    const { session } = this;
    const { start, end } = session.history;
    const [target, length] = [byId("timeline"), Math.max(end - start, 0.1)];
    const percent = (time) => (100 * Math.max(0, time - start)) / length;
    const pixel = length / Math.max(target.clientWidth, 1);
    const stays = [...session.tracks("states").values()].map((track) => track.values.at(-1));
    fill(byId("states"), [session.member, start, end, stays.at(-1), pixel], () => {
      const names = [...new Set(stays.map(({ name }) => name))];
      return stays
        .filter((stay) => (stay.end ?? end) - Math.max(stay.start, start) >= NARROWEST * pixel)
        .map((stay) => bar(stay, HUES[names.indexOf(stay.name) % HUES.length], percent, end));
    });
    fill(byId("ruler"), [start, end, pixel], () => ruler(start, end, pixel, percent));
    byId("playhead").style.left = `${percent(session.time)}%`;
    target.ariaValueMin = start;
    target.ariaValueMax = end;
    target.ariaValueNow = session.time;
  }
}

function bar(stay, hue, percent, now) {
  const status = stay.status ? statusOf(stay) : "running";
  const made = element("div", "stay", element("span", "", stay.name), badge(status));
  made.title = `${stay.name}: from ${seconds(stay.start)}, ${STATUSES[status]}`;
  made.style.left = `${percent(stay.start)}%`;
  made.style.right = `${100 - percent(stay.end ?? now)}%`;
  made.style.setProperty("--hue", hue);
  return made;
}

function ruler(start, end, pixel, percent) {
  const step = roundStep(Math.max(0.1, LABEL_ROOM * pixel));
  const figures = [];
  const last = end - (LABEL_ROOM * pixel) / 2;
  for (let count = Math.ceil(start / step); count * step <= last; count++) {
    const figure = element("span", "", `${Number((count * step).toFixed(1))} s`);
    figure.style.left = `${percent(count * step)}%`;
    figures.push(figure);
  }
  return figures;
}
