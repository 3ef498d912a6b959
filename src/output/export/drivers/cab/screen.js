// What the page shows. Names reach it only as text, never as markup.
import { lengthOf } from "./geometry.js";
import { drawMap } from "./map.js";
import { lengthOfJobs } from "./route.js";
import { lengthInWords, message } from "./words.js";

/** @typedef {import("./drive.js").Drive} Drive */

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** An element with no text is hidden. @type {(id: string, text?: string | null | false) => void} */
export const setText = (id, text) => void Object.assign(byId(id), { textContent: text || "", hidden: !text });

/** @param {"trucks" | "guide" | "menu"} shown */
export function showSection(shown) {
  for (const id of ["trucks", "guide", "menu"]) byId(id).hidden = id !== shown;
  scrollTo(0, 0);
}

/** @type {(title: string, rest: string, onclick: () => void) => HTMLElement} */
export function listButton(title, rest, onclick) {
  const button = Object.assign(document.createElement("button"), { onclick });
  button.append(Object.assign(document.createElement("b"), { textContent: title }), " ", rest);
  return button;
}

/**
 * @param {Drive} drive
 * @param {Point[]} wayBack
 */
export function showGuide(drive, wayBack) {
  const { route, progress, state } = drive;
  const [line, isLost] = [route.lines[drive.next], state === "astray" || state === "coming"];
  const isStepping = drive.heldLine !== null;
  byId("guide").classList.toggle("lost", isLost);
  // The selector keeps phones from drawing an arrow as an emoji.
  setText("arrow", isLost ? "!" : `${line.arrow}\ufe0e`);
  if (isLost) setText("distance", lengthInWords(lengthOf(wayBack)));
  else setText("distance", isStepping || line.at <= progress.at ? line.time : lengthInWords(line.at - progress.at));
  setText("way", isLost ? message(state === "astray" ? "cab-off-route" : "cab-to-route") : line.way);
  setText("cue", !isLost && line.cue);
  setText("work", !isLost && line.work);
  setText("notes", !isLost && line.notes.join(" · "));

  const job = state === "on" && route.jobsBetween(progress.at, progress.at + 1)[0];
  setText("job", job ? `${job.verb}: ${job.road}` : message("key-deadhead"));
  byId("job").classList.toggle("treat", Boolean(job));
  setText("show-skipped", progress.skipped.length > 0 && message("cab-skipped", lengthInWords(lengthOfJobs(progress.skipped))));
  byId("carry-on").hidden = !isLost;
  byId("again").hidden = !drive.isFinished;
  drawMap(/** @type {HTMLCanvasElement} */ (byId("map")), drive, wayBack);
}

/**
 * @param {Drive} drive
 * @param {(line: number) => void} goToLine
 */
export function showMenu({ route, progress }, goToLine) {
  setText("facts", route.data.facts);
  const notices = route.data.notices.map((textContent) => Object.assign(document.createElement("p"), { textContent }));
  byId("notices").replaceChildren(...notices);
  byId("skipped").hidden = !progress.skipped.length;
  const skipped = progress.skipped.map(({ road, from, to }) =>
    listButton(lengthInWords(to - from), road, () => goToLine(route.lines.filter(({ at }) => at <= from).length - 1)),
  );
  byId("skipped-list").replaceChildren(...skipped);
  byId("lines").replaceChildren(
    ...route.lines.map((line, index) => listButton(`${index + 1} · ${line.time}`, line.way, () => goToLine(index))),
  );
  showSection("menu");
}
