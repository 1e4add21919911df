// What there is to draw of the world at one time, in metres and in plain shapes.

import { colour } from "./dom.js";
import { bytesOf } from "./source.js";

const CELLS = ["unknown", "free", "covered", "lost-area", "occupied"]; // by their values
const LOOK_PERIOD = 0.2; // seconds between a moving robot's poses
const CARRIED = 0.5; // metres from one to the next
const TRAIL_POINTS = 1500;

function poseOf({ position, orientation }) {
  return { x: position.x, y: position.y, theta: 2 * Math.atan2(orientation.z, orientation.w) };
}

/** A topic's poses, part of the way from one message to the next, so that robots glide. */
function posesAt(track, time) {
  const index = track.indexAt(time);
  const [from, to] = [index, index + 1].map((at) => posesOf(track.values[at]));
  const share = 1 - (track.times[index + 1] - time) / LOOK_PERIOD;
  if (!(share > 0) || from.length !== to.length) return from;
  return from.map((pose, at) => {
    const [x, y, turn] = ["x", "y", "theta"].map((part) => to[at][part] - pose[part]);
    if (Math.hypot(x, y) > CARRIED) return pose;
    const theta = pose.theta + share * Math.atan2(Math.sin(turn), Math.cos(turn));
    return { x: pose.x + share * x, y: pose.y + share * y, theta };
  });
}

const posesOf = (body) => (body ? (body.poses ?? [body.pose]).map(poseOf) : []);

/** Bodies are described on one topic, and placed by another in the same order. */
function placed(bodies = [], poses) {
  return bodies.slice(0, poses.length).map((body, at) => ({ ...body, ...poses[at] }));
}

export function sceneOf({ history, time, run, member, driving, controls }) {
  const lag = driving && !controls.paused ? LOOK_PERIOD / 2 : 0; // to have a pose to glide to
  const at = (topic) => history.at(topic, time);
  const poses = (topic) => posesAt(history.track(topic), Math.max(history.start, time - lag));
  const robots = run.members.flatMap(({ name }) => {
    const [pose] = poses(`/${name}/pose`);
    if (!pose) return [];
    const belief = at(`/${name}/belief`);
    const paths = [];
    for (let path; (path = at(`/${name}/path${paths.length}`)); ) paths.push(posesOf(path));
    const tracked = placed(belief.tracked, poses(`/${name}/tracked`));
    return [{ ...belief, ...pose, name, paths, tracked, chosen: name === member }];
  });
  return {
    robots,
    chosen: robots.find(({ chosen }) => chosen),
    map: at(`/${member}/map`),
    trail: trailOf(history.track(`/${member}/pose`), time),
    walls: run.walls,
    solids: placed(at("/truth/solids")?.solids, poses("/truth/poses")),
    camera: at(`/${member}/detections`) && run.camera,
  };
}

function trailOf(track, time) {
  const last = track.indexAt(time);
  const stride = 2 ** Math.max(0, Math.ceil(Math.log2((last + 1) / TRAIL_POINTS)));
  const trail = [];
  for (let index = 0; index <= last; index += stride) trail.push(track.values[index].pose.position);
  return trail;
}

let latest = {}; // the map that was last turned into a picture

/** A map as a canvas of one pixel a cell, with its origin, size and the kinds of cell in it. */
export function pictureOf(map, hidden) {
  const key = [...hidden].join();
  if (latest.map === map && latest.key === key) return latest;
  const cells = bytesOf(map.data);
  const [columns, rows] = [map.column_count, cells.length / map.column_count];
  const canvas = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  const palette = CELLS.map((kind) => channels(colour(hidden.has(kind) ? "free" : kind)));
  const image = new ImageData(columns, rows);
  cells.forEach((cell, at) => cell && image.data.set(palette[cell], 4 * at));
  canvas.getContext("2d").putImageData(image, 0, 0);
  const size = { width: columns * map.cell_size.x, height: rows * map.cell_size.y };
  const kinds = CELLS.filter((_, value) => cells.includes(value));
  return (latest = { map, key, canvas, kinds, ...size, ...poseOf(map.pose) });
}

const channels = (hex) => [...hex.match(/\w\w/g).map((pair) => parseInt(pair, 16)), 255];

/** Carry a point from a pose's frame to the map's. */
export function place(pose, x, y) {
  const [cos, sin] = [Math.cos(pose.theta), Math.sin(pose.theta)];
  return { x: pose.x + cos * x - sin * y, y: pose.y + sin * x + cos * y };
}
