// A map on a canvas that pans and zooms. Names reach the page only as text, never as markup.

/** @typedef {[number, number]} Spot */
/** @typedef {{ points: Spot[], box: number[] }} Shape */
/** @typedef {{ metresPerUnit: number, size: Spot, kerbSide: number, scaleBars: [number, string][] }} Grid */

export const INK = "#1b2630";
export const FAINT = "#d3dae0";

/** @param {string} id */
export const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @param {number[]} steps */
export function decode(steps) {
  /** @type {Spot[]} */
  const points = [];
  for (let i = 0, x = 0, y = 0; i < steps.length; i += 2) points.push([(x += steps[i]), (y += steps[i + 1])]);
  return { points, box: boxAround(points) };
}

/** @param {number[][]} points */
function boxAround(points) {
  const { min, max } = Math;
  return points.reduce(
    ([left, top, right, bottom], [x, y]) => [min(left, x), min(top, y), max(right, x), max(bottom, y)],
    [Infinity, Infinity, -Infinity, -Infinity],
  );
}

/** @type {(a: number[], b: number[]) => boolean} */
const overlap = (a, b) => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

/** @param {[string, string | null][]} entries each name with its colour, or with none for dashes */
export function showLegend(entries) {
  const spans = entries.map(([name, colour]) => {
    const [span, swatch] = ["span", "i"].map((tag) => document.createElement(tag));
    swatch.className = colour ? "swatch" : "swatch dashed";
    swatch.style.background = colour ?? "";
    span.append(swatch, name);
    return span;
  });
  byId("legend").replaceChildren(...spans);
}

export class CanvasMap {
  /**
   * @param {Grid} grid
   * @param {{ draw: () => void, tipAt: (pixel: Spot) => string | undefined, click: (pixel: Spot) => void, clear: () => void }} page
   */
  constructor(grid, page) {
    this.grid = grid;
    this.page = page;
    this.canvas = /** @type {HTMLCanvasElement} */ (document.getElementById("map"));
    this.pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    /** The point in the middle of the canvas, and pixels for each unit of the grid. */
    this.view = { x: 0, y: 0, scale: 1, width: 0, height: 0 };
    this.pendingFrame = 0;
    /** @type {number[][]} The boxes that labels must keep clear of. */
    this.taken = [];
    this.listenToPointer();
    this.listenToKeys();
    new ResizeObserver(() => {
      const { canvas, view } = this;
      const isFirst = !view.width;
      Object.assign(view, { width: canvas.clientWidth, height: canvas.clientHeight });
      Object.assign(canvas, { width: view.width * devicePixelRatio, height: view.height * devicePixelRatio });
      if (isFirst) this.fitAll();
      this.draw();
    }).observe(this.canvas);
  }

  get metresPerPixel() {
    return this.grid.metresPerUnit / this.view.scale;
  }

  /** @type {(spot: Spot) => Spot} */
  toScreen([x, y]) {
    const { view } = this;
    return [(x - view.x) * view.scale + view.width / 2, (y - view.y) * view.scale + view.height / 2];
  }

  /** @type {(pixel: Spot) => Spot} */
  toGrid([x, y]) {
    const { view } = this;
    return [(x - view.width / 2) / view.scale + view.x, (y - view.height / 2) / view.scale + view.y];
  }

  /** @type {<T extends Shape>(shapes: T[]) => T[]} */
  inView(shapes) {
    const shown = [...this.toGrid([-10, -10]), ...this.toGrid([this.view.width + 10, this.view.height + 10])];
    return shapes.filter(({ box }) => overlap(box, shown));
  }

  redraw() {
    this.pendingFrame ||= requestAnimationFrame(() => this.draw());
  }

  draw() {
    const { pen, view, grid, metresPerPixel } = this;
    const [metres, words] = grid.scaleBars.filter(([length]) => length <= 120 * metresPerPixel).pop() ?? grid.scaleBars[0];
    const width = metres / metresPerPixel;
    this.pendingFrame = 0;
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, view.width, view.height);
    this.taken = [[0, view.height - 35, width + 30, view.height]];
    this.page.draw();
    this.taken = [];
    pen.fillStyle = INK;
    pen.fillRect(14, view.height - 14, width, 2);
    this.label(words, [14 + width / 2, view.height - 25], INK, 11);
  }

  /** @param {number[]} box */
  fit([left, top, right, bottom]) {
    const scale = Math.min(this.view.width / (right - left), this.view.height / (bottom - top), 1);
    Object.assign(this.view, { x: (left + right) / 2, y: (top + bottom) / 2, scale });
    this.redraw();
  }

  /** @param {Shape[]} shapes */
  fitShapes(shapes) {
    this.fit(boxAround(shapes.flatMap(({ box }) => [box.slice(0, 2), box.slice(2)])));
    this.view.scale *= 0.88;
  }

  fitAll() {
    this.fit([0, 0, ...this.grid.size]);
  }

  /**
   * @param {number} factor
   * @param {Spot} about
   */
  zoom(factor, about = [this.view.width / 2, this.view.height / 2]) {
    const [{ view }, before] = [this, this.toGrid(about)];
    view.scale = Math.min(Math.max(view.scale * factor, 100 / Math.max(...this.grid.size)), 4);
    const after = this.toGrid(about);
    this.pan((after[0] - before[0]) * view.scale, (after[1] - before[1]) * view.scale);
  }

  /** @type {(right: number, down: number) => void} */
  pan(right, down) {
    this.view.x -= right / this.view.scale;
    this.view.y -= down / this.view.scale;
    this.redraw();
  }

  /**
   * @param {Shape[]} shapes
   * @param {string} colour
   * @param {number} width
   * @param {{ dashes?: number[], aside?: number }} style `aside` is the pixels towards the kerb
   */
  stroke(shapes, colour, width, { dashes = [], aside = 0 } = {}) {
    const { pen } = this;
    Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineCap: dashes.length ? "butt" : "round", lineJoin: "round" });
    pen.setLineDash(dashes);
    for (const { points } of this.inView(shapes)) {
      // A path for each line: one path of thousands of lines is many times slower to rasterise.
      pen.beginPath();
      let last = [Infinity, Infinity];
      points.forEach((point, i) => {
        const [x, y] = this.toScreen(point);
        if (Math.abs(x - last[0]) + Math.abs(y - last[1]) <= 1.5 && i < points.length - 1) return;
        const [from, to] = [points[i - 1] ?? point, points[i + 1] ?? point];
        const shift = aside && (aside * this.grid.kerbSide) / (Math.hypot(to[0] - from[0], to[1] - from[1]) || 1);
        pen.lineTo(x - shift * (to[1] - from[1]), y + shift * (to[0] - from[0]));
        last = [x, y];
      });
      pen.stroke();
    }
    pen.setLineDash([]);
  }

  /**
   * Writes a label unless it would cover another.
   * @type {(text: string, pixel: Spot, colour: string, size: number) => void}
   */
  label(text, [x, y], colour, size) {
    const { pen, view } = this;
    const reach = 0.36 * size * text.length + 4;
    const box = [x - reach, y - size * 0.8, x + reach, y + size * 0.8];
    if (x < 0 || y < 0 || x > view.width || y > view.height || this.taken.some((other) => overlap(box, other))) return;
    this.taken.push(box);
    Object.assign(pen, { font: `600 ${size}px system-ui, sans-serif`, textAlign: "center", textBaseline: "middle" });
    Object.assign(pen, { strokeStyle: "#fff", lineWidth: 4, fillStyle: colour });
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
  }

  /**
   * The shapes that pass under the pointer, the nearest first.
   * @type {<T extends Shape>(shapes: T[], pixel: Spot) => { shape: T, distance: number }[]}
   */
  under(shapes, pixel) {
    const [[x, y], reach] = [this.toGrid(pixel), 7 / this.view.scale];
    const near = shapes.filter(({ box }) => overlap(box, [x - reach, y - reach, x + reach, y + reach])).map((shape) => {
      const distances = shape.points.slice(1).map(([toX, toY], i) => {
        const [fromX, fromY] = shape.points[i];
        const [dx, dy] = [toX - fromX, toY - fromY];
        const along = Math.min(Math.max(((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy || 1), 0), 1);
        return Math.hypot(fromX + along * dx - x, fromY + along * dy - y);
      });
      return { shape, distance: Math.min(...distances) };
    });
    return near.filter(({ distance }) => distance < reach).sort((a, b) => a.distance - b.distance);
  }

  /** @param {Spot} pixel */
  showTip(pixel) {
    const [text, tip] = [this.page.tipAt(pixel), byId("tip")];
    Object.assign(tip, { hidden: !text, textContent: text });
    tip.style.left = `${Math.min(pixel[0] + 14, this.view.width - tip.offsetWidth - 4)}px`;
    tip.style.top = `${Math.min(pixel[1] + 14, this.view.height - tip.offsetHeight - 4)}px`;
  }

  listenToPointer() {
    const { canvas } = this;
    /** @type {(event: MouseEvent) => Spot} */
    const pixelOf = (event) => [event.offsetX, event.offsetY];
    /** @type {{ pointer: number, last: Spot, distance: number } | null} */
    let drag = null;
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      drag = { pointer: event.pointerId, last: pixelOf(event), distance: 0 };
    });
    canvas.addEventListener("pointermove", (event) => {
      if (!drag) return this.showTip(pixelOf(event));
      if (drag.pointer !== event.pointerId) return;
      const [right, down] = [event.offsetX - drag.last[0], event.offsetY - drag.last[1]];
      Object.assign(drag, { last: pixelOf(event), distance: drag.distance + Math.hypot(right, down) });
      byId("tip").hidden = true;
      this.pan(right, down);
    });
    canvas.addEventListener("pointerup", (event) => {
      if (drag && drag.distance < 4) this.page.click(pixelOf(event));
      drag = null;
    });
    canvas.addEventListener("pointercancel", () => (drag = null));
    canvas.addEventListener("pointerleave", () => (byId("tip").hidden = true));
    canvas.addEventListener("dblclick", (event) => this.zoom(2, pixelOf(event)));
    /** @param {WheelEvent} event */
    const turnWheel = (event) => {
      // A plain wheel scrolls the page, until the reader has clicked into the map.
      if (!event.ctrlKey && !event.metaKey && document.activeElement !== canvas) return;
      event.preventDefault();
      this.zoom(2 ** -Math.min(Math.max(event.deltaY / 100, -0.5), 0.5), pixelOf(event));
    };
    canvas.addEventListener("wheel", turnWheel, { passive: false });
  }

  listenToKeys() {
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowLeft: () => this.pan(80, 0),
      ArrowRight: () => this.pan(-80, 0),
      ArrowUp: () => this.pan(0, 80),
      ArrowDown: () => this.pan(0, -80),
      "+": () => this.zoom(2),
      "=": () => this.zoom(2),
      "-": () => this.zoom(0.5),
      Escape: this.page.clear,
    };
    this.canvas.addEventListener("keydown", (event) => {
      if (!Object.hasOwn(actions, event.key)) return;
      actions[event.key]();
      event.preventDefault();
    });
    byId("zoom-in").addEventListener("click", actions["+"]);
    byId("zoom-out").addEventListener("click", actions["-"]);
    byId("zoom-all").addEventListener("click", () => {
      this.page.clear();
      this.fitAll();
    });
  }
}
