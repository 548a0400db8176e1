/** The site's service worker. When the network fails, it answers with what `site_copy.js` kept. */

const worker = /** @type {any} */ (self);

worker.addEventListener("install", () => worker.skipWaiting());
worker.addEventListener("fetch", (/** @type {any} */ event) => {
  const { request } = event;
  // The folder may hold other things than this site, which are left alone.
  const path = request.url.slice(worker.registration.scope.length).split(/[?#]/)[0];
  if (request.method !== "GET" || !/^(files\/[^/]+|[\w-]+\.html)$/.test(path)) return;
  const kept = async () => (await caches.match(path)) ?? Response.error();
  event.respondWith(fetch(request).catch(kept));
});
