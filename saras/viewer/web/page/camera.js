// The chosen robot's camera frame, with the tags that were found in it.

import { blank, byId, colour } from "./dom.js";
import { bytesOf } from "./source.js";

export class CameraView {
  #decoding = false;
  #shown = {}; // a frame's message, its bitmap, and the detections that go with it

  constructor(session) {
    this.session = session;
    [this.canvas, this.caption] = byId("camera").children;
  }

  draw() {
    const { session } = this;
    const [frame, found] = [session.own("camera"), session.own("detections")];
    byId("camera").hidden = !found;
    if (!found) return;
    if (!frame) this.#shown = { found };
    else if (frame !== this.#shown.frame) this.#decode(frame, found);
    this.#paint(this.#shown);
  }

  async #decode(frame, found) {
    if (this.#decoding) return;
    this.#decoding = true;
    const bitmap = await createImageBitmap(new Blob([bytesOf(frame.data)])).catch(() => null);
    this.#shown.bitmap?.close();
    this.#shown = { frame, bitmap, found };
    this.#decoding = false;
    this.session.changed();
  }

  #paint({ bitmap, found = { points: [], texts: [] } }) {
    const { width, height } = bitmap ?? this.session.run.camera;
    this.canvas.style.aspectRatio = width / height;
    const [context, scale] = [blank(this.canvas), this.canvas.clientWidth / width];
    if (bitmap) context.drawImage(bitmap, 0, 0, width * scale, height * scale);
    const [ink, font] = [colour("success"), `600 11px ${getComputedStyle(this.canvas).fontFamily}`];
    Object.assign(context, { strokeStyle: ink, lineWidth: 2, lineJoin: "round", font });
    for (const { points } of found.points) {
      context.beginPath();
      for (const { x, y } of points) context.lineTo(x * scale, y * scale);
      context.closePath();
      context.stroke();
    }
    for (const { text, position } of found.texts) {
      const [x, y] = [position.x * scale - 1, position.y * scale - 16];
      context.fillStyle = ink;
      context.fillRect(x, y, context.measureText(text).width + 6, 14);
      context.fillStyle = colour("ground");
      context.fillText(text, x + 3, y + 11);
    }
    const camera = this.session.run.camera.kind === "geometric" ? "Geometric camera" : "Camera";
    this.caption.textContent = `${camera}: ${this.#finding(found)}`;
  }

  #finding({ texts }) {
    if (this.session.own("belief").view_usable === false) return "dark or dazzled";
    const tags = texts.map(({ text }) => text).join(", ");
    return texts.length ? `${texts.length > 1 ? "tags" : "tag"} ${tags}` : "no tags";
  }
}
