// A vehicle's cycle as one line, on which every place is a distance from the start.
import { between, decodeRoad, pointsOfArc, projectionAt, towards } from "./geometry.js";

/** The metres between two samples of the line. */
export const SPACING = 4;

/** @typedef {{ from: number, to: number, verb: string, road: string }} Job */

export class Route {
  /**
   * @param {RouteData} data
   * @param {number[][]} roads
   */
  constructor(data, roads) {
    this.data = data;
    this.project = projectionAt(roads[data.arcs[0] >> 1]);
    this.roads = roads.map((road) => decodeRoad(road, this.project));
    /** @type {Point[]} */
    this.samples = [];
    /** Where each step begins, and then where the last one ends. */
    this.starts = [0];
    this.length = 0;
    for (const arc of data.arcs) {
      pointsOfArc(this.roads, arc).reduce((from, to) => {
        const hop = between(from, to);
        for (let at = SPACING * this.samples.length; at <= this.length + hop; at += SPACING) {
          this.samples.push(towards(from, to, (at - this.length) / (hop || 1)));
        }
        this.length += hop;
        return to;
      });
      this.starts.push(this.length);
    }
    this.lines = data.lines.map((line) => ({ ...line, at: this.starts[line.step] }));
    /** @type {Job[]} */
    this.jobs = data.jobs.map(({ steps, ...job }) => ({ ...job, from: this.starts[steps[0]], to: this.starts[steps[1]] }));
  }

  /** @param {number} at */
  place(at) {
    return this.samples[Math.min(Math.max(Math.round(at / SPACING), 0), this.samples.length - 1)];
  }

  /** @type {(from: number, to: number) => Point[]} */
  part(from, to) {
    return this.samples.slice(Math.max(Math.round(from / SPACING), 0), Math.max(Math.round(to / SPACING) + 1, 0));
  }

  /** @type {(from: number, to: number) => Job[]} */
  jobsBetween(from, to) {
    const met = this.jobs.filter((job) => job.to > from && job.from < to);
    return met.map((job) => ({ ...job, from: Math.max(job.from, from), to: Math.min(job.to, to) }));
  }

  /** @type {(from: number, to: number) => number} */
  workBetween(from, to) {
    return lengthOfJobs(this.jobsBetween(from, to));
  }
}

/** @type {(jobs: Job[]) => number} */
export const lengthOfJobs = (jobs) => jobs.reduce((sum, job) => sum + job.to - job.from, 0);
