/** "Download" and "Code": what a user can take away. */

import { copy, save } from "../base/clipboard.js";
import { statusLine } from "../base/dialog.js";
import { button, element } from "../base/dom.js";
import { store } from "../base/store.js";
import { aboutProgram, chosenLanguage } from "./sampler_code.js";

/** @import { Player } from "../shell/player.js" */

const SHARPNESS = 2; // a PNG's pixels for each on the page

/** @type {(player: Player, ending: string) => string} */
const nameFor = ({ page, queue }, ending) =>
  `${page?.path || "variate-lab"}-${queue.values.example}.${ending}`;

/**
 * A CSV comes in parts, so that the server never holds a large one whole.
 * @param {Player} player
 * @param {(share: number) => void} progress
 */
async function fetchCsv(player, progress) {
  const { queue } = player;
  const settings = () => JSON.stringify([queue.path, queue.edition, queue.values]);
  let { bytes, next } = await player.fetch("csv", 0);
  const [parts, begun] = [[new Blob([bytes])], settings()];
  while (next) {
    progress(next / (player.filmRows?.film.n ?? next));
    ({ bytes, next } = await player.fetch("csv", next));
    if (settings() !== begun) throw new Error("The download stopped, since the settings changed.");
    parts.push(new Blob([bytes]));
  }
  return new Blob(parts, { type: "text/csv" });
}

/** @param {Player} player */
export function offerDownloads(player) {
  player.pause();
  const status = statusLine();
  const html = async () => new Blob([(await player.fetch("demo")).bytes], { type: "text/html" });
  const csv = () =>
    fetchCsv(player, (share) =>
      status.say(`Making ${nameFor(player, "csv")} … ${Math.floor(100 * share)}%`),
    );
  const png = async () => {
    const canvas = await player.picture.view?.toCanvas(SHARPNESS);
    return new Promise((done) => canvas.toBlob(done));
  };
  const svg = async () => new Blob([await player.picture.view?.toSVG()], { type: "image/svg+xml" });
  /** @type {[string, string, () => Promise<Blob>][]} */
  const offers = [
    ["PNG", "The picture, for slides.", png],
    ["SVG", "The picture, sharp at any size.", svg],
    ["CSV", "All n draws, with the steps that made each.", csv],
    ["HTML", "This demo as one file that plays offline.", html],
  ];
  const rows = offers.map(([kind, words, make]) => {
    const name = nameFor(player, kind.toLowerCase());
    const press = button(kind, async () => {
      if (press.ariaDisabled) return;
      press.ariaDisabled = "true";
      status.say(`Making ${name} …`);
      try {
        save(name, await make());
        status.say(`${name} is ready.`);
      } catch (error) {
        status.say(/** @type {Error} */ (error));
        if (!player.dialog.node.open || !press.isConnected)
          player.notify([status.node.textContent ?? ""]);
      }
      press.ariaDisabled = null;
    });
    return element("div", { class: "vl-row vl-offer" }, press, words);
  });
  player.dialog.open("Download", ...rows, status.node);
}

/** @param {Player} player */
export async function offerCode(player) {
  player.pause();
  const status = statusLine();
  const box = element("textarea", { class: "vl-program", readonly: "", wrap: "off", rows: 18 });
  const about = element("p");
  const tools = element("div", { class: "vl-row" });
  box.ariaLabel = "Program";
  player.dialog.open("Code for these settings", tools, about, box, status.node);
  status.say("Writing the program …");
  const programs = await player.fetch("code").catch(status.say);
  if (!programs) return;
  const languages = [
    ["Python", "py", programs.python],
    ["R", "R", programs.r],
  ];
  let name = "";
  const tabs = languages.map(([language, ending, text]) => {
    const tab = button(language, () => {
      for (const other of tabs) other.ariaPressed = String(other === tab);
      [box.value, about.textContent, name] = [text, aboutProgram(text), nameFor(player, ending)];
      store.language.write("", language.toLowerCase());
      status.say("");
    });
    return tab;
  });
  tools.append(
    ...tabs,
    button("Copy", async () => status.say(await copy(box)), { class: "vl-apart" }),
    button("Save", () => save(name, new Blob([box.value], { type: "text/plain" }))),
  );
  tabs[chosenLanguage() === "r" ? 1 : 0].click();
}
