/** The lecture being written and its earlier drafts, which live in this browser. */

import { store } from "../base/store.js";

/** @typedef {{ time: number, text: string, saved: boolean }} Draft `saved` is to a file */

// Browsers give a site about 5,000,000 characters, and a student's work needs room too.
export const MOST_DRAFTS = 20;
export const MOST_CHARACTERS = 1_000_000;
// An edit replaces a draft if it takes away half of it, within these numbers of characters.
const [SLIGHT, MUCH] = [40, 1000];
const IN_FILE = "saved"; // the entry for the text that was last downloaded or opened
const NOT_KEPT = "This browser isn't keeping your lecture: its storage is blocked or full.";

/** The text, or null if none was begun. */
export const readDraft = () => store.lecture.read();

/**
 * @param {string} text
 * @param {boolean} [replaces] whether the draft so far is to be kept as an earlier one
 * @returns {string} what went wrong, if anything did
 */
export function writeDraft(text, replaces = losesMuch(readDraft() ?? "", text)) {
  const old = readDraft() ?? "";
  // Storage keeps the old draft until it has room for both.
  if (replaces && old.trim() && old !== text && !keepEarlier(old)) return NOT_KEPT;
  return store.lecture.write("", text) ? "" : NOT_KEPT;
}

/** @param {string} text */
export function isSaved(text) {
  const saved = earlierDrafts().some((draft) => draft.saved && draft.text === text);
  return saved || store.drafts.read(IN_FILE) === text;
}

/** @param {string} text that a file now holds */
export function noteSaved(text) {
  const earlier = earlierDrafts().find((draft) => draft.text === text);
  if (earlier) write({ ...earlier, saved: true });
  if (text === readDraft()) store.drafts.write(IN_FILE, text);
}

/** @returns {Draft[]} the newest first */
export function earlierDrafts() {
  return store.drafts
    .names()
    .filter((name) => name !== IN_FILE)
    .map((name) => ({ ...store.drafts.parse(name), time: Number(name) }))
    .filter(({ time, text }) => time > 0 && typeof text === "string")
    .sort((a, b) => b.time - a.time);
}

export function deleteDrafts() {
  store.drafts.clear();
  store.lecture.remove("");
}

/** @param {Draft} draft */
const write = ({ time, ...draft }) => store.drafts.write(String(time), JSON.stringify(draft));

/**
 * Beyond the limits the oldest drafts go, beginning with those that a file holds too.
 * @param {string} text
 * @returns {boolean} whether it will outlast the page
 */
function keepEarlier(text) {
  const drafts = earlierDrafts();
  const time = Math.max(Date.now(), (drafts[0]?.time ?? 0) + 1);
  if (!write({ time, text, saved: isSaved(text) })) {
    store.drafts.remove(String(time));
    return false;
  }
  let [count, size] = [1, text.length];
  for (const draft of drafts.sort((a, b) => Number(a.saved) - Number(b.saved))) {
    const fits = count < MOST_DRAFTS && size + draft.text.length <= MOST_CHARACTERS;
    if (fits && draft.text !== text) [count, size] = [count + 1, size + draft.text.length];
    else store.drafts.remove(String(draft.time));
  }
  return true;
}

/**
 * Whether an edit takes away much of a text, as pasting over it does.
 * @param {string} old
 * @param {string} text
 */
function losesMuch(old, text) {
  const most = Math.min(old.length, text.length);
  let [start, end] = [0, 0];
  while (start < most && old[start] === text[start]) start++;
  while (start + end < most && old.at(-1 - end) === text.at(-1 - end)) end++;
  return old.length - start - end >= Math.min(MUCH, Math.max(SLIGHT, old.length / 2));
}
