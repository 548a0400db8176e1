/**
 * A page of the site fetches all its packages once its picture is there, so that it goes on working
 * when the connection drops. Over HTTPS the browser also keeps them, and the page opens again with
 * no network: see `offline_worker.js`.
 */

import { element } from "../base/dom.js";

/** The packages' texts by name. @type {Map<string, string>} */
const fetched = new Map();

/**
 * @param {string} name
 * @returns {Promise<string>} a package's text
 */
export async function load(name) {
  const known = fetched.get(name);
  if (known) return known;
  const script = element("script", { src: `files/${name}.js` });
  return new Promise((give, fail) => {
    script.onload = () => give(script.dataset.text ?? "");
    script.onerror = () => fail(new Error(`${script.src} could not be loaded.`));
    document.head.append(script);
  }).finally(() => script.remove());
}

/**
 * @param {string[]} packages their names
 * @param {string} build differs between two builds of the site whose files differ
 */
export async function keepCopy(packages, build) {
  if (origin === "null" || location.protocol === "file:") return; // such a page may not fetch
  const cache = await cacheFor(build).catch(() => null);
  /** @param {string} file */
  const keep = async (file) => {
    const kept = await cache?.match(file);
    if (kept) return kept.text();
    const response = await fetch(file, { priority: "low" });
    if (!response.ok) return "";
    const body = await response.blob();
    // A new response, since a browser refuses to show a page that came by a redirection.
    await cache?.put(file, new Response(body)).catch(() => {}); // the disk may be full
    return body.text();
  };
  try {
    const page = location.pathname.split("/").at(-1) || "index.html";
    for (const file of cache ? [page, "files/player.js", "files/math.woff"] : []) await keep(file);
    for (const name of packages) fetched.set(name, (await keep(`files/${name}.js`)).split('"')[1]);
    document.documentElement.dataset.kept = "true";
  } catch {
    addEventListener("online", () => keepCopy(packages, build), { once: true });
  }
}

/**
 * This build's cache. Those of the site's earlier builds are deleted.
 * @param {string} build
 */
async function cacheFor(build) {
  const { scope } = await navigator.serviceWorker.register("variate-lab-offline.js");
  const site = `variate-lab ${scope} `;
  for (const name of await caches.keys()) {
    if (name.startsWith(site) && name !== site + build) await caches.delete(name);
  }
  return caches.open(site + build);
}
