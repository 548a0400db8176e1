/** Judging a number or a choice against the answers that Python worked out. */

import { LARGE, readAnswer } from "../base/typed_answer.js";

/** @import { Known, Part, Verdict } from "./practice_types" */

const CLOSE = 3; // tolerances, within which a wrong number may only have been rounded

/** @type {(value: number, known: Known, tolerances?: number) => boolean} */
const matches = (value, known, tolerances = 1) =>
  Math.abs(value - Number(known.value)) <= tolerances * known.tolerance + 1e-9;

/**
 * @param {Part} part
 * @param {string} typed
 * @param {Record<string, number>} given the symbols to which the question gives a value
 * @returns {Verdict}
 */
export function judgeNumber({ right, mistakes, low = "", high = "" }, typed, given) {
  const large = right.tolerance === 0 || Math.abs(Number(right.value)) >= LARGE;
  const { readings, problem } = readAnswer(typed, { large, given });
  if (!readings.length) return { mark: "unread", problem };
  /** @type {(reading: { math: string }) => string} */
  const shown = ({ math }) => math && `<math displaystyle="true">${math}</math>`;
  for (const known of [right, ...mistakes]) {
    const reading = readings.find(({ value }) => matches(value, known));
    if (reading && known === right)
      return { mark: "right", words: right.feedback, read_as: shown(reading) };
    if (reading) return { mark: "wrong", words: known.feedback, read_as: shown(reading), problem };
  }
  const direction = readings[0].value < Number(right.value) ? low : high;
  const close = matches(readings[0].value, right, CLOSE);
  const words = close ? "That is close. If you rounded, keep more digits." : direction;
  return { mark: "wrong", words, read_as: shown(readings[0]), problem };
}

/**
 * @param {Part} part
 * @param {string} chosen
 * @returns {Verdict}
 */
export function judgeChoice({ right, mistakes }, chosen) {
  if (chosen === right.value) return { mark: "right", words: right.feedback };
  const known = mistakes.find(({ value }) => value === chosen);
  if (known) return { mark: "wrong", words: known.feedback };
  return { mark: "unread", problem: "Choose one of these." };
}

/** @param {Verdict[]} verdicts */
export const allRight = (verdicts) =>
  verdicts.length > 0 && verdicts.every(({ mark }) => mark === "right");

/**
 * The outcome that a check earns, if any. Only an answer that is surely wrong costs a try.
 * @param {Verdict[]} verdicts
 * @param {boolean} begun whether the exercise has an outcome already, perhaps from another day
 */
export function earned(verdicts, begun) {
  if (allRight(verdicts)) return begun ? "helped" : "solved";
  return verdicts.some(({ mark, problem }) => mark === "wrong" && !problem) ? "tried" : "";
}
