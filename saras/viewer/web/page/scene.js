// What there is to draw of the world at one time, in metres and in plain shapes.

import { colour } from "./dom.js";
import { bytesOf } from "./source.js";

export const CELLS = ["unknown", "free", "covered", "lost-area", "occupied"]; // by their values

function poseOf({ position, orientation }) {
  return { x: position.x, y: position.y, theta: 2 * Math.atan2(orientation.z, orientation.w) };
}

/** Bodies are described on one topic, and placed by another in the same order. */
function placed(bodies = [], poses = []) {
  return bodies.slice(0, poses.length).map((body, at) => ({ ...body, ...poseOf(poses[at]) }));
}

export function sceneOf({ history, time, run, member }) {
  const at = (topic) => history.at(topic, time);
  const robots = run.members.flatMap(({ name }) => {
    const pose = at(`/${name}/pose`)?.pose;
    if (!pose) return [];
    const belief = at(`/${name}/belief`);
    const paths = [];
    for (let path; (path = at(`/${name}/path${paths.length}`)); ) paths.push(path.poses.map(poseOf));
    const tracked = placed(belief.tracked, at(`/${name}/tracked`)?.poses);
    return [{ ...belief, ...poseOf(pose), name, paths, tracked, chosen: name === member }];
  });
  return {
    robots,
    chosen: robots.find(({ chosen }) => chosen),
    map: at(`/${member}/map`),
    trail: trailOf(history.track(`/${member}/pose`), time),
    walls: run.walls,
    solids: placed(at("/truth/solids")?.solids, at("/truth/poses")?.poses),
    camera: at(`/${member}/detections`) && run.camera,
  };
}

const TRAIL_POINTS = 1500;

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
