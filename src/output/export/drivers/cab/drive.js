// One drive along a route: where the truck is, whether it has strayed, what it has skipped, and what to say next.
import { Follower, TOP_METRES_PER_SECOND, Trail } from "./follower.js";
import { between } from "./geometry.js";
import { lengthOfJobs } from "./route.js";
import { lengthInWords, message } from "./words.js";

/** @typedef {import("./route.js").Job} Job */
/** @typedef {{ at: number, told: number, skipped: Job[], time: number }} Progress */

/** Any nearer, and the errors of a receiver and of the map would raise false alarms. */
const ASTRAY_METRES = 25;
const ASTRAY_FIXES = 3;
/** A depot's yard is not in the map. */
const YARD_METRES = 300;
/** A jump over less work than this is the noise of the fixes. */
const LEAST_SKIP_METRES = 80;
/** How far a truck must follow the route to be back on it: with nothing skipped, and otherwise. */
const REJOIN_METRES = [35, 400];
/** An instruction is spoken so long or so far before its place, whichever comes first. */
const CALL = { seconds: 7, metres: 50 };
/** After a long stretch, a warning comes before that. */
const WARNING = { seconds: 25, metres: 200 };

export class Drive {
  /**
   * @param {import("./route.js").Route} route
   * @param {(text: string, isUrgent?: boolean) => void} speak
   * @param {Progress} progress
   */
  constructor(route, speak, progress = { at: 0, told: 0, skipped: [], time: 0 }) {
    this.route = route;
    this.speak = speak;
    /** All that a reload must keep. `told` counts lines, and `time` is that of the last fix, in seconds. */
    this.progress = progress;
    this.follower = new Follower(route, progress.at);
    this.trail = new Trail();
    /** @type {Point | null} */
    this.place = null;
    this.speed = 0;
    this.strayFixes = 0;
    /** @type {"on" | "astray" | "in the yard" | "coming"} */
    this.state = "on";
    this.warned = -1;
    /** @type {number | null} The line that was stepped to by hand, until the truck moves. */
    this.heldLine = null;
  }

  /** The index of the line to show. */
  get next() {
    const ahead = this.route.lines.findIndex(({ at, isStop }) => at + (isStop ? ASTRAY_METRES : 0) > this.progress.at);
    return this.heldLine ?? (ahead < 0 ? this.route.lines.length - 1 : ahead);
  }

  get isFinished() {
    return this.progress.at > this.route.length - ASTRAY_METRES;
  }

  /**
   * @param {Point} place
   * @param {number} time in seconds
   */
  fix(place, time) {
    const LONGEST_GAP_SECONDS = 180;
    const seconds = this.progress.time ? Math.min(Math.max(time - this.progress.time, 0.1), LONGEST_GAP_SECONDS) : 1;
    [this.place, this.progress.time] = [place, time];
    this.trail.extend(place);
    if (this.state === "on") this.follow(place, seconds);
    else this.search(place);
    if (this.state === "on" && !this.strayFixes) this.announce();
  }

  /** @type {(place: Point, seconds: number) => void} */
  follow(place, seconds) {
    const [was, at] = [this.progress.at, this.follower.advance(place, seconds)];
    if (between(this.route.place(at), place) > ASTRAY_METRES) {
      if (++this.strayFixes >= ASTRAY_FIXES) this.stray(place);
      return;
    }
    const reach = TOP_METRES_PER_SECOND * (seconds + this.strayFixes);
    if (at - was > reach + LEAST_SKIP_METRES) this.skip(was, at);
    else this.speed += ((at - was) / seconds - this.speed) / 4;
    if (this.heldLine !== null && at > this.route.lines[this.heldLine].at + ASTRAY_METRES) this.heldLine = null;
    [this.progress.at, this.strayFixes] = [at, 0];
  }

  /** @param {Point} place */
  stray(place) {
    if (this.isInYard(place)) this.state = "in the yard";
    else if (this.heldLine !== null || !this.progress.told) this.state = "coming";
    else {
      this.state = "astray";
      this.speak(message("cab-off-route"), true);
    }
  }

  /** @param {Point} place */
  isInYard(place) {
    const { at } = this.progress;
    const stops = [0, ...this.route.lines.filter((line) => line.isStop).map((line) => line.at)];
    return stops.some((stop) => Math.abs(stop - at) < ASTRAY_METRES) && between(this.route.place(at), place) < YARD_METRES;
  }

  /** @param {Point} place */
  search(place) {
    const RUN_UP_METRES = 300;
    const { route, progress, trail } = this;
    // A truck that has been sent to load must not be found beyond the depot.
    const stop = route.lines.find((line) => line.isStop && line.at > progress.at + ASTRAY_METRES)?.at ?? route.length;
    /** @param {number} at */
    const skipsNothing = (at) =>
      at > progress.at - RUN_UP_METRES && at <= stop && route.workBetween(progress.at, at) < LEAST_SKIP_METRES;
    const near = trail.matches(route, place, REJOIN_METRES[0]).find(skipsNothing);
    const found = near ?? trail.matches(route, place, REJOIN_METRES[1]).find((at) => at > progress.at);
    if (found !== undefined) this.rejoin(found);
    else if (this.state === "in the yard") this.stray(place);
  }

  /** At the driver's word, the drive goes on at the next pass of where the truck is. */
  carryOn() {
    const { route, place } = this;
    if (!place) return;
    const passes = REJOIN_METRES.slice(0, 1).concat(0).map((metres) => this.trail.matches(route, place, metres));
    const found = passes.flat().find((at) => at > this.progress.at) ?? passes.flat()[0];
    if (found !== undefined) this.rejoin(found);
  }

  /** @param {number} at */
  rejoin(at) {
    const [was, wasAstray] = [this.progress.at, this.state === "astray"];
    this.moveTo(at);
    if (!this.skip(was, at) && wasAstray) this.speak(message("cab-on-route"), true);
  }

  /** @type {(from: number, to: number) => boolean} */
  skip(from, to) {
    const jobs = this.route.jobsBetween(from, to);
    this.progress.told = this.linesBefore(to);
    if (lengthOfJobs(jobs) < LEAST_SKIP_METRES) return false;
    this.progress.skipped.push(...jobs);
    this.speak(message("cab-skipped", lengthInWords(lengthOfJobs(jobs), "spoken")), true);
    return true;
  }

  /** @param {number} at */
  linesBefore(at) {
    return this.route.lines.filter((line) => line.at < at - ASTRAY_METRES).length;
  }

  /** @param {number} at */
  moveTo(at) {
    Object.assign(this.progress, { at, told: this.linesBefore(at) });
    this.follower = new Follower(this.route, at - (this.state === "on" ? 0 : ASTRAY_METRES));
    [this.state, this.strayFixes, this.heldLine] = ["on", 0, null];
  }

  /**
   * Starts in the middle, or steps by hand.
   * @param {number} index
   */
  goToLine(index) {
    const line = this.route.lines[index];
    if (!line) return;
    this.moveTo(line.at);
    [this.heldLine, this.progress.told] = [index, index + 1];
    this.speak([line.spoken, ...line.notes].join(". "), true);
  }

  /** What was skipped and has now been driven over is skipped no longer. */
  tickOff() {
    const { at, skipped } = this.progress;
    const left = skipped.map((job) => (Math.abs(job.from - at) < LEAST_SKIP_METRES ? { ...job, from: Math.max(job.from, at) } : job));
    this.progress.skipped = left.filter((job, i) => job.from === skipped[i].from || job.to - job.from > ASTRAY_METRES);
  }

  announce() {
    const { progress, route } = this;
    this.tickOff();
    /** @param {{ seconds: number, metres: number }} lead */
    const metres = (lead) => Math.max(lead.metres, lead.seconds * this.speed);
    for (let line; (line = route.lines[progress.told]); progress.told++) {
      const [ahead, before] = [line.at - progress.at, route.lines[progress.told - 1]];
      // The way out of a depot is no use before the truck is in it.
      if (ahead > (before?.isStop ? ASTRAY_METRES : metres(CALL))) {
        const isLong = line.at - (before?.at ?? 0) > 2 * metres(WARNING);
        if (isLong && ahead <= metres(WARNING) && this.warned !== progress.told) {
          this.warned = progress.told;
          this.speak(message("cab-ahead", lengthInWords(ahead, "spoken"), line.way));
        }
        return;
      }
      this.speak([line.spoken, ...line.notes].join(". "));
    }
  }
}
