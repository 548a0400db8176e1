/** Making a lecture into files: one for the hall, or the homework. */

import { fileName, save } from "../base/clipboard.js";
import { statusLine } from "../base/dialog.js";
import { button, element, inRow } from "../base/dom.js";
import { imageUrl, withImages } from "./own_images.js";

/** @import { Player } from "../shell/player.js" */

const FOLDERS =
  "The zip has two folders. Give out “students”, which has the page and the sheet. Keep " +
  "“lecturer”, which has the key, the files for Moodle and Canvas, and the copy of this " +
  "lecture that you will need to ";

/**
 * A lecture or a lesson as one file, fetched a picture at a time. Closing the dialog stops it.
 * @param {Player} player
 * @param {string} text a lecture's, or a lesson's path
 */
export async function exportLecture(player, text) {
  const status = statusLine();
  const bar = element("progress", { "aria-label": "Pictures prepared" });
  const about = "It plays in any browser, with no server, network or Python.";
  player.dialog.open("One file for the hall", about, bar, status.node);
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
    const file = new Blob([head, ...own, ...Object.values(rest)]);
    save(`${fileName(title)}.html`, "text/html", file);
    status.say(`${fileName(title)}.html is ready: ${(file.size / 1e6).toFixed(1)} MB.`);
  } catch (error) {
    bar.remove();
    status.say(/** @type {Error} */ (error));
  }
}

/**
 * The dialog that sets the draft's questions as homework.
 * @param {Player} player
 * @param {string} text the lecture's
 */
export async function setHomework(player, text) {
  const [status, body] = [statusLine(), element("div", { class: "vl-setting" })];
  player.dialog.open("Set as homework", body, status.node);
  status.say("Reading the questions …");
  const plan = await player.fetch("plan homework", text).catch(status.say);
  if (!plan) return;
  status.say("");
  const counts = Array.from({ length: plan.most }, (_, i) => element("option", String(i + 1)));
  const versions = element("select", ...counts);
  versions.value = String(plan.usual);
  const name = `${fileName(plan.title)}-homework.zip`;
  const make = async () => {
    const { bytes, note } = await player.fetch("homework", versions.value, withImages(text));
    save(name, "application/zip", bytes);
    return `${name} is ready. ${note}`;
  };
  const download = button("Download the homework", () =>
    status.during(download, "Making the files …", make),
  );
  /** @type {(tag: "ol" | "ul", items: string[]) => HTMLElement} */
  const list = (tag, items) => element(tag, ...items.map((item) => element("li", item)));
  const marking = element("a", { href: "marks", target: "_blank" }, "mark the hand-ins");
  body.append(
    list("ol", plan.questions),
    list("ul", plan.notes),
    element("p", FOLDERS, marking, "."),
    element("p", plan.warning),
    inRow(plan.most > 1 && element("label", "Versions ", versions), download),
  );
}
