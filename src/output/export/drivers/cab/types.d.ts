// What the program writes for the cab's scripts.

/** Metres east and north of where the route begins. */
type Point = [number, number];

interface Choice {
  name: string;
  about: string;
  file: string;
  version: string;
}

interface Line {
  /** The index of the step at whose start it is carried out. */
  step: number;
  time: string;
  /** It is in a depot. */
  isStop: boolean;
  arrow: string;
  way: string;
  work: string | null;
  cue: string | null;
  notes: string[];
  spoken: string;
}

interface RouteData {
  /** The vehicle's name as a spreadsheet's cell may hold it. */
  logName: string;
  facts: string;
  notices: string[];
  /** For each step, twice the number of its road, and one more against the road's own direction. */
  arcs: number[];
  /** The steps are the first, and the one after the last. */
  jobs: { steps: [number, number]; verb: string; road: string }[];
  lines: Line[];
}

interface Words {
  messages: Record<string, string>;
  /** A short length is rounded to `step` of these, and from `most` on it is a long one. */
  shortUnit: { metres: number; step: number; most: number };
  longUnitMetres: number;
  decimalMark: string;
  /** For a short length and for a long one. */
  written: [string, string];
  spoken: [string, string];
}

interface Window {
  plowplanPage: { choices: Choice[]; words: Words };
  /**
   * Each road has its two vertices, then 1 if it is open in its own direction plus 2 if in the other, and then the step
   * to each of its points in longitude and latitude, in units of 0.00001°.
   */
  plowplanRoads: { roads: number[][] };
  plowplanRoute: RouteData;
}
