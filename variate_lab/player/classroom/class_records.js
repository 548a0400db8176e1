/** The record of each class, running or past, which her browser keeps until she deletes it. */

import { randomHex } from "../base/format.js";
import { store } from "../base/store.js";
import { labelOf } from "./labels.js";
import { answered } from "./tallies.js";

/** @import { Asked, ClassRecord } from "./class_types" */
/** @import { Question, Row } from "../base/types" */

const IDLE = 3 * 3600_000; // milliseconds without a move, after which a class ends, as in sockets.py

/** Those that the store had no room for. The tab keeps them, if it can. @type {Map<string, ClassRecord>} */
const refused = new Map();
let current = "";

export const allKept = () => refused.size === 0;

/**
 * @param {Partial<ClassRecord>} [known] with no `code`, it is for shows of hands alone
 * @returns {ClassRecord}
 */
export function newRecord(known) {
  const [began, empty] = [Date.now(), { code: "", key: "", order: null, opened: 0 }];
  const id = `${began}-${randomHex(6)}`;
  return { id, began, changed: began, ...empty, rounds: [], outlines: {}, ...known };
}

/** @type {(record: ClassRecord) => boolean} whether she can still carry on with it */
export const isUnfinished = ({ key, changed }) => Boolean(key) && Date.now() < changed + IDLE;

/** @type {(record: ClassRecord) => boolean} */
const matters = (record) => isUnfinished(record) || record.rounds.some(answered);

/** @returns {ClassRecord[]} the latest first. One that was left with no answers is deleted. */
export function records() {
  const all = store.classes.names().map((id) => store.classes.parse(id));
  const sound = all.filter((record) => Array.isArray(record?.rounds));
  for (const record of sound) if (!matters(record)) deleteRecord(record);
  return sound.filter(matters).reverse();
}

/** @param {ClassRecord} record */
export function keepRecord(record) {
  if (!matters(record)) return deleteRecord(record);
  if (store.classes.write(record.id, JSON.stringify(record))) refused.delete(record.id);
  else refused.set(record.id, record);
  keepInTab();
}

/** @param {ClassRecord} record */
export function deleteRecord({ id }) {
  store.classes.remove(id);
  refused.delete(id);
  keepInTab();
}

/** @param {ClassRecord} record the one that a reload of this tab should go on with */
export function setCurrent({ id }) {
  current = id;
}

/** @returns {ClassRecord | null} the one that this tab had before a reload */
export function currentRecord() {
  const kept = store.leading.parse() ?? {};
  /** @type {{ current?: string, refused?: ClassRecord[] }} */
  const tab = Array.isArray(kept.rounds) ? fromOneList(kept) : kept;
  current = tab.current ?? "";
  for (const record of tab.refused ?? []) refused.set(record.id, record);
  for (const record of [...refused.values()]) keepRecord(record);
  return current ? store.classes.parse(current) : null;
}

function keepInTab() {
  store.leading.write("", JSON.stringify({ current, refused: [...refused.values()] }));
}

/** @type {(question: Question | null) => Asked["options"]} */
export const optionsOf = (question) =>
  question?.options.map(({ html }, id) => ({ id, label: labelOf(html) })) ?? [];

/**
 * The first format, in which a tab kept the rounds of all its classes in one list, with no dates.
 * @param {Row} kept
 */
function fromOneList({ code: running, key, order, opened, rounds: all }) {
  const codes = new Set([...all.map((/** @type {Row} */ { code }) => code), running]);
  const made = [...codes].map((code) => {
    /** @type {ClassRecord["rounds"]} */
    const rounds = all
      .filter((/** @type {Row} */ round) => round.code === code)
      .map((/** @type {Row} */ round) => ({
        ...round,
        words: labelOf(round.question?.prompt ?? "") || round.words,
        options: optionsOf(round.question),
      }));
    if (!code || code !== running) return newRecord({ code, rounds });
    const asked = [...new Map(rounds.map((round) => [round.about, round])).values()];
    const outlines = { "": asked.map((round) => ({ ...askedIn(round), gone: true })) };
    return newRecord({ code, rounds, key, order, opened, outlines });
  });
  return { current: made.find((record) => record.key)?.id, refused: made };
}

/** @type {(asked: Asked) => Asked} what a round holds of its question */
export const askedIn = ({ about, lesson, title, words, question, options }) => ({
  about,
  lesson,
  title,
  words,
  question,
  options,
});
