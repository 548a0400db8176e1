/** "Copy link": the exact state, at an address that the room can reach, and its QR code. */

import { copy } from "../base/clipboard.js";
import { statusLine } from "../base/dialog.js";
import { element, svg } from "../base/dom.js";

/** @import { Player } from "../shell/player.js" */

const OWN_MACHINE = /^(localhost|.*\.localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/;

/** @param {URL} url */
const isShared = (url) => !OWN_MACHINE.test(url.hostname);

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
  return element("p", words, ...commands.map((command) => element("code", command)));
}

/** @param {Player} player */
export async function share(player) {
  player.pause();
  const url = reachable(player, `?${new URLSearchParams(player.link)}`);
  const about = { class: "vl-address", readonly: "", rows: 3, "aria-label": "Link" };
  const box = element("textarea", about, url.href);
  const copied = statusLine();
  const words =
    "This link opens only on this computer. For the room, join its network and start with one of:";
  const way = player.host.server && wayIn(player, url, words);
  player.dialog.open("Link to this picture", box, copied.node, way);
  copied.say(await copy(box));
}

/**
 * An address's QR code or, if only this computer can open it, how to share the server.
 * @param {Player} player
 * @param {URL} url
 * @param {string} advice
 */
export function wayIn(player, url, advice) {
  if (!isShared(url)) return adviceOnSharing(advice);
  const [picture, status] = [element("div", { class: "vl-qr" }), statusLine()];
  player.fetch("qr", url.href).then(
    ({ modules }) => picture.append(qrCode(modules)),
    (error) => {
      picture.replaceWith(status.node);
      status.say(error);
    },
  );
  return picture;
}

/** @param {string[]} rows */
function qrCode(rows) {
  const runs = rows.flatMap((row, y) =>
    [...row.matchAll(/1+/g)].map((run) => `M${run.index} ${y}h${run[0].length}v1H${run.index}z`),
  );
  const about = { viewBox: `0 0 ${rows.length} ${rows.length}`, role: "img" };
  const path = svg("path", { d: runs.join("") });
  return svg("svg", { ...about, "aria-label": "QR code of the link" }, path);
}
