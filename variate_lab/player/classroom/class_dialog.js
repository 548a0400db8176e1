/** "Start a class": how to join, who has, and the way to end it. */

import { button, element, write } from "../base/dom.js";
import { adviceOnSharing, reachable, wayIn } from "../controls/share.js";
import { lead, NOT_KEPT } from "./class_lead.js";
import { allKept, isUnfinished } from "./class_records.js";
import { carryOn, pastClasses } from "./past_classes.js";
import { answered, saveTallies } from "./tallies.js";

/** @import { Player } from "../shell/player.js" */

const SURE = "Yes, end it for everyone";
const HANDS = "You can still count a show of hands at any question: press H.";

/**
 * Start one, unless one is running.
 * @param {Player} player
 */
export async function openClass(player) {
  const { dialog, page } = player;
  if (!page?.film_route) {
    const words = "A class needs Variate Lab's own server. Start it with one of:";
    dialog.open("A live class", adviceOnSharing(words), element("p", {}, HANDS));
    return;
  }
  try {
    if (!lead().code) await start(player);
  } catch (error) {
    const { message } = /** @type {Error} */ (error);
    dialog.open("A live class", element("p", {}, message), element("p", {}, HANDS));
    return;
  }
  showHowToJoin(player);
}

/** @param {Player} player phones follow steps, so she is taken to those from Explore */
async function start(player) {
  await lead().start();
  if (!player.views.walking) player.views.choose("walk");
  player.present(true);
}

/** @param {Player} player */
function showHowToJoin(player) {
  const { code, record } = lead();
  const url = reachable(player, `class/${code}`);
  const address = element(
    "p",
    { class: "vl-join" },
    url.host + url.pathname.slice(0, -code.length),
  );
  address.append(element("b", {}, code));
  const joined = element("p", { role: "status" });
  const tallies = button("Download the tallies", () => saveTallies(record));
  const end = button("End the class", () => {
    if (end.textContent !== SURE) return write(end, SURE);
    lead().end();
    const kept = record.rounds.some(answered) ? "The tallies stay under “Past classes”." : "";
    const words = `The phones have been told. ${allKept() ? kept : NOT_KEPT}`;
    player.dialog.open("The class has ended", element("p", {}, words), tallies);
  });
  const update = () => {
    const { phones, problem } = lead();
    write(joined, problem || `${phones} ${phones === 1 ? "phone has" : "phones have"} joined.`);
    tallies.disabled = !record.rounds.some(answered);
  };
  update();
  if (player.views.poll) player.views.poll.onchange = update;
  const local =
    "Phones can't reach this computer yet. Join their network, and restart with one of:";
  const foot = element("div", { class: "vl-row vl-joining" }, joined, tallies, end);
  const unfinished = record.rounds.some(answered) ? undefined : pastClasses().find(isUnfinished);
  if (unfinished) foot.append(carryOn(player, unfinished));
  player.dialog.open("Join the class", wayIn(player, url, local), address, foot);
}
