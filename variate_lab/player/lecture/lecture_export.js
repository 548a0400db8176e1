/** A lecture or a lesson as one file, fetched a picture at a time. */

import { fileName, save } from "../base/clipboard.js";
import { statusLine } from "../base/dialog.js";
import { element } from "../base/dom.js";
import { imageUrl } from "./own_images.js";

/** @import { Player } from "../shell/player.js" */

/**
 * Closing the dialog stops it.
 * @param {Player} player
 * @param {string} text a lecture's, or a lesson's path
 */
export async function exportLecture(player, text) {
  const status = statusLine();
  const bar = element("progress", { "aria-label": "Pictures prepared" });
  const about = "It plays in any browser, with no server, network or Python.";
  player.dialog.open("One file for the hall", element("p", {}, about), bar, status.node);
  status.say("Preparing the pictures …");
  try {
    const { pieces, parts, title, images } = await player.fetch("export lecture", 0, text);
    bar.max = parts + 1;
    for (let part = 1; part <= parts; part++) {
      bar.value = part;
      if (!player.dialog.node.open || !bar.isConnected) return;
      Object.assign(pieces, (await player.fetch("export lecture", part, text)).pieces);
    }
    bar.value = bar.max;
    const { head, ...rest } = pieces;
    const own = images.map(
      (/** @type {string} */ name) =>
        `<script type="text/plain" data-image="${name}">${imageUrl(name) ?? ""}</${"script"}>\n`,
    );
    const file = new Blob([head, ...own, ...Object.values(rest)], { type: "text/html" });
    save(`${fileName(title)}.html`, file);
    status.say(`${fileName(title)}.html is ready: ${(file.size / 1e6).toFixed(1)} MB.`);
  } catch (error) {
    bar.remove();
    status.say(/** @type {Error} */ (error));
  }
}
