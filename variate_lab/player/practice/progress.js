/** The outcome of each exercise that a student has begun. An outcome only ever rises. */

import { store } from "../base/store.js";

/** In rising order: a wrong answer or a hint; the solution read; right after those; right first. */
export const OUTCOMES = ["tried", "shown", "helped", "solved"];

const ENTRY = /^[a-z][a-z0-9_]{0,29}\.[a-z][a-z0-9_]{0,29}\/(0|[1-9]\d{0,8})$/;

/** @type {(kind: string, seed: number) => string} an exercise's name in the store */
export const entryOf = (kind, seed) => `${kind}/${seed}`;

/** @type {(entry: string, outcome: any) => boolean} */
export const isSound = (entry, outcome) => ENTRY.test(entry) && OUTCOMES.includes(outcome);

/** @type {(entry: string) => number} its place in `OUTCOMES`, or −1 if it has none */
const rankOf = (entry) => OUTCOMES.indexOf(store.progress.read(entry) ?? "");

/** @type {(entry: string) => boolean} */
export const isBegun = (entry) => rankOf(entry) >= 0;

/** @type {(entry: string) => boolean} */
export const isSolved = (entry) => rankOf(entry) >= OUTCOMES.indexOf("helped");

/**
 * @param {string} entry
 * @param {string} outcome
 * @returns {boolean} whether that was an improvement
 */
export function record(entry, outcome) {
  const rises = OUTCOMES.indexOf(outcome) > rankOf(entry);
  if (rises) store.progress.write(entry, outcome);
  return rises;
}

/** @returns {[string, string][]} each entry and its outcome, without any that is damaged */
export const outcomes = () => store.progress.entries().filter((pair) => isSound(...pair));

/**
 * How many of these kinds' exercises were solved at the first try and with help, and which kinds.
 * @param {string[]} kinds
 */
export function solvedOf(kinds) {
  const solved = outcomes()
    .map(([entry, outcome]) => ({ entry, kind: entry.split("/")[0], outcome }))
    .filter(({ entry, kind }) => kinds.includes(kind) && isSolved(entry));
  const helped = solved.filter(({ outcome }) => outcome === "helped").length;
  const done = new Set(solved.map(({ kind }) => kind));
  return { all: solved.length, first: solved.length - helped, helped, done };
}

/**
 * The next seed whose exercise has been neither answered rightly nor given away.
 * @param {{ name: string, seeds?: number }} kind with a limited number of `seeds`, they go round
 */
export function nextOpen({ name, seeds = Number.POSITIVE_INFINITY }, after = 0) {
  for (let i = 0; i < seeds; i++) {
    const seed = ((after + i) % seeds) + 1;
    if (rankOf(entryOf(name, seed)) < OUTCOMES.indexOf("shown")) return seed;
  }
  return (after % seeds) + 1;
}
