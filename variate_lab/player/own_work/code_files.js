/** Fetching the files under `code/`, which `hosts/code/files.py` describes. */

import { unpack } from "../base/wire.js";

const NO_SERVER =
  "Running code needs a web server: the app as `variate-lab` starts it, or the course's site put " +
  "on a web host. A page opened from a disk, or a lecture in one file, can't fetch Python or R.";
const NOT_FETCHED =
  "This copy has no Python or R for the browser. Whoever runs it can add them with the command " +
  "`variate-lab runtimes`, and then build the site again without --no-code, if it is a site.";
const LOST = "The connection failed while Python or R was on its way. Press Run to try again.";

/** The page can never run code, as opposed to not just now. */
export class Unavailable extends Error {}

/** @type {Map<string, Promise<any>>} */
const fetched = new Map();

/**
 * @template T
 * @param {string} key
 * @param {() => Promise<T>} get which is tried again if it failed
 * @returns {Promise<T>}
 */
export function once(key, get) {
  const getting = fetched.get(key) ?? get();
  fetched.set(key, getting);
  getting.catch(() => fetched.delete(key));
  return getting;
}

const lost = () => Promise.reject(new Error(LOST));

/** @param {string} name */
async function respond(name) {
  if (location.protocol === "file:") throw new Unavailable(NO_SERVER);
  return fetch(`code/${name}`).catch(lost);
}

/** @type {(name: string) => Promise<any>} */
export const codeJson = (name) =>
  once(name, async () => {
    const response = await respond(name);
    if (response.status === 429 || response.status >= 500) throw new Error(LOST);
    const found = await response.json().catch(() => Promise.reject(new Unavailable(NO_SERVER)));
    if (found.error) throw new Error(found.error);
    return found;
  });

/** How much of each runtime has come, and its size. @type {Record<string, [number, number]>} */
export const arrived = {};

/**
 * @param {"python" | "r" | "editor" | "workers"} key
 * @returns {Promise<Record<string, Uint8Array>>} its files by name
 */
export const codeFiles = (key) =>
  once(key, async () => {
    const [name, size] = (await codeJson("listing.json"))[key] ?? [];
    if (!name) throw new Unavailable(NOT_FETCHED);
    arrived[key] = [0, size];
    const counting = new TransformStream({
      transform(chunk, onward) {
        arrived[key][0] += chunk.length;
        onward.enqueue(chunk);
      },
    });
    const { body } = await respond(name);
    const opened = body?.pipeThrough(counting).pipeThrough(new DecompressionStream("gzip"));
    const bytes = await new Response(opened).arrayBuffer().catch(lost);
    return /** @type {any} */ (unpack(new Uint8Array(bytes)));
  });
