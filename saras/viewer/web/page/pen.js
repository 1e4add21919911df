// Drawing on the map: places are in metres with y upwards, and widths and letters in pixels.

import { blank, colour } from "./dom.js";

export class Pen {
  constructor(canvas, view) {
    this.context = blank(canvas);
    this.view = view;
    this.halo = colour("unknown");
    Object.assign(this.context, { lineJoin: "round", lineCap: "round", textAlign: "center" });
    this.context.font = `500 11px ${getComputedStyle(canvas).fontFamily}`;
  }

  pixel({ x, y }) {
    return [this.view.x + x * this.view.scale, this.view.y - y * this.view.scale];
  }

  /** Each line is a list of points. */
  lines(lines, style) {
    this.context.beginPath();
    for (const points of lines) {
      points.forEach((point, at) => this.context[at ? "lineTo" : "moveTo"](...this.pixel(point)));
      if (style.closed) this.context.closePath();
    }
    this.#finish(style);
  }

  /** However far out the view is, it stays large enough to see. */
  disc(centre, radius, style) {
    this.context.beginPath();
    this.context.arc(...this.pixel(centre), Math.max(3, radius * this.view.scale), 0, 2 * Math.PI);
    this.#finish(style);
  }

  /** A wedge that fades with distance. `ink` is a colour of six hex digits. */
  beam(pose, angle, reach, ink) {
    const { context } = this;
    const [x, y, radius] = [...this.pixel(pose), reach * this.view.scale];
    const fill = context.createRadialGradient(x, y, 0, x, y, radius);
    fill.addColorStop(0, `${ink}66`);
    fill.addColorStop(1, `${ink}00`);
    context.beginPath();
    context.moveTo(x, y);
    context.arc(x, y, radius, -pose.theta - angle / 2, -pose.theta + angle / 2);
    this.#finish({ fill });
  }

  /** Words just above a disc, or just below it. */
  label(centre, radius, words, ink, below = false) {
    const { context } = this;
    const [x, y] = this.pixel(centre);
    const gap = Math.max(3, radius * this.view.scale);
    const baseline = below ? y + gap + 13 : y - gap - 6;
    Object.assign(context, { fillStyle: ink, strokeStyle: `${this.halo}cc`, lineWidth: 3 });
    context.setLineDash([]);
    context.strokeText(words, x, baseline);
    context.fillText(words, x, baseline);
  }

  picture({ canvas, width, height, theta, ...origin }) {
    const { context, view } = this;
    context.save();
    context.translate(...this.pixel(origin));
    context.scale(view.scale, -view.scale);
    context.rotate(theta);
    context.imageSmoothingEnabled = (view.scale * width) / canvas.width < 1;
    context.drawImage(canvas, 0, 0, width, height);
    context.restore();
  }

  #finish({ stroke, fill, width = 1.5, dash = [] }) {
    const { context } = this;
    Object.assign(context, { fillStyle: fill, strokeStyle: stroke, lineWidth: width });
    context.setLineDash(dash);
    if (fill) context.fill();
    if (stroke) context.stroke();
  }
}
