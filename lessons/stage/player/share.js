/** "Copy link": the exact state, at an address that the room can reach, and its QR code. */

import { copy } from "./clipboard.js";
import { statusLine } from "./dialog.js";
import { element, svg } from "./dom.js";

/** @import { Player } from "./player.js" */

const OWN_MACHINE = /^(localhost|.*\.localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/;

/** @param {Player} player */
export async function share(player) {
  player.pause();
  const url = new URL(location.href);
  url.search = String(new URLSearchParams(player.link));
  url.hash = "";
  url.pathname = url.pathname.replace("/~/+/", "/"); // Community Cloud's inner frame
  if (OWN_MACHINE.test(url.hostname) && player.page?.shared_host)
    url.hostname = player.page.shared_host;
  const box = element(
    "textarea",
    { class: "vl-link", readonly: "", rows: 3, "aria-label": "Link" },
    url.href,
  );
  const [copied, coded] = [statusLine(), statusLine()];
  const picture = element("div", { class: "vl-qr" });
  const advice = element(
    "p",
    {},
    "This link opens only on this computer. For the room, join its network and start with one of:",
    element("code", {}, "python3 run.py --host 0.0.0.0"),
    element("code", {}, "variate-lab --host 0.0.0.0"),
  );
  const shared = !OWN_MACHINE.test(url.hostname);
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
function qrCode(rows) {
  const runs = rows.flatMap((row, y) =>
    [...row.matchAll(/1+/g)].map((run) => `M${run.index} ${y}h${run[0].length}v1H${run.index}z`),
  );
  const about = { viewBox: `0 0 ${rows.length} ${rows.length}`, role: "img" };
  const path = svg("path", { d: runs.join("") });
  return svg("svg", { ...about, "aria-label": "QR code of the link" }, path);
}
