// What the phone stores: its place on the route, and the record of its drives for `plowplan review`.

/** One server may hold the cabs of several levels. */
const STATE_KEY = `plowplan ${location.pathname.replace(/index\.html$/, "")}`;
/** The log is in pieces, so that a fix does not rewrite the whole night. */
const LOG_KEY = "plowplan log ";
const PIECE_SECONDS = 600;
const SECONDS_BETWEEN_ROWS = 3;
let lastRowTime = 0;

/**
 * @param {string} key
 * @param {string} text
 */
function store(key, text) {
  try {
    localStorage.setItem(key, text);
    return true;
  } catch {
    return false;
  }
}

/** @typedef {{ file?: string, version?: string, progress?: import("./drive.js").Progress, isNight?: boolean }} State */

/** @type {() => State} */
export const recalled = () => JSON.parse(localStorage.getItem(STATE_KEY) ?? "{}");

/** @param {State} changes */
export const remember = (changes) => store(STATE_KEY, JSON.stringify({ ...recalled(), ...changes }));

/**
 * Returns false when the phone has no room left.
 * @param {string} vehicle
 * @param {GeolocationPosition} position
 */
export function record(vehicle, { timestamp, coords }) {
  const time = timestamp / 1000;
  if (Math.abs(time - lastRowTime) < SECONDS_BETWEEN_ROWS) return true;
  const key = LOG_KEY + Math.floor(time / PIECE_SECONDS);
  const when = new Date(timestamp).toISOString().replace(/\.\d+/, "");
  const row = `"${vehicle.replaceAll('"', '""')}",${when},${coords.longitude.toFixed(6)},${coords.latitude.toFixed(6)}\r\n`;
  const isStored = store(key, (localStorage.getItem(key) ?? "") + row);
  if (isStored) lastRowTime = time;
  return isStored;
}

const logKeys = () => Object.keys(localStorage).filter((key) => key.startsWith(LOG_KEY)).sort();

export function saveLog() {
  const rows = logKeys().map((key) => localStorage.getItem(key) ?? "");
  const href = URL.createObjectURL(new Blob(["\ufeffvehicle,time,lon,lat\r\n", ...rows], { type: "text/csv" }));
  const download = `drive-${new Date().toISOString().slice(0, 16).replace(":", "")}.csv`;
  Object.assign(document.createElement("a"), { href, download }).click();
}

export function clearLog() {
  for (const key of logKeys()) localStorage.removeItem(key);
}
