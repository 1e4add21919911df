// The world's panel: the chosen robot's map, with every robot on it. A click chooses another.

import { button, byId, colour, element, fill, roundStep } from "./dom.js";
import { Viewport } from "./gestures.js";
import { layersOf } from "./layers.js";
import { Pen } from "./pen.js";
import { pictureOf, place, sceneOf } from "./scene.js";

const MARGIN = 26; // pixels round the map
const CELL_NAMES = {
  occupied: "Mapped wall",
  covered: "Seen by the camera",
  "lost-area": "Potential lost area",
};

export class WorldView {
  #fitted = true;
  #hidden = new Set();
  #markKinds = [];
  #robots = [];

  constructor(session) {
    this.session = session;
    this.canvas = byId("world");
    const moved = () => this.#setFitted(false);
    this.view = new Viewport(this.canvas, { least: 1, most: 2000, moved });
    byId("fit-world").onclick = () => this.#setFitted(true);
    this.canvas.onclick = (event) => this.#chooseAt(event.offsetX, event.offsetY);
  }

  draw() {
    const scene = sceneOf(this.session);
    const picture = scene.map && pictureOf(scene.map, this.#hidden);
    const layers = layersOf(scene, this.#markKinds);
    this.#robots = scene.robots;
    if (this.#fitted) this.#fit(scene, picture);
    const pen = new Pen(this.canvas, this.view);
    if (picture) pen.picture(picture);
    for (const { name, ink, draw } of layers) if (!this.#hidden.has(name)) draw(pen, ink);
    this.#drawScale(pen);
    this.#drawLegend(layers, picture?.kinds ?? []);
    byId("whereabouts").textContent = scene.chosen ? whereabouts(scene.chosen) : "";
  }

  #setFitted(fitted) {
    this.#fitted = fitted;
    this.session.changed();
  }

  #chooseAt(left, top) {
    const { x, y, scale } = this.view;
    const near = (robot) =>
      Math.hypot(x + robot.x * scale - left, y - robot.y * scale - top) < robot.radius * scale + 6;
    const robot = this.#robots.find(near);
    if (robot) this.session.choose(robot.name);
  }

  /** Show the true walls if they are known, since they hold still while a map grows. */
  #fit({ walls, robots }, picture) {
    const points = robots.flatMap(({ x, y, radius }) =>
      [-radius, radius].map((by) => ({ x: x + by, y: y + by })),
    );
    for (const [x1, y1, x2, y2] of walls) points.push({ x: x1, y: y1 }, { x: x2, y: y2 });
    if (picture && !walls.length) {
      for (const x of [0, picture.width]) {
        points.push(place(picture, x, 0), place(picture, x, picture.height));
      }
    }
    if (!points.length) return;
    const [[left, right], [bottom, top]] = ["x", "y"].map((axis) => extent(points, axis));
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const scale = Math.max(
      1,
      Math.min((width - 2 * MARGIN) / (right - left), (height - 2 * MARGIN) / (top - bottom)),
    );
    const [x, y] = [width - (left + right) * scale, height + (bottom + top) * scale];
    Object.assign(this.view, { scale, x: x / 2, y: y / 2 });
  }

  #drawScale({ context }) {
    const metres = roundStep(40 / this.view.scale);
    const [length, y] = [metres * this.view.scale, this.canvas.clientHeight - 10];
    Object.assign(context, { fillStyle: colour("faint"), textAlign: "left" });
    context.fillRect(12, y - 1, length, 2);
    context.fillText(`${metres} m`, 18 + length, y + 4);
  }

  #drawLegend(layers, kinds) {
    const cells = Object.entries(CELL_NAMES)
      .filter(([kind]) => kinds.includes(kind))
      .map(([kind, words]) => ({ name: kind, words, shape: "cell", ink: colour(kind) }));
    const entries = [...layers.toReversed(), ...cells];
    fill(byId("layers"), [entries, [...this.#hidden]], () => entries.map((one) => this.#key(one)));
  }

  #key({ name, words = name, shape, ink }) {
    const toggle = () => {
      if (!this.#hidden.delete(name)) this.#hidden.add(name);
      this.session.changed();
    };
    const swatch = element("span", `swatch ${shape}`);
    swatch.style.color = ink;
    const made = button("", toggle, swatch, words);
    return Object.assign(made, { ariaPressed: !this.#hidden.has(name), title: "Show or hide" });
  }
}

function extent(points, axis) {
  const widen = ([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])];
  return points.reduce(widen, [Infinity, -Infinity]);
}

function whereabouts({ name, x, y, theta }) {
  const heading = Math.round((theta * 180) / Math.PI);
  return `${name} at ${x.toFixed(2)}, ${y.toFixed(2)} m, heading ${heading}°`;
}
