/** What a student has typed in each exercise, and which exercises she has open. */

import { givenIn } from "../base/help.js";
import { isKeeping, store } from "../base/store.js";

/** @import { Attempt } from "./practice_types" */

/** The name of a field's draft in `store.workInTab`: the lesson, the kind, the seed and the part. */
const FIELD = /^st-key-answer-(\w+)-(\w+)-(\d+)-(\d)$/;

/** @type {(list: unknown) => string[]} */
const texts = (list) => (Array.isArray(list) ? Array.from(list, (text) => String(text ?? "")) : []);

/** @type {(entry: string) => Attempt} an empty one, if there is none or it is damaged */
export function attemptAt(entry) {
  const kept = store.attempts.parse(entry);
  return { typed: texts(kept?.typed), checked: texts(kept?.checked), ...givenIn(kept) };
}

/**
 * @param {string} entry
 * @param {Partial<Attempt>} changes
 */
export function keepAttempt(entry, changes) {
  const attempt = { ...attemptAt(entry), ...changes };
  const { typed, checked, hint, solution } = attempt;
  if (!hint && !solution && ![...typed, ...checked].some(Boolean)) store.attempts.remove(entry);
  else store.attempts.write(entry, JSON.stringify(attempt));
}

/**
 * @param {string} name "kind/" and a lesson, "seed/" and a kind, or "set/" and a set's query
 * @returns {number | null} the kind, seed or exercise that she has open there
 */
export function openAt(name) {
  const place = store.open.read(name) ?? "";
  return /^\d{1,9}$/.test(place) ? Number(place) : null;
}

/** @type {(name: string, place: number) => void} */
export const keepOpen = (name, place) => void store.open.write(name, String(place));

/** Version 0.1 kept the open exercises in the tab. Move them to where they outlast it. */
export function adoptWorkInTab() {
  const kept = store.workInTab.parse();
  if (!kept) return;
  const { places, attempts } = kept.order?.work ?? {};
  for (const [name, place] of Object.entries(places ?? {})) keepOpen(name, place);
  for (const [entry, attempt] of Object.entries(attempts ?? {})) {
    const [checked, hint, solution] = Array.isArray(attempt) ? attempt : [];
    keepAttempt(entry, { typed: texts(checked), checked: texts(checked), hint, solution });
  }
  for (const [field, draft] of Object.entries(kept.drafts ?? {})) {
    const [, lesson, kind, seed, part] = FIELD.exec(field) ?? [];
    if (!part) continue;
    const entry = `${lesson}.${kind}/${seed}`;
    keepAttempt(entry, { typed: Object.assign(attemptAt(entry).typed, { [part]: draft }) });
  }
  if (isKeeping()) store.workInTab.clear();
}
