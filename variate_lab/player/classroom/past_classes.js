/** "Past classes": the tallies that this browser keeps. */

import { button, element, write } from "../base/dom.js";
import { store } from "../base/store.js";
import { lead, NOT_KEPT } from "./class_lead.js";
import { allKept, deleteRecord, isUnfinished, records } from "./class_records.js";
import { answered, saveTallies } from "./tallies.js";

/** @import { ClassRecord } from "./class_types" */
/** @import { Player } from "../shell/player.js" */

const SURE = "Yes, delete its tallies";
const DATE = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** @type {(id: string) => boolean} */
const isPast = (id) => !lead().code || id !== lead().record.id;

export const hasPastClasses = () => store.classes.names().some(isPast);

export const pastClasses = () => records().filter(({ id }) => isPast(id));

/** @param {Player} player */
export function listClasses(player) {
  const items = pastClasses().map((record) => itemFor(player, record));
  const words = items.length
    ? "This browser keeps these tallies until you delete them."
    : "This browser keeps no tallies of past classes.";
  const note = allKept() ? element("p", {}, words) : element("p", { class: "vl-alarm" }, NOT_KEPT);
  player.dialog.open("Past classes", note, element("ul", { class: "vl-classes" }, ...items));
}

/**
 * A button that leads a class again, after its tab was closed. Its phones are waiting for her.
 * @param {Player} player
 * @param {ClassRecord} record
 */
export function carryOn(player, { id, code }) {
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
  const name = element("b", {}, record.code ? `Class ${record.code}` : "Shows of hands");
  const count = `${votes.length} ${votes.length === 1 ? "vote" : "votes"}`;
  const about = [DATE.format(record.began), lessons, count].filter(Boolean).join(" · ");
  const download = button("Download the tallies", () => saveTallies(record));
  download.disabled = !votes.length;
  const remove = button("Delete", () => {
    if (remove.textContent !== SURE) return write(remove, SURE);
    if (record.id === lead().record.id) lead().end();
    deleteRecord(record);
    listClasses(player);
    lead().onchange();
  });
  const resumable = isUnfinished(record) && player.page?.film_route;
  const tools = [...(resumable ? [carryOn(player, record)] : []), download, remove];
  const row = element("div", { class: "vl-row" }, ...tools);
  return element("li", {}, name, element("p", {}, about), row);
}
