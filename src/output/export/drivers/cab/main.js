// Joins the page to the phone: its position, its buttons, its screen and its store.
import { Drive } from "./drive.js";
import { clearLog, recalled, record, remember, saveLog } from "./log.js";
import { Route } from "./route.js";
import { byId, listButton, setText, showGuide, showMenu, showSection } from "./screen.js";
import { speak } from "./voice.js";
import { WayBack } from "./way_back.js";
import { message } from "./words.js";

const WORST_ACCURACY_METRES = 60;
const SILENCE_SECONDS = 20;
/** A drive that was left for longer belongs to another storm. */
const LONGEST_BREAK_HOURS = 6;

/** @type {Drive | null} */
let current = null;
/** @type {WayBack | null} */
let wayBack = null;
let [pendingFrame, silence, watch] = [0, 0, 0];

function refresh() {
  pendingFrame ||= requestAnimationFrame(() => {
    pendingFrame = 0;
    if (!current) return;
    const { route, progress, place, state } = current;
    if (state === "on" || state === "in the yard") wayBack = null;
    else if (wayBack?.at !== progress.at) wayBack = new WayBack(route, progress.at);
    showGuide(current, place && wayBack ? wayBack.from(place) : []);
  });
}

/** @param {(drive: Drive) => void} change */
function act(change) {
  if (!current) return;
  change(current);
  remember({ progress: current.progress });
  refresh();
}

const sayNoPosition = () => setText("status", message("cab-no-position"));

/** @param {GeolocationPosition} position */
function onPosition(position) {
  if (position.coords.accuracy > WORST_ACCURACY_METRES) return;
  clearTimeout(silence);
  silence = setTimeout(sayNoPosition, 1000 * SILENCE_SECONDS);
  act((drive) => {
    setText("status", !record(drive.route.data.logName, position) && message("cab-log-full"));
    drive.fix(drive.route.project(position.coords.longitude, position.coords.latitude), position.timestamp / 1000);
  });
}

function keepAwake() {
  // A phone may refuse, to save its battery. The page works all the same.
  if (current && !document.hidden) navigator.wakeLock?.request("screen").catch(() => {});
}

/** @param {number} line */
function driveFrom(line) {
  act((drive) => drive.goToLine(line));
  showSection("guide");
}

/**
 * @param {Choice} choice
 * @param {import("./drive.js").Progress} [progress] of a drive that is taken up again
 */
function begin({ name, file, version }, progress) {
  const onload = () => {
    current = new Drive(new Route(self.plowplanRoute, self.plowplanRoads.roads), speak, progress);
    remember({ file, version, progress: current.progress });
    setText("name", name);
    // A browser keeps silent until the page has been tapped.
    byId("sound").hidden = !progress;
    if (progress || !current.route.data.notices.length) showSection("guide");
    else showMenu(current, driveFrom);
    sayNoPosition();
    watch ||= navigator.geolocation?.watchPosition(onPosition, sayNoPosition, { enableHighAccuracy: true });
    keepAwake();
    refresh();
  };
  document.head.append(Object.assign(document.createElement("script"), { src: file, onload }));
}

/** @param {boolean} isNight */
function setNight(isNight) {
  document.documentElement.classList.toggle("night", isNight);
  refresh();
}

async function keepForTheNight() {
  setText("kept", message("cab-not-kept"));
  if (!location.protocol.startsWith("http") || !navigator.serviceWorker) return;
  document.head.append(Object.assign(document.createElement("link"), { rel: "manifest", href: "manifest.json" }));
  const hadWorker = Boolean(navigator.serviceWorker.controller);
  navigator.serviceWorker.addEventListener("controllerchange", () => {
    // A driver who is under way decides when to take a new plan.
    if (hadWorker && current) byId("new-plan").hidden = false;
    else if (hadWorker) location.reload();
  });
  // Without signal the worker that is there carries on.
  navigator.serviceWorker.register("worker.js").catch(() => {});
  await navigator.serviceWorker.ready;
  setText("kept", message("cab-kept"));
}

/** @type {Record<string, () => void>} */
const BUTTONS = {
  back: () => act((drive) => drive.goToLine(drive.next - 1)),
  forward: () => act((drive) => drive.goToLine(drive.next + 1)),
  again: () => driveFrom(0),
  "carry-on": () => act((drive) => drive.carryOn()),
  "open-menu": () => act((drive) => showMenu(drive, driveFrom)),
  "show-skipped": () => act((drive) => showMenu(drive, driveFrom)),
  "close-menu": () => act(() => showSection("guide")),
  "save-log": saveLog,
  "clear-log": () => confirm(message("cab-clear-log-sure")) && clearLog(),
  "new-plan": () => location.reload(),
  "other-truck": () => {
    current = null;
    remember({ file: undefined });
    location.reload();
  },
  sound: () => {
    byId("sound").hidden = true;
    act((drive) => speak(drive.route.lines[drive.next].way));
  },
  night: () => {
    const isNight = !document.documentElement.classList.contains("night");
    remember({ isNight });
    setNight(isNight);
  },
};

function start() {
  const [{ choices }, { file, version, progress, isNight }] = [self.plowplanPage, recalled()];
  /** @param {Choice} choice */
  const choose = (choice) => {
    speak(choice.name);
    begin(choice);
  };
  byId("choices").append(...choices.map((choice) => listButton(choice.name, choice.about, () => choose(choice))));
  for (const [id, onclick] of Object.entries(BUTTONS)) byId(id).onclick = onclick;
  document.addEventListener("visibilitychange", keepAwake);
  addEventListener("resize", refresh);
  setNight(isNight ?? matchMedia("(prefers-color-scheme: dark)").matches);
  const last = choices.find((choice) => choice.file === file && choice.version === version);
  const isRecent = !progress?.time || Date.now() / 1000 - progress.time < 3600 * LONGEST_BREAK_HOURS;
  if (last && isRecent) begin(last, progress);
  keepForTheNight();
}

start();
