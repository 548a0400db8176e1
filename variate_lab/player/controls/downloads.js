/** "Download" and "Code": what a user can take away. */

import { copy, save } from "../base/clipboard.js";
import { statusLine } from "../base/dialog.js";
import { button, element, inRow } from "../base/dom.js";
import { store } from "../base/store.js";
import { aboutProgram, chosenLanguage } from "./sampler_code.js";

/** @import { Player } from "../shell/player.js" */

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
  return new Blob(parts);
}

/** @param {Player} player */
export function offerDownloads(player) {
  player.pause();
  const status = statusLine();
  const html = async () => (await player.fetch("demo")).bytes;
  const csv = () =>
    fetchCsv(player, (share) =>
      status.say(`Making ${nameFor(player, "csv")} … ${Math.floor(100 * share)}%`),
    );
  const png = () => player.picture.toPng();
  const svg = () => player.picture.view?.toSVG();
  /** @type {[string, string, string, () => Promise<BlobPart>][]} */
  const offers = [
    ["PNG", "image/png", "The picture, for slides.", png],
    ["SVG", "image/svg+xml", "The picture, sharp at any size.", svg],
    ["CSV", "text/csv", "All n draws, with the steps that made each.", csv],
    ["HTML", "text/html", "This demo as one file that plays offline.", html],
  ];
  const rows = offers.map(([kind, type, words, make]) => {
    const name = nameFor(player, kind.toLowerCase());
    const download = async () => {
      const made = await make().catch((error) => {
        if (!player.dialog.node.open || !press.isConnected) player.notify([error.message]);
        throw error;
      });
      save(name, type, made);
      return `${name} is ready.`;
    };
    const press = button(kind, () => status.during(press, `Making ${name} …`, download));
    return element("div", { class: "vl-row vl-offer" }, press, words);
  });
  player.dialog.open("Download", rows, status.node);
}

/** @param {Player} player */
export async function offerCode(player) {
  player.pause();
  const status = statusLine();
  const box = element("textarea", { class: "vl-program", readonly: "", wrap: "off", rows: 18 });
  const about = element("p");
  const tools = inRow();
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
    button("Save", () => save(name, "text/plain", box.value)),
  );
  tabs[chosenLanguage() === "r" ? 1 : 0].click();
}
