// Building the page. Words only ever go in as text nodes, so none can be taken for markup.

const SVG = "http://www.w3.org/2000/svg";

// Strokes on a square of 16. Each status has a shape as well as a colour.
const ICONS = {
  idle: "M7.5 8h1",
  running: "M5 3.5v9l7.5-4.5z",
  success: "M3 8.5l3.5 3.5l6.5-7.5",
  failure: "M4 4l8 8M12 4l-8 8",
  halted: "M4.5 4.5h7v7h-7z",
  skipped: "M3.5 4.5l3.5 3.5l-3.5 3.5M9 4.5l3.5 3.5l-3.5 3.5",
  error: "M8 2.5v6.5M8 13v.1",
  pause: "M5.5 3.5v9M10.5 3.5v9",
  step: "M4 4v8l6-4zM12.5 4v8",
  back: "M12 4v8l-6-4zM3.5 4v8",
  plus: "M8 3.5v9M3.5 8h9",
  minus: "M3.5 8h9",
  fit: "M3 6v-3h3M10 3h3v3M13 10v3h-3M6 13h-3v-3",
  saras: "M8 2.5v11M3 13.5v-3.5q0-2 2-2h6q2 0 2 2v3.5",
};

export const byId = (id) => document.getElementById(id);

export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter((child) => child || child === 0));
  return made;
}

export function icon(name) {
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("viewBox", "0 0 16 16");
  svg.setAttribute("class", `icon ${name}`);
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(SVG, "path")).setAttribute("d", ICONS[name] ?? "");
  return svg;
}

export function button(className, onclick, ...children) {
  return Object.assign(element("button", className, ...children), { onclick });
}

const shown = new WeakMap();

/** Fill an element from `build()`, unless `facts` are as before: a redraw would lose a click. */
export function fill(target, facts, build) {
  const key = JSON.stringify(facts);
  if (shown.get(target) === key) return;
  shown.set(target, key);
  target.replaceChildren(...build().filter(Boolean));
}

export function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

/** A canvas's context, cleared, and in CSS pixels however dense the screen is. */
export function blank(canvas) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

export const seconds = (time) => `${time.toFixed(1)} s`;

/** The first of 1, 2, 5, 10, 20... (or a tenth of them) that is at least `least`. */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((digit) => digit * power).find((step) => step >= least);
}
