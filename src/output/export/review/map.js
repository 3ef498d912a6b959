// Draws a storm on the review's map, and says when a road was passed.
import { CanvasMap, FAINT, INK, byId, decode, showLegend } from "../canvas_map/canvas_map.js";

/**
 * A stretch is its line, its title and its heading among the texts, whether it needs a pass, whether it was late, and its
 * passings. A passing is a truck, a minute and a status. `hours` are the minutes at which they end.
 * @type {{
 *   grid: import("../canvas_map/canvas_map.js").Grid, stretches: [number[], number, number, boolean, boolean, number[][]][],
 *   texts: string[], clocks: Record<number, string>, hours: number[], trucks: string[],
 *   statuses: [string, string][], late: [string, string],
 * }}
 */
const data = JSON.parse(byId("map-data").textContent ?? "");
const MISSED = data.statuses.length - 1;
const stretches = data.stretches.map(([line, title, heading, isNeeded, isLate, passings]) => ({
  ...decode(line),
  title: data.texts[title],
  heading: data.texts[heading],
  isNeeded,
  isLate,
  passings,
}));
/** @type {typeof stretches} */
let chosen = [];

/** @type {CanvasMap} */
const map = new CanvasMap(data.grid, {
  draw,
  tipAt: (pixel) => map.under(stretches, pixel)[0]?.shape.title,
  click: (pixel) => {
    // The two directions of a road lie on one line.
    const near = map.under(stretches, pixel);
    choose(near.filter(({ distance }) => distance < near[0].distance + 1).slice(0, 2).map(({ shape }) => shape));
  },
  clear: () => choose([]),
});

function draw() {
  const [vehicle, onlyLate] = [byId("vehicle").value, byId("only-late").checked];
  const hour = Number(byId("hour").value);
  const until = hour < data.hours.length ? data.hours[hour - 1] : Infinity;
  byId("until").value = data.clocks[data.hours[hour - 1]];
  const aside = map.metresPerPixel < 5 ? 2.5 : 0;
  const width = map.metresPerPixel > 60 ? 1.3 : 2.2;
  /** @type {(typeof stretches)[]} */
  const byStatus = data.statuses.map(() => []);
  for (const stretch of map.inView(stretches)) {
    const counted = stretch.passings.filter(([truck, minute]) => minute < until && (!vehicle || truck === Number(vehicle)));
    const status = counted.reduce((best, [, , own]) => Math.min(best, own), MISSED);
    if (stretch.isNeeded || status < MISSED) byStatus[status].push(stretch);
  }
  map.stroke(chosen, INK, 12);
  // What one truck did not drive, or no truck yet, has not been missed.
  const isWhole = !vehicle && until === Infinity;
  if (!isWhole || onlyLate) map.stroke(byStatus.flat(), FAINT, width, { aside });
  if (onlyLate) map.stroke(stretches.filter((stretch) => stretch.isLate && stretch.isNeeded), data.late[1], width, { aside });
  else byStatus.slice(0, isWhole ? MISSED + 1 : MISSED).forEach((own, status) => map.stroke(own, data.statuses[status][1], width, { aside }));
  showLegend(onlyLate ? [data.late] : data.statuses);
}

/** @param {typeof stretches} both */
function choose(both) {
  chosen = both;
  const [name, facts] = Array.from(byId("chosen").children);
  byId("chosen").hidden = !both.length;
  name.textContent = both[0]?.title ?? "";
  const accounts = both.map(({ heading, passings }) => {
    const lines = passings.map(([truck, minute, status]) => `${data.clocks[minute]} ${data.trucks[truck]}: ${data.statuses[status][0]}`);
    return [heading, ...(lines.length ? lines : [data.statuses[MISSED][0]])].join("\n");
  });
  facts.textContent = accounts.join("\n\n");
  map.redraw();
}

for (const control of ["vehicle", "hour", "only-late"]) byId(control).addEventListener("input", () => map.redraw());
document.addEventListener("click", ({ target }) => {
  const listed = target instanceof Element && target.closest("[data-stretches]")?.getAttribute("data-stretches");
  if (!listed) return;
  choose([]);
  chosen = listed.split(" ").map((index) => stretches[Number(index)]);
  map.fitShapes(chosen);
});
