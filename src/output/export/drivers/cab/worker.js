// The service worker keeps every file of one plan on the phone, and swaps them all at once for the next plan's.

/** @type {ServiceWorkerGlobalScope & { plowplanKept: { version: string, files: string[] } }} */
const worker = /** @type {any} */ (self);
const { version, files } = worker.plowplanKept;
const prefix = `plowplan ${worker.registration.scope} `;

async function keep() {
  const cache = await caches.open(prefix + version);
  await cache.addAll(files.map((file) => new Request(file, { cache: "reload" })));
  await worker.skipWaiting();
}

async function dropOlder() {
  const older = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== prefix + version);
  await Promise.all(older.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** @param {Request} request */
async function answer(request) {
  const wanted = request.mode === "navigate" ? "index.html" : request;
  return (await caches.match(wanted, { cacheName: prefix + version })) ?? fetch(request);
}

worker.addEventListener("install", (event) => event.waitUntil(keep()));
worker.addEventListener("activate", (event) => event.waitUntil(dropOlder()));
worker.addEventListener("fetch", (event) => event.respondWith(answer(event.request)));
