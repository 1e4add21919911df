// Dragging, panning and zooming.

import { clamp } from "./dom.js";

const SLACK = 4; // pixels that a click may wander

/** Call `point(x, y)` as the pointer is pressed and dragged, in shares of the element's size. */
export function onScrub(target, point) {
  const tell = (event) => {
    const box = target.getBoundingClientRect();
    const x = (event.clientX - box.left) / box.width;
    point(clamp(x, 0, 1), clamp((event.clientY - box.top) / box.height, 0, 1));
  };
  target.onpointerdown = (event) => {
    event.stopPropagation();
    target.setPointerCapture(event.pointerId);
    tell(event);
  };
  target.onpointermove = (event) => target.hasPointerCapture(event.pointerId) && tell(event);
}

/** Where a drawing lies in its element: its point (0, 0) is at (x, y), enlarged by `scale`. */
export class Viewport {
  x = 0;
  y = 0;
  scale = 1;

  constructor(target, { least, most, wheelScrolls, moved }) {
    Object.assign(this, { target, least, most, moved });
    let grip = null;
    target.onpointerdown = (event) => (grip = { x: event.clientX, y: event.clientY });
    target.onpointermove = (event) => {
      if (!event.buttons) grip = null;
      if (!grip) return;
      const [dx, dy] = [event.clientX - grip.x, event.clientY - grip.y];
      if (!target.hasPointerCapture(event.pointerId) && Math.hypot(dx, dy) < SLACK) return;
      target.setPointerCapture(event.pointerId);
      grip = { x: event.clientX, y: event.clientY };
      this.pan(dx, dy);
    };
    const wheel = (event) => {
      event.preventDefault();
      if (wheelScrolls && !event.ctrlKey && !event.metaKey) {
        return this.pan(-event.deltaX, -event.deltaY);
      }
      const box = target.getBoundingClientRect();
      const factor = Math.exp(-clamp(event.deltaY, -30, 30) / 150);
      this.zoom(factor, event.clientX - box.left, event.clientY - box.top);
    };
    target.addEventListener("wheel", wheel, { passive: false });
  }

  pan(dx, dy) {
    this.x += dx;
    this.y += dy;
    this.moved();
  }

  zoom(factor, x, y) {
    const growth = clamp(this.scale * factor, this.least, this.most) / this.scale;
    this.scale *= growth;
    this.pan((x - this.x) * (1 - growth), (y - this.y) * (1 - growth));
  }
}
