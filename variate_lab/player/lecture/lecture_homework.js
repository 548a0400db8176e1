/** The dialog that sets the draft's questions as homework. */

import { fileName, save } from "../base/clipboard.js";
import { statusLine } from "../base/dialog.js";
import { button, element } from "../base/dom.js";
import { withImages } from "./own_images.js";

/** @import { Player } from "../shell/player.js" */

/**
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
  const counts = Array.from({ length: plan.most }, (_, i) => element("option", {}, String(i + 1)));
  const versions = element("select", {}, ...counts);
  versions.value = String(plan.usual);
  const name = `${fileName(plan.title)}-homework.zip`;
  const download = button("Download the homework", async () => {
    download.disabled = true;
    status.say("Making the files …");
    try {
      const { bytes, note } = await player.fetch("homework", versions.value, withImages(text));
      save(name, new Blob([bytes], { type: "application/zip" }));
      status.say(`${name} is ready. ${note}`);
    } catch (error) {
      status.say(/** @type {Error} */ (error));
    }
    download.disabled = false;
  });
  /** @type {(tag: "ol" | "ul", items: string[]) => HTMLElement} */
  const list = (tag, items) => element(tag, {}, ...items.map((item) => element("li", {}, item)));
  const choice = plan.most > 1 ? [element("label", {}, "Versions ", versions)] : [];
  body.append(
    list("ol", plan.questions),
    list("ul", plan.notes),
    element(
      "p",
      {},
      "The zip has two folders. Give out “students”, which has the page and the sheet. Keep " +
        "“lecturer”, which has the key, the files for Moodle and Canvas, and the copy of this " +
        "lecture that you will need to ",
      element("a", { href: "marks", target: "_blank" }, "mark the hand-ins"),
      ".",
    ),
    element("p", {}, plan.warning),
    element("div", { class: "vl-row" }, ...choice, download),
  );
}
