/** Asking `film_route.py` for a reply. */

import { unpack } from "./wire.js";

/** @import { Reply, Request } from "./types" */

const BUSY = 429;

/**
 * The reply for `player.load`, or null if the route failed. A busy server's reply says only that,
 * and the player then asks again.
 * @param {string} url
 * @param {Request} request whose `path` names a lesson
 * @returns {Promise<Reply | null>}
 */
export async function fetchReply(url, request) {
  try {
    const response = await fetch(url, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(request),
    });
    if (response.status === BUSY) return /** @type {Reply} */ ({ id: request.id, busy: true });
    return response.ok ? unpack(new Uint8Array(await response.arrayBuffer())) : null;
  } catch {
    return null;
  }
}
