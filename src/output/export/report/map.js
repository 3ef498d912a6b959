// Draws the report's map on a canvas. Names reach the page only as text, never as markup.
"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("map-data").textContent);
const canvas = byId("map");
const pen = canvas.getContext("2d");
const INK = "#1b2630";
const FAINT = "#d3dae0";
const CHANGED = "#f07c12";
const FEW_ROADS = 20;

function decode(steps) {
  const points = [];
  for (let i = 0, x = 0, y = 0; i < steps.length; i += 2) points.push([(x += steps[i]), (y += steps[i + 1])]);
  return { points, box: boxAround(points) };
}

function boxAround(points) {
  const { min, max } = Math;
  const grow = ([left, top, right, bottom], [x, y]) => [min(left, x), min(top, y), max(right, x), max(bottom, y)];
  return points.reduce(grow, [Infinity, Infinity, -Infinity, -Infinity]);
}

const roads = data.lines.map((line, id) => ({ ...decode(line), title: data.titles[data.roadTitles[id]], vehicles: [] }));
const changed = data.changed.map(decode);
const roadsOf = (lanes) => [...new Set(lanes.map((lane) => roads[lane >> 1]))];
const unserved = data.unserved.map(([id, reason]) => Object.assign(roads[id], { reason }));
for (const [kind, classes] of [["priority", data.priorities], ["method", data.methods]]) {
  for (const group of classes) group.roads = group.roads.map((id) => Object.assign(roads[id], { [kind]: group.name }));
}
for (const vehicle of data.vehicles) {
  vehicle.roads = roadsOf(vehicle.treated);
  for (const road of vehicle.roads) road.vehicles.push(vehicle);
}

// The view: the point in the middle of the canvas, and pixels for each unit of the data.
const view = { x: 0, y: 0, scale: 1, width: 0, height: 0 };
let chosen = null;
let pendingFrame = 0;

const toScreen = ([x, y]) => [(x - view.x) * view.scale + view.width / 2, (y - view.y) * view.scale + view.height / 2];
const toData = ([x, y]) => [(x - view.width / 2) / view.scale + view.x, (y - view.height / 2) / view.scale + view.y];
const overlap = (a, b) => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
const inView = () => [...toData([-10, -10]), ...toData([view.width + 10, view.height + 10])];

function redraw() {
  pendingFrame ||= requestAnimationFrame(draw);
}

function fit([left, top, right, bottom]) {
  const scale = Math.min(view.width / (right - left), view.height / (bottom - top), 1);
  Object.assign(view, { x: (left + right) / 2, y: (top + bottom) / 2, scale });
  redraw();
}

function fitRoads(shown) {
  fit(boxAround(shown.flatMap(({ box }) => [box.slice(0, 2), box.slice(2)])));
  view.scale *= 0.88;
}

const fitAll = () => fit([0, 0, ...data.size]);

function zoom(factor, about = [view.width / 2, view.height / 2]) {
  const before = toData(about);
  view.scale = Math.min(Math.max(view.scale * factor, 100 / Math.max(...data.size)), 4);
  const after = toData(about);
  view.x += before[0] - after[0];
  view.y += before[1] - after[1];
  redraw();
}

function pan(right, down) {
  view.x -= right / view.scale;
  view.y -= down / view.scale;
  redraw();
}

function stroke(lines, colour, width, dashes = []) {
  const shown = inView();
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineCap: dashes.length ? "butt" : "round", lineJoin: "round" });
  pen.setLineDash(dashes);
  for (const { points, box } of lines) {
    if (!overlap(box, shown)) continue;
    // A path for each line: one path of thousands of lines is many times slower to rasterise.
    pen.beginPath();
    let last = [Infinity, Infinity];
    points.forEach((point, i) => {
      const at = toScreen(point);
      const moved = Math.abs(at[0] - last[0]) + Math.abs(at[1] - last[1]) > 1.5;
      if (moved || i === points.length - 1) pen.lineTo(...(last = at));
    });
    pen.stroke();
  }
  pen.setLineDash([]);
}

// Arrowheads on the kerb side, at even intervals along lanes in driving order.
function arrows(lanes, colour) {
  const [interval, head] = [110, new Path2D("M5 0L-4 4L-2 0L-4 -4Z")];
  const shown = inView();
  pen.fillStyle = colour;
  let ahead = interval / 2;
  for (const lane of new Set(lanes)) {
    const road = roads[lane >> 1];
    if (!overlap(road.box, shown)) continue;
    const points = road.points.map(toScreen);
    if (lane & 1) points.reverse();
    points.slice(1).forEach(([toX, toY], i) => {
      const [x, y] = points[i];
      const length = Math.hypot(toX - x, toY - y);
      for (; ahead < length; ahead += interval) {
        pen.save();
        pen.translate(x, y);
        pen.rotate(Math.atan2(toY - y, toX - x));
        pen.translate(ahead, 7 * data.kerbSide);
        pen.fill(head);
        pen.restore();
      }
      ahead -= length;
    });
  }
}

// Writes a label unless it would cover one in `taken`.
function label(text, [x, y], colour, size, taken) {
  if (x < 0 || y < 0 || x > view.width || y > view.height) return;
  const reach = 0.36 * size * text.length + 4;
  const box = [x - reach, y - size * 0.8, x + reach, y + size * 0.8];
  if (taken.some((other) => overlap(box, other))) return;
  taken.push(box);
  Object.assign(pen, { font: `600 ${size}px system-ui, sans-serif`, textAlign: "center", textBaseline: "middle" });
  Object.assign(pen, { strokeStyle: "#fff", lineWidth: 4, fillStyle: colour });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}

function drawScaleBar(taken) {
  const metresPerPixel = data.metresPerUnit / view.scale;
  const [metres, words] = data.scaleBars.findLast(([length]) => length <= 120 * metresPerPixel) ?? data.scaleBars[0];
  const width = metres / metresPerPixel;
  pen.fillStyle = INK;
  pen.fillRect(14, view.height - 14, width, 2);
  label(words, [14 + width / 2, view.height - 25], INK, 11, taken);
}

function draw() {
  pendingFrame = 0;
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, view.width, view.height);
  const colouring = byId("colouring").value;
  const metresPerPixel = data.metresPerUnit / view.scale;
  const width = metresPerPixel > 250 ? 1.2 : metresPerPixel > 8 ? 2.2 : 3.2;
  const inColour = !chosen && colouring !== "changed";
  stroke(inColour ? roads.filter((road) => road.priority === undefined) : roads, FAINT, width / 2);
  if (inColour) for (const group of [...data[colouring]].reverse()) stroke(group.roads, group.colour, width);
  else if (!chosen) stroke(changed, CHANGED, 5);
  // A few unserved roads are drawn so that they are found, and many so that the routes still show.
  const areFew = unserved.length <= FEW_ROADS && !chosen;
  if (inColour && colouring !== "vehicles") stroke(unserved, "#fff", width + 0.5);
  stroke(unserved, data.unservedColour, areFew ? 5 : width / 2);
  if (chosen) {
    stroke(roadsOf(chosen.deadhead), INK, 1.6, [5, 4]);
    stroke(chosen.roads, chosen.colour, 4);
    arrows(chosen.deadhead, INK);
    arrows(chosen.treated, chosen.colour);
  }

  const taken = [];
  drawScaleBar(taken);
  const side = metresPerPixel > 250 ? 6 : 11;
  for (const [, place] of data.depots) {
    const [x, y] = toScreen(place);
    Object.assign(pen, { fillStyle: INK, strokeStyle: "#fff", lineWidth: 3 });
    pen.strokeRect(x - side / 2, y - side / 2, side, side);
    pen.fillRect(x - side / 2, y - side / 2, side, side);
    taken.push([x - 4, y - 4, x + 4, y + 4]);
  }
  if (metresPerPixel > 250) return;
  for (const [name, place] of data.depots) label(name, toScreen([place[0], place[1] - 16 / view.scale]), INK, 13, taken);
  if (inColour && colouring === "vehicles") {
    for (const { name, heart, colour } of data.vehicles) label(name, toScreen(heart), colour, 11, taken);
  }
}

function showLegend() {
  const colouring = byId("colouring").value;
  const entries = [];
  if (chosen) entries.push([data.words.treating, chosen.colour], [data.words.deadhead, null]);
  else if (colouring === "changed") entries.push([data.words["changed-hands"], CHANGED]);
  else if (colouring !== "vehicles") entries.push(...data[colouring].map(({ name, colour }) => [name, colour]));
  if (unserved.length) entries.push([data.words.unserved, data.unservedColour]);
  const entry = ([name, colour]) => {
    const [span, swatch] = ["span", "i"].map((tag) => document.createElement(tag));
    swatch.className = colour ? "swatch" : "swatch dashed";
    swatch.style.background = colour;
    span.append(swatch, name);
    return span;
  };
  byId("legend").replaceChildren(...entries.map(entry));
}

function choose(vehicle) {
  chosen = vehicle ?? null;
  const index = data.vehicles.indexOf(chosen);
  byId("vehicle").value = chosen ? index : "";
  byId("chosen").hidden = !chosen;
  document.querySelector("tr.chosen")?.classList.remove("chosen");
  if (chosen) {
    const [name, facts, sheet, track] = byId("chosen").children;
    name.textContent = chosen.name;
    facts.textContent = chosen.facts;
    sheet.href = `${chosen.stem}.html`;
    track.href = `${chosen.stem}.gpx`;
    document.querySelector(`tr[data-vehicle="${index}"]`).classList.add("chosen");
    fitRoads(roadsOf([...chosen.treated, ...chosen.deadhead]));
  }
  showLegend();
  redraw();
}

function maintainedRoadAt(pixel) {
  const [x, y] = toData(pixel);
  let reach = 7 / view.scale;
  let nearest = null;
  const around = [x - reach, y - reach, x + reach, y + reach];
  for (const road of roads) {
    if (road.priority === undefined || !overlap(road.box, around)) continue;
    road.points.slice(1).forEach(([toX, toY], i) => {
      const [fromX, fromY] = road.points[i];
      const [dx, dy] = [toX - fromX, toY - fromY];
      const along = Math.min(Math.max(((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy || 1), 0), 1);
      const distance = Math.hypot(fromX + along * dx - x, fromY + along * dy - y);
      if (distance < reach) [reach, nearest] = [distance, road];
    });
  }
  return nearest;
}

function showTip(pixel) {
  const [road, tip] = [maintainedRoadAt(pixel), byId("tip")];
  tip.hidden = !road;
  if (!road) return;
  const service = road.reason ?? road.vehicles.map(({ name }) => name).join(", ");
  tip.textContent = `${road.title}\n${road.priority} · ${road.method}\n${service}`;
  tip.style.left = `${Math.min(pixel[0] + 14, view.width - tip.offsetWidth - 4)}px`;
  tip.style.top = `${Math.min(pixel[1] + 14, view.height - tip.offsetHeight - 4)}px`;
}

const pixelOf = (event) => [event.offsetX, event.offsetY];
let drag = null;
canvas.addEventListener("pointerdown", (event) => {
  canvas.setPointerCapture(event.pointerId);
  drag = { pointer: event.pointerId, last: pixelOf(event), distance: 0 };
});
canvas.addEventListener("pointermove", (event) => {
  if (!drag) return showTip(pixelOf(event));
  if (drag.pointer !== event.pointerId) return;
  const [right, down] = [event.offsetX - drag.last[0], event.offsetY - drag.last[1]];
  Object.assign(drag, { last: pixelOf(event), distance: drag.distance + Math.hypot(right, down) });
  byId("tip").hidden = true;
  pan(right, down);
});
canvas.addEventListener("pointerup", (event) => {
  const vehicle = drag?.distance < 4 && maintainedRoadAt(pixelOf(event))?.vehicles[0];
  if (vehicle && vehicle !== chosen) choose(vehicle);
  drag = null;
});
canvas.addEventListener("pointercancel", () => (drag = null));
canvas.addEventListener("pointerleave", () => (byId("tip").hidden = true));
canvas.addEventListener("dblclick", (event) => zoom(2, pixelOf(event)));
canvas.addEventListener("wheel", (event) => {
  // A plain wheel scrolls the page, until the reader has clicked into the map.
  if (!event.ctrlKey && !event.metaKey && document.activeElement !== canvas) return;
  event.preventDefault();
  zoom(2 ** -Math.min(Math.max(event.deltaY / 100, -0.5), 0.5), pixelOf(event));
}, { passive: false });
canvas.addEventListener("keydown", (event) => {
  const step = { ArrowLeft: [80, 0], ArrowRight: [-80, 0], ArrowUp: [0, 80], ArrowDown: [0, -80] }[event.key];
  const factor = { "+": 2, "=": 2, "-": 0.5 }[event.key];
  if (step) pan(...step);
  else if (factor) zoom(factor);
  else if (event.key === "Escape") choose(null);
  else return;
  event.preventDefault();
});

byId("zoom-in").addEventListener("click", () => zoom(2));
byId("zoom-out").addEventListener("click", () => zoom(0.5));
byId("zoom-all").addEventListener("click", () => {
  choose(null);
  fitAll();
});
byId("vehicle").addEventListener("change", (event) => {
  choose(data.vehicles[event.target.value]);
  if (!chosen) fitAll();
});
byId("colouring").addEventListener("change", () => choose(null));
document.addEventListener("click", ({ target }) => {
  const [row, listed] = [target.closest("[data-vehicle]"), target.closest("[data-roads]")];
  if (row && !target.closest(".files")) choose(data.vehicles[row.dataset.vehicle]);
  if (listed) {
    choose(null);
    fitRoads(listed.dataset.roads.split(" ").map((id) => roads[id]));
  }
});

new ResizeObserver(() => {
  const first = !view.width;
  Object.assign(view, { width: canvas.clientWidth, height: canvas.clientHeight });
  Object.assign(canvas, { width: view.width * devicePixelRatio, height: view.height * devicePixelRatio });
  if (first) fitAll();
  draw();
}).observe(canvas);
showLegend();
