// Draws a plan on the report's map.
import { CanvasMap, FAINT, INK, byId, decode, showLegend } from "../canvas_map/canvas_map.js";

/** @typedef {import("../canvas_map/canvas_map.js").Spot} Spot */
/** @typedef {{ name: string, colour: string, roads: number[] }} Group */
/** @typedef {{ name: string, colour: string, heart: Spot, facts: string, stem: string, treated: number[], deadhead: number[] }} Vehicle */

/**
 * `map.rs` describes the fields.
 * @type {{
 *   grid: import("../canvas_map/canvas_map.js").Grid, unservedColour: string, words: Record<string, string>,
 *   lines: number[][], roadTitles: number[], titles: string[], priorities: Group[], methods: Group[],
 *   unserved: [number, string][], changed: number[][], depots: [string, Spot][], vehicles: Vehicle[],
 * }}
 */
const data = JSON.parse(byId("map-data").textContent ?? "");
const CHANGED = "#f07c12";
const FEW_ROADS = 20;

const roads = data.lines.map((line, id) => ({
  ...decode(line),
  title: data.titles[data.roadTitles[id]],
  /** @type {string[]} */ duty: [],
  /** @type {Vehicle[]} */ vehicles: [],
  reason: "",
}));
const changed = data.changed.map(decode);
/** @param {number[]} lanes */
const roadsOf = (lanes) => [...new Set(lanes.map((lane) => roads[lane >> 1]))];
const unserved = data.unserved.map(([id, reason]) => Object.assign(roads[id], { reason }));
for (const group of [...data.priorities, ...data.methods]) for (const id of group.roads) roads[id].duty.push(group.name);
for (const vehicle of data.vehicles) for (const road of roadsOf(vehicle.treated)) road.vehicles.push(vehicle);
const maintained = roads.filter((road) => road.duty.length);
/** @type {Record<string, Group[]>} */
const colourings = {
  priorities: data.priorities,
  methods: data.methods,
  vehicles: data.vehicles.map((vehicle) => ({ ...vehicle, roads: [...new Set(vehicle.treated.map((lane) => lane >> 1))] })),
};

/** @type {Vehicle | undefined} */
let chosen;
/** @type {CanvasMap} */
const map = new CanvasMap(data.grid, {
  draw,
  tipAt: (pixel) => {
    const road = map.under(maintained, pixel)[0]?.shape;
    return road && [road.title, road.duty.join(" · "), road.reason || road.vehicles.map(({ name }) => name).join(", ")].join("\n");
  },
  click: (pixel) => {
    const vehicle = map.under(maintained, pixel)[0]?.shape.vehicles[0];
    if (vehicle && vehicle !== chosen) choose(vehicle);
  },
  clear: () => choose(),
});

/**
 * Arrowheads on the kerb side, at even intervals along lanes in driving order.
 * @param {number[]} lanes
 * @param {string} colour
 */
function arrows(lanes, colour) {
  const [{ pen }, interval, head] = [map, 110, new Path2D("M5 0L-4 4L-2 0L-4 -4Z")];
  const shown = new Set(map.inView(roadsOf(lanes)));
  pen.fillStyle = colour;
  let ahead = interval / 2;
  for (const lane of new Set(lanes.filter((lane) => shown.has(roads[lane >> 1])))) {
    const points = roads[lane >> 1].points.map((point) => map.toScreen(point));
    if (lane & 1) points.reverse();
    points.slice(1).forEach(([toX, toY], i) => {
      const [x, y] = points[i];
      const length = Math.hypot(toX - x, toY - y);
      for (; ahead < length; ahead += interval) {
        pen.save();
        pen.translate(x, y);
        pen.rotate(Math.atan2(toY - y, toX - x));
        pen.translate(ahead, 7 * data.grid.kerbSide);
        pen.fill(head);
        pen.restore();
      }
      ahead -= length;
    });
  }
}

function draw() {
  const [{ metresPerPixel, pen }, colouring] = [map, byId("colouring").value];
  const width = metresPerPixel > 250 ? 1.2 : metresPerPixel > 8 ? 2.2 : 3.2;
  const inColour = !chosen && colouring !== "changed";
  map.stroke(inColour ? roads.filter((road) => !road.duty.length) : roads, FAINT, width / 2);
  for (const group of inColour ? [...colourings[colouring]].reverse() : []) {
    map.stroke(group.roads.map((id) => roads[id]), group.colour, width);
  }
  if (!inColour && !chosen) map.stroke(changed, CHANGED, 5);
  // A few unserved roads are drawn so that they are found, and many so that the routes still show.
  const areFew = unserved.length <= FEW_ROADS && !chosen;
  if (inColour && colouring !== "vehicles") map.stroke(unserved, "#fff", width + 0.5);
  map.stroke(unserved, data.unservedColour, areFew ? 5 : width / 2);
  if (chosen) {
    map.stroke(roadsOf(chosen.deadhead), INK, 1.6, { dashes: [5, 4] });
    map.stroke(roadsOf(chosen.treated), chosen.colour, 4);
    arrows(chosen.deadhead, INK);
    arrows(chosen.treated, chosen.colour);
  }

  const side = metresPerPixel > 250 ? 6 : 11;
  for (const [x, y] of data.depots.map(([, place]) => map.toScreen(place))) {
    Object.assign(pen, { fillStyle: INK, strokeStyle: "#fff", lineWidth: 3 });
    pen.strokeRect(x - side / 2, y - side / 2, side, side);
    pen.fillRect(x - side / 2, y - side / 2, side, side);
    map.taken.push([x - 4, y - 4, x + 4, y + 4]);
  }
  if (metresPerPixel > 250) return;
  for (const [name, [x, y]] of data.depots) map.label(name, map.toScreen([x, y - 16 / map.view.scale]), INK, 13);
  if (inColour && colouring === "vehicles") {
    for (const { name, heart, colour } of data.vehicles) map.label(name, map.toScreen(heart), colour, 11);
  }
}

/** @param {Vehicle} [vehicle] */
function choose(vehicle) {
  const [colouring, index] = [byId("colouring").value, vehicle ? String(data.vehicles.indexOf(vehicle)) : ""];
  chosen = vehicle;
  byId("vehicle").value = index;
  byId("chosen").hidden = !vehicle;
  document.querySelector("tr.chosen")?.classList.remove("chosen");
  /** @type {[string, string | null][]} */
  const legend = [];
  if (vehicle) {
    const [name, facts, sheet, track] = Array.from(byId("chosen").children);
    name.textContent = vehicle.name;
    facts.textContent = vehicle.facts;
    sheet.setAttribute("href", `${vehicle.stem}.html`);
    track.setAttribute("href", `${vehicle.stem}.gpx`);
    document.querySelector(`tr[data-vehicle="${index}"]`)?.classList.add("chosen");
    map.fitShapes(roadsOf([...vehicle.treated, ...vehicle.deadhead]));
    legend.push([data.words.treating, vehicle.colour], [data.words.deadhead, null]);
  } else if (colouring === "changed") legend.push([data.words["changed-hands"], CHANGED]);
  else if (colouring !== "vehicles") for (const { name, colour } of colourings[colouring]) legend.push([name, colour]);
  if (unserved.length) legend.push([data.words.unserved, data.unservedColour]);
  showLegend(legend);
  map.redraw();
}

byId("vehicle").addEventListener("change", () => {
  choose(data.vehicles[parseInt(byId("vehicle").value)]);
  if (!chosen) map.fitAll();
});
byId("colouring").addEventListener("change", () => choose());
document.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element) || target.closest(".files")) return;
  const [row, listed] = ["data-vehicle", "data-roads"].map((name) => target.closest(`[${name}]`)?.getAttribute(name));
  if (row) choose(data.vehicles[Number(row)]);
  if (listed) {
    choose();
    map.fitShapes(listed.split(" ").map((id) => roads[Number(id)]));
  }
});
choose();
