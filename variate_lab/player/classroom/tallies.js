/** Counting a round's answers, and the tallies as CSV. */

import { isRight, likest } from "../base/answers.js";
import { save } from "../base/clipboard.js";

/** @import { Answer, ClassRecord, Round, Tally } from "./class_types" */

/** @type {(round: Round) => Tally} */
const fromPhones = ({ answers }) => Object.values(answers).map((answer) => [answer, 1]);

/**
 * Answers that name options by id, as answers that name their present places.
 * @param {Round} round
 * @param {Tally} tally
 * @returns {Tally} without those for options that have been removed
 */
export const byPlace = ({ options }, tally) =>
  tally.flatMap(([id, count]) => {
    const place = options.findIndex((option) => option.id === id && !option.gone);
    return place < 0 ? [] : [[place, count]];
  });

/**
 * Phones' answers and hands together. Hands for a shape count as a sketch of it.
 * @param {Round} round
 * @returns {Tally}
 */
export function tallyOf(round) {
  const { question, hands } = round;
  if (question?.kind === "choice") return byPlace(round, [...fromPhones(round), ...hands]);
  /** @type {Tally} */
  const raised =
    question?.kind === "sketch"
      ? byPlace(round, hands).map(([i, count]) => [question.options[Number(i)].heights, count])
      : hands.map(([given, count]) => [question?.kind === "goal" ? [given] : given, count]);
  return [...fromPhones(round), ...raised];
}

/** @type {(tally: Tally) => number} */
export const total = (tally) => tally.reduce((sum, [, count]) => sum + count, 0);

/** @type {(round: Round) => number} */
export const answered = ({ answers, hands }) => Object.keys(answers).length + total(hands);

/**
 * A round's answers, each with its count and whether it is right. Every option has a row.
 * @param {Round} round
 * @returns {[string | number, number, boolean][]}
 */
function rowsOf(round) {
  const { question, options, hands } = round;
  if (question && options.length) {
    /** @type {(given: Answer) => number | undefined} the id of its option, or of its likest shape */
    const idOf = (given) => {
      if (!Array.isArray(given)) return given;
      const shape = likest(question, given);
      return shape && options[question.options.indexOf(shape)].id;
    };
    const all = [...fromPhones(round), ...hands].map(([given, n]) => ({ id: idOf(given), n }));
    return [...options, { id: undefined, label: "another shape", gone: true }].flatMap(
      ({ id, label, gone }, i) => {
        const count = all.reduce((sum, each) => sum + (each.id === id ? each.n : 0), 0);
        const name = gone && id !== undefined ? `${label} (removed)` : label;
        return gone && !count ? [] : [[name, count, Boolean(question.options[i]?.right)]];
      },
    );
  }
  /** @type {Map<string | number, [string | number, number, boolean]>} */
  const rows = new Map();
  for (const [answer, count] of tallyOf(round)) {
    const [first, ...more] = [answer].flat();
    const seed = !question && Number.isInteger(first);
    const name = seed ? `seed ${first}` : more.length ? [first, ...more].join("; ") : first;
    const right = Boolean(question && !question.poll && isRight(question, answer));
    rows.set(name, [name, (rows.get(name)?.[1] ?? 0) + count, right]);
  }
  return [...rows.values()];
}

/** @param {string | number} value text that a spreadsheet would run gets an apostrophe */
const cell = (value) =>
  typeof value === "number"
    ? String(value)
    : `"${value.replace(/^\s*[=+\-@＝＋－＠]/, "'$&").replaceAll('"', '""')}"`;

/** @param {Pick<ClassRecord, "code" | "rounds">} record */
export function talliesCsv({ code, rounds }) {
  /** How many questions so far have each title and words. @type {Map<string, number>} */
  const namesakes = new Map();
  const voted = rounds.filter(answered);
  const rows = [...new Set(voted.map(({ about }) => about))].flatMap((about) => {
    const votes = voted.filter((round) => round.about === about);
    const { lesson, title, words, question } = votes[0];
    const name = JSON.stringify([lesson, title, words]);
    const nth = (namesakes.get(name) ?? 0) + 1;
    namesakes.set(name, nth);
    const asked = [code, lesson, nth > 1 ? `${title} (${nth})` : title, words];
    return votes.flatMap((round) =>
      rowsOf(round).map(([answer, count, right]) => {
        const verdict = !question || question.poll ? "" : right ? "yes" : "no";
        return [...asked, round.vote, answer, count, verdict];
      }),
    );
  });
  const head = "class,lesson,step,question,vote,answer,count,right";
  return [head, ...rows.map((row) => row.map(cell).join(",")), ""].join("\r\n");
}

/** @param {ClassRecord} record */
export const saveTallies = (record) =>
  save("tallies.csv", "text/csv", "\ufeff", talliesCsv(record)); // Excel needs the mark
