// The shortest way back to where a truck left its route. It keeps to one-way roads, and knows no turn restriction.
import { isWithin, lengthOf, onwardFrom, pointsOfArc } from "./geometry.js";

const LONGEST_METRES = 30000;
const ROAD_NEAR_METRES = 150;

export class WayBack {
  /**
   * @param {import("./route.js").Route} route
   * @param {number} at
   */
  constructor(route, at) {
    // A wrong turn is noticed a little before its junction or after it.
    const JUNCTION_METRES = 20;
    const step = Math.min(route.starts.filter((start) => start <= at + JUNCTION_METRES).length, route.data.arcs.length) - 1;
    const arc = route.data.arcs[step];
    this.route = route;
    this.at = at;
    this.lastPart = route.part(route.starts[step], Math.max(at, route.starts[step]) + 2 * JUNCTION_METRES);
    this.onward = shortestWaysTo(route.roads, route.roads[arc >> 1].ends[arc & 1]);
  }

  /**
   * @param {Point} place
   * @returns {Point[]}
   */
  from(place) {
    const { roads } = this.route;
    const arcs = roads.flatMap((road, id) => (isWithin(road, place, ROAD_NEAR_METRES) ? [2 * id, 2 * id + 1] : []));
    const ways = arcs.flatMap((arc) => {
      const [road, rest] = [roads[arc >> 1], onwardFrom(pointsOfArc(roads, arc), place)];
      const beyond = this.onward.get(road.ends[1 - (arc & 1)]);
      // The road that the truck is on counts for far more than a shorter way from another.
      const cost = 100 * rest.distance + lengthOf(rest.points) + (beyond?.metres ?? 0);
      return road.open[arc & 1] && beyond ? [{ cost, points: rest.points, beyond }] : [];
    });
    const best = ways.sort((a, b) => a.cost - b.cost)[0];
    if (!best) return [place, this.route.place(this.at)];
    const points = [place, ...best.points];
    for (let hop = best.beyond; hop.next; hop = hop.next) points.push(...pointsOfArc(roads, hop.arc));
    return [...points, ...this.lastPart];
  }
}

/** @typedef {{ vertex: number, metres: number, arc: number, next: Hop | null }} Hop */

/**
 * Dijkstra's algorithm, backwards.
 * @param {import("./geometry.js").Road[]} roads
 * @param {number} goal
 */
function shortestWaysTo(roads, goal) {
  /** @type {number[][]} */
  const arrivals = [];
  roads.forEach(({ ends, open }, id) => {
    for (const side of [0, 1]) if (open[side]) (arrivals[ends[1 - side]] ??= []).push(2 * id + side);
  });
  /** @type {Map<number, Hop>} */
  const reached = new Map();
  /** @type {Hop[]} From the furthest. */
  const frontier = [{ vertex: goal, metres: 0, arc: 0, next: null }];
  for (let next; (next = frontier.pop()) && next.metres < LONGEST_METRES; ) {
    if (reached.has(next.vertex)) continue;
    reached.set(next.vertex, next);
    for (const arc of arrivals[next.vertex] ?? []) {
      const { ends, length } = roads[arc >> 1];
      const hop = { vertex: ends[arc & 1], metres: next.metres + length, arc, next };
      const nearer = frontier.findIndex(({ metres }) => metres < hop.metres);
      frontier.splice(nearer < 0 ? frontier.length : nearer, 0, hop);
    }
  }
  return reached;
}
