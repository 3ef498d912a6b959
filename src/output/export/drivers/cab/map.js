// The map, which turns so that the way ahead is up.
import { between, isWithin } from "./geometry.js";

/** @typedef {import("./drive.js").Drive} Drive */

/** How far down the map the truck is. */
const TRUCK_AT = 0.72;

/** Radians from north, clockwise. @param {Drive} drive */
function heading({ route, progress, state, place, trail }) {
  const behind = place && state !== "on" && trail.places.find((earlier) => between(earlier, place) > 15);
  const [from, to] = behind ? [behind, place] : [route.place(progress.at - 25), route.place(Math.max(progress.at, 25))];
  return Math.atan2(to[0] - from[0], to[1] - from[1]);
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Drive} drive
 * @param {Point[]} wayBack
 */
export function drawMap(canvas, drive, wayBack) {
  const { route, progress, next } = drive;
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const centre = drive.state !== "on" && drive.place ? drive.place : route.place(progress.at);
  const turnAt = route.lines[next].at;
  const aheadMetres = drive.state === "on" ? Math.min(Math.max(1.3 * (turnAt - progress.at), 180), 700) : 400;
  const scale = (TRUCK_AT * height) / aheadMetres;
  /** @param {string} name */
  const colour = (name) => getComputedStyle(canvas).getPropertyValue(`--${name}`);
  /** @type {(lines: Point[][], name: string, pixels: number) => void} */
  const stroke = (lines, name, pixels) => {
    Object.assign(pen, { strokeStyle: colour(name), lineWidth: pixels / scale, lineCap: "round", lineJoin: "round" });
    pen.beginPath();
    for (const points of lines) points.forEach(([x, y], i) => (i ? pen.lineTo(x, y) : pen.moveTo(x, y)));
    pen.stroke();
  };

  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.translate(width / 2, TRUCK_AT * height);
  pen.save();
  pen.scale(scale, -scale);
  pen.rotate(heading(drive));
  pen.translate(-centre[0], -centre[1]);
  const near = route.roads.filter((road) => isWithin(road, centre, Math.hypot(width, height) / scale));
  stroke(near.map((road) => road.points), "road", 7);
  stroke(progress.skipped.map((job) => route.part(job.from, job.to)), "skipped", 5);
  // More than two turns ahead, a plough's route would cover every street in sight.
  const end = route.lines.find((line) => line.at > turnAt)?.at ?? route.length;
  stroke([route.part(progress.at, end)], "deadhead", 9);
  stroke(route.jobsBetween(progress.at, end).map((job) => route.part(job.from, job.to)), "treat", 11);
  stroke([wayBack], "way-back", 8);
  const [before, tip] = [route.place(turnAt + 28), route.place(turnAt + 36)];
  const barbs = [-0.6, 0.6].map((aside) => {
    const angle = Math.atan2(before[1] - tip[1], before[0] - tip[0]) + aside;
    return /** @type {Point[]} */ ([tip, [tip[0] + (14 / scale) * Math.cos(angle), tip[1] + (14 / scale) * Math.sin(angle)]]);
  });
  if (!route.lines[next].isStop) stroke([route.part(turnAt - 20, turnAt + 36), ...barbs], "ink", 4);
  pen.restore();

  const truck = new Path2D("M0 -17L13 14L0 7L-13 14Z");
  Object.assign(pen, { fillStyle: colour("ink"), strokeStyle: colour("paper"), lineWidth: 5 });
  pen.stroke(truck);
  pen.fill(truck);
}
