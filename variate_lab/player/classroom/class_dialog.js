/** The dialogs of a class: how to join and to end it, and the tallies of past ones. */

import { button, element, inRow, write } from "../base/dom.js";
import { store } from "../base/store.js";
import { adviceOnSharing, reachable, wayIn } from "../controls/share.js";
import { lead, NOT_KEPT } from "./class_lead.js";
import { allKept, deleteRecord, isUnfinished, records } from "./class_records.js";
import { answered, saveTallies } from "./tallies.js";

/** @import { Player } from "../shell/player.js" */
/** @import { ClassRecord } from "./class_types" */

const SURE_TO_END = "Yes, end it for everyone";
const SURE_TO_DELETE = "Yes, delete its tallies";
const DATE = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });
const HANDS = "You can still count a show of hands at any question: press H.";

/**
 * Start one, unless one is running.
 * @param {Player} player
 */
export async function openClass(player) {
  const { dialog, page, views } = player;
  if (!page?.film_route) {
    const words = "A class needs Variate Lab's own server. Start it with one of:";
    return dialog.open("A live class", adviceOnSharing(words), HANDS);
  }
  if (!lead().code) {
    const problem = await lead().start();
    if (problem) return dialog.open("A live class", problem, HANDS);
    if (!views.walking) views.choose("walk"); // since phones follow steps
    player.present(true);
  }
  showHowToJoin(player);
}

/** @param {Player} player */
function showHowToJoin(player) {
  const { code, record } = lead();
  const url = reachable(player, `class/${code}`);
  const stem = url.host + url.pathname.slice(0, -code.length);
  const address = element("p", { class: "vl-join" }, stem, element("b", code));
  const joined = element("p", { role: "status" });
  const tallies = button("Download the tallies", () => saveTallies(record));
  const end = button("End the class", () => {
    if (end.textContent !== SURE_TO_END) return write(end, SURE_TO_END);
    lead().end();
    const kept = record.rounds.some(answered) ? "The tallies stay under “Past classes”." : "";
    const words = `The phones have been told. ${allKept() ? kept : NOT_KEPT}`;
    player.dialog.open("The class has ended", words, tallies);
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
  const unfinished = !record.rounds.some(answered) && pastClasses().find(isUnfinished);
  const tools = [tallies, end, unfinished && carryOn(player, unfinished)];
  const foot = element("div", { class: "vl-row vl-joining" }, joined, tools);
  player.dialog.open("Join the class", wayIn(player, url, local), address, foot);
}

/** @type {(id: string) => boolean} */
const isPast = (id) => !lead().code || id !== lead().record.id;

export const hasPastClasses = () => store.classes.names().some(isPast);

const pastClasses = () => records().filter(({ id }) => isPast(id));

/** @param {Player} player */
export function listClasses(player) {
  const items = pastClasses().map((record) => itemFor(player, record));
  const words = items.length
    ? "This browser keeps these tallies until you delete them."
    : "This browser keeps no tallies of past classes.";
  const note = allKept() ? words : element("p", { class: "vl-alarm" }, NOT_KEPT);
  player.dialog.open(
    "Past classes",
    note,
    element("ul", { class: "vl-plain vl-classes" }, ...items),
  );
}

/**
 * A button that leads a class again, after its tab was closed. Its phones are waiting for her.
 * @param {Player} player
 * @param {ClassRecord} record
 */
function carryOn(player, { id, code }) {
  return button(`Carry on with class ${code}`, () => {
    const record = pastClasses().find((each) => each.id === id); // another tab may have added to it
    if (!record || !isUnfinished(record)) return listClasses(player);
    lead().takeUp(record);
    player.dialog.node.close();
    if (!player.views.walking) player.views.choose("walk");
    const { order } = record;
    if (order?.deck === player.views.deck) player.views.walking?.go(order.step, order.beat);
    player.present(true);
  });
}

/**
 * @param {Player} player
 * @param {ClassRecord} record
 */
function itemFor(player, record) {
  const votes = record.rounds.filter(answered);
  const lessons = [...new Set(record.rounds.map(({ lesson }) => lesson))].join(", ");
  const name = element("b", record.code ? `Class ${record.code}` : "Shows of hands");
  const count = `${votes.length} ${votes.length === 1 ? "vote" : "votes"}`;
  const about = [DATE.format(record.began), lessons, count].filter(Boolean).join(" · ");
  const download = button("Download the tallies", () => saveTallies(record));
  download.disabled = !votes.length;
  const remove = button("Delete", () => {
    if (remove.textContent !== SURE_TO_DELETE) return write(remove, SURE_TO_DELETE);
    if (record.id === lead().record.id) lead().end();
    deleteRecord(record);
    listClasses(player);
    lead().onchange();
  });
  const resumable = isUnfinished(record) && player.page?.film_route;
  const tools = inRow(resumable && carryOn(player, record), download, remove);
  return element("li", name, element("p", about), tools);
}
