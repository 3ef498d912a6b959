// How far along its route a truck is. A route passes one junction many times, so the nearest place says little.
// This is Viterbi's algorithm over the distance from the start, which only grows.
import { between } from "./geometry.js";
import { SPACING } from "./route.js";

/** @typedef {import("./route.js").Route} Route */

const NOISE_METRES = 8;
/** What one fix can say against a place at most, since it may be wild. */
const MOST_COST = 8;
/** For each metre in a second. Of two passes over one road, it makes the earlier the likelier. */
const ADVANCE_COST = 0.1;
const BEHIND_METRES = 120;
const AHEAD_METRES = 400;
export const TOP_METRES_PER_SECOND = 30;

export class Follower {
  /**
   * @param {Route} route
   * @param {number} at
   */
  constructor(route, at) {
    this.route = route;
    /** The sample that the first of the costs belongs to. */
    this.first = Math.min(Math.max(Math.round(at / SPACING), 0), route.samples.length - 1);
    this.costs = [0];
    this.best = this.first;
  }

  /**
   * The likeliest distance from the start, given this fix and all before it.
   * @param {Point} place
   * @param {number} seconds since the fix before
   */
  advance(place, seconds) {
    const { samples } = this.route;
    const first = Math.max(this.first, this.best - BEHIND_METRES / SPACING);
    const end = Math.min(this.best + (AHEAD_METRES + TOP_METRES_PER_SECOND * seconds) / SPACING, samples.length);
    const [costs, sampleCost] = [/** @type {number[]} */ ([]), (ADVANCE_COST * SPACING) / Math.max(seconds, 1)];
    for (let sample = first, reach = Infinity, least = Infinity; sample < end; sample++) {
      reach = Math.min(reach + sampleCost, this.costs[sample - this.first] ?? Infinity);
      const cost = reach + Math.min((between(samples[sample], place) / NOISE_METRES) ** 2 / 2, MOST_COST);
      costs.push(cost);
      if (cost < least) [least, this.best] = [cost, sample];
    }
    [this.first, this.costs] = [first, costs];
    return this.best * SPACING;
  }
}

/** The last few hundred metres that a truck has driven, for finding it anywhere on its route. */
export class Trail {
  constructor() {
    /** @type {Point[]} From the newest. */
    this.places = [];
  }

  /** @param {Point} place */
  extend(place) {
    // Closer fixes would add more noise than length.
    const [GAP_METRES, MOST_PLACES] = [25, 20];
    const last = this.places[0];
    if (!last || between(last, place) >= GAP_METRES) this.places = [place, ...this.places.slice(0, MOST_PLACES)];
  }

  /**
   * Each distance from the start at which the route has just gone as the truck has for so many metres.
   * @param {Route} route
   * @param {Point} place
   * @param {number} metres
   */
  matches(route, place, metres) {
    const [NEAR_METRES, DRIFT] = [18, 0.12];
    const marks = [{ place, back: 0 }];
    for (const earlier of this.places) {
      const { place, back } = marks[marks.length - 1];
      if (back < metres) marks.push({ place: earlier, back: back + between(place, earlier) });
    }
    if (marks[marks.length - 1].back < metres) return [];
    /** @param {number} at */
    const fits = (at) => marks.every(({ place, back }) => between(route.place(at - back), place) < NEAR_METRES + DRIFT * back);
    return route.samples.map((_, sample) => sample * SPACING).filter(fits);
  }
}
