// The roads on a flat map in metres.

const METRES_PER_DEGREE = 111195;
const UNITS_PER_DEGREE = 1e5;

/** @typedef {{ ends: [number, number], open: [boolean, boolean], points: Point[], length: number, box: number[] }} Road */
/** @typedef {(lon: number, lat: number) => Point} Projection */

/** @type {(a: Point, b: Point) => number} */
export const between = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** @type {(a: Point, b: Point, share: number) => Point} */
export const towards = (a, b, share) => [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];

/** @type {(points: Point[]) => number} */
export const lengthOf = (points) => points.reduce((sum, point, i) => sum + between(point, points[i - 1] ?? point), 0);

/** @type {(road: Road, [x, y]: Point, reach: number) => boolean} */
export const isWithin = ({ box }, [x, y], reach) =>
  box[0] - reach <= x && x <= box[2] + reach && box[1] - reach <= y && y <= box[3] + reach;

/**
 * True to scale round the start of one road.
 * @param {number[]} road
 * @returns {Projection}
 */
export function projectionAt(road) {
  const [lon0, lat0] = [road[3] / UNITS_PER_DEGREE, road[4] / UNITS_PER_DEGREE];
  const narrowing = Math.cos((lat0 * Math.PI) / 180);
  return (lon, lat) => [(lon - lon0) * narrowing * METRES_PER_DEGREE, (lat - lat0) * METRES_PER_DEGREE];
}

/**
 * @param {number[]} numbers
 * @param {Projection} project
 * @returns {Road}
 */
export function decodeRoad([from, to, open, ...steps], project) {
  const points = [];
  for (let i = 0, lon = 0, lat = 0; i < steps.length; i += 2) {
    points.push(project((lon += steps[i]) / UNITS_PER_DEGREE, (lat += steps[i + 1]) / UNITS_PER_DEGREE));
  }
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const box = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  return { ends: [from, to], open: [Boolean(open & 1), Boolean(open & 2)], points, length: lengthOf(points), box };
}

/** @type {(roads: Road[], arc: number) => Point[]} */
export const pointsOfArc = (roads, arc) => (arc & 1 ? [...roads[arc >> 1].points].reverse() : roads[arc >> 1].points);

/**
 * The rest of a line from where it comes nearest to a place, and how near that is.
 * @param {Point[]} points
 * @param {Point} place
 */
export function onwardFrom(points, place) {
  let [distance, foot, next] = [Infinity, points[0], 1];
  for (let i = 1; i < points.length; i++) {
    const [a, b] = [points[i - 1], points[i]];
    const along = (place[0] - a[0]) * (b[0] - a[0]) + (place[1] - a[1]) * (b[1] - a[1]);
    const own = towards(a, b, Math.min(Math.max(along / (between(a, b) ** 2 || 1), 0), 1));
    if (between(own, place) < distance) [distance, foot, next] = [between(own, place), own, i];
  }
  return { distance, points: [foot, ...points.slice(next)] };
}
