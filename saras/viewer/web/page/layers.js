// The things drawn over the map, from the lowest up. Each layer has an entry in the legend.

import { colour } from "./dom.js";
import { place } from "./scene.js";

const MARK_COLOURS = ["#f78fb3", "#c3e88d", "#ffcb6b", "#c792ea", "#89ddff", "#ff9e80"];
const BEAM = 0.7; // metres
const LEGIBLE = 6; // pixels of radius that an arrow head needs
const FEW_ROBOTS = 6; // in a larger team, only the chosen one is named

const point = ([x, y]) => ({ x, y });

/** The layers that have something to draw: { name, shape, ink, draw(pen, ink) }. */
export function layersOf(scene, markKinds) {
  const { robots, chosen, walls, solids, trail } = scene;
  const tracked = freshest(robots.flatMap((robot) => robot.tracked));
  const marks = Map.groupBy(chosen?.marks ?? [], ({ kind }) => kind);
  for (const kind of marks.keys()) if (!markKinds.includes(kind)) markKinds.push(kind);
  const layer = (name, shape, ink, draw) => ({ name, shape, ink, draw });
  return [
    walls.length + solids.length > 0 &&
      layer("Simulator's truth", "dashed", colour("truth"), (pen, ink) => truth(pen, ink, scene)),
    chosen && scene.camera &&
      layer("Field of view", "wedge", colour("robot"), (pen, ink) => beam(pen, ink, scene)),
    layer("Trail", "line", colour("trail"), (pen, ink) => pen.lines([trail], { stroke: ink })),
    layer("Planned path", "line", colour("running"), (pen, ink) => paths(pen, ink, robots)),
    layer("Home", "ring", colour("success"), (pen, ink) => homes(pen, ink, robots)),
    ...[...marks].map(([kind, members]) => {
      const ink = MARK_COLOURS[markKinds.indexOf(kind) % MARK_COLOURS.length];
      const name = kind.charAt(0).toUpperCase() + kind.slice(1);
      return layer(name, "ring", ink, (pen) => members.forEach((one) => mark(pen, ink, one)));
    }),
    tracked.length > 0 &&
      layer("Tracked robot", "disc", colour("tracked"), (pen, ink) => others(pen, ink, tracked)),
    layer("Robot", "disc", colour("robot"), (pen, ink) => team(pen, ink, robots)),
  ].filter(Boolean);
}

/** Of several beliefs about one robot, that from the latest sighting. */
function freshest(tracked) {
  const age = ({ unseen_for }) => unseen_for ?? Infinity;
  const stalestFirst = tracked.toSorted((a, b) => age(b) - age(a));
  return [...new Map(stalestFirst.map((other) => [other.name, other])).values()];
}

function truth(pen, ink, { walls, solids }) {
  const faces = walls.map((wall) => [point(wall), point(wall.slice(2))]);
  pen.lines(faces, { stroke: ink, width: 1 });
  for (const solid of solids) pen.disc(solid, solid.radius, { stroke: ink, dash: [3, 4] });
}

function paths(pen, ink, robots) {
  for (const { paths, chosen } of robots) {
    const stroke = chosen ? ink : `${ink}66`;
    pen.lines(paths.slice(0, 1), { stroke, width: 2.5 });
    pen.lines(paths.slice(1), { stroke, width: 2, dash: [2, 5] });
    for (const path of paths) if (path.length) pen.disc(path.at(-1), 0, { fill: stroke });
  }
}

function homes(pen, ink, robots) {
  for (const { home, radius, chosen, x, y } of robots) {
    const away = Math.hypot(x - home[0], y - home[1]) > 2 * radius; // or the names would collide
    pen.disc(point(home), radius, { stroke: chosen ? ink : `${ink}55`, fill: `${ink}22` });
    if (chosen && away) pen.label(point(home), radius, "Home", ink, true);
  }
}

function mark(pen, ink, { points, label, radius, closed }) {
  const corners = points.map(point);
  if (!corners.length) return;
  const tint = `${ink}22`;
  if (corners.length > 1) pen.lines([corners], { stroke: ink, fill: closed && tint, closed });
  else pen.disc(corners[0], radius, radius ? { stroke: ink, fill: tint } : { fill: ink });
  const top = corners.reduce((best, corner) => (corner.y > best.y ? corner : best));
  if (label) pen.label(top, radius, label, ink);
}

function others(pen, ink, tracked) {
  for (const other of tracked) {
    const stale = other.unseen_for >= 2;
    body(pen, stale ? `${ink}88` : ink, other);
    const words = stale ? `${other.name}, unseen for ${other.unseen_for} s` : other.name;
    pen.label(other, other.radius, words, ink);
  }
}

function beam(pen, ink, { chosen, camera }) {
  const [x, y, turn] = camera.mount;
  pen.beam({ ...place(chosen, x, y), theta: chosen.theta + turn }, camera.field_of_view, BEAM, ink);
}

function team(pen, ink, robots) {
  for (const robot of robots) {
    const own = robot.lost ? colour("failure") : ink;
    body(pen, robot.chosen ? own : `${own}99`, robot);
    const words = robot.lost ? `${robot.name} is lost` : robot.name;
    const named = robot.chosen || robots.length <= FEW_ROBOTS;
    if (named) pen.label(robot, robot.radius, words, own, true);
  }
}

/** A disc with an arrow head for its heading. */
function body(pen, ink, robot) {
  const { radius } = robot;
  const arrow = [[0.7, 0], [-0.45, 0.5], [-0.2, 0], [-0.45, -0.5]];
  pen.disc(robot, radius, { fill: ink });
  if (radius * pen.view.scale < LEGIBLE) return;
  pen.lines([arrow.map(([x, y]) => place(robot, x * radius, y * radius))], { fill: pen.halo });
}
