/** "Copy link": the exact state, at an address that the room can reach, and its QR code. */

import { copy } from "./clipboard.js";
import { statusLine } from "./dialog.js";
import { element, svg } from "./dom.js";

/** @import { Player } from "./player.js" */

const OWN_MACHINE = /^(localhost|.*\.localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/;

/** @param {URL} url */
export const isShared = (url) => !OWN_MACHINE.test(url.hostname);

/**
 * An address as other devices must write it, if the server is shared with them.
 * @param {Player} player
 * @param {string} path from this page
 */
export function reachable({ page }, path) {
  const url = new URL(path, location.href);
  url.pathname = url.pathname.replace("/~/+/", "/"); // Community Cloud's inner frame
  if (!isShared(url) && page?.shared_host) url.hostname = page.shared_host;
  return url;
}

/** @param {string} words that lead up to the commands which share the server */
export function adviceOnSharing(words) {
  const commands = ["python3 run.py --host 0.0.0.0", "variate-lab --host 0.0.0.0"];
  return element("p", {}, words, ...commands.map((command) => element("code", {}, command)));
}

/** @param {Player} player */
export async function share(player) {
  player.pause();
  const url = reachable(player, `?${new URLSearchParams(player.link)}`);
  const box = element(
    "textarea",
    { class: "vl-link", readonly: "", rows: 3, "aria-label": "Link" },
    url.href,
  );
  const [copied, coded] = [statusLine(), statusLine()];
  const picture = element("div", { class: "vl-qr" });
  const advice = adviceOnSharing(
    "This link opens only on this computer. For the room, join its network and start with one of:",
  );
  const shared = isShared(url);
  player.dialog.open(
    "Link to this picture",
    box,
    copied.node,
    shared ? picture : advice,
    coded.node,
  );
  copied.say(await copy(box));
  if (!shared) return;
  try {
    picture.append(qrCode((await player.fetch(`qr ${url.href}`)).modules));
  } catch (error) {
    picture.remove();
    coded.say(/** @type {Error} */ (error));
  }
}

/** @param {string[]} rows */
export function qrCode(rows) {
  const runs = rows.flatMap((row, y) =>
    [...row.matchAll(/1+/g)].map((run) => `M${run.index} ${y}h${run[0].length}v1H${run.index}z`),
  );
  const about = { viewBox: `0 0 ${rows.length} ${rows.length}`, role: "img" };
  const path = svg("path", { d: runs.join("") });
  return svg("svg", { ...about, "aria-label": "QR code of the link" }, path);
}
