/** Counting a round's answers, and the tallies as CSV. */

import { isRight, likest } from "../base/answers.js";
import { save } from "../base/clipboard.js";
import { plainText } from "../base/dom.js";

/** @import { Answer, Round, Tally } from "./class_types" */
/** @import { Question } from "../base/types" */

/** @type {(round: Round) => Tally} */
const fromPhones = ({ answers }) => Object.values(answers).map((answer) => [answer, 1]);

/**
 * Phones' answers and hands together. Hands for a shape count as a sketch of it.
 * @param {Round} round
 * @returns {Tally}
 */
export function tallyOf(round) {
  const { kind, options } = round.question ?? {};
  /** @type {(given: number) => Answer} */
  const answerOf = (given) =>
    kind === "sketch" && options ? options[given].heights : kind === "goal" ? [given] : given;
  /** @type {Tally} */
  const hands = round.hands.map(([given, count]) => [answerOf(given), count]);
  return [...fromPhones(round), ...hands];
}

/** @type {(tally: Tally) => number} */
export const total = (tally) => tally.reduce((sum, [, count]) => sum + count, 0);

/** @type {(round: Round) => number} */
export const answered = ({ answers, hands }) => Object.keys(answers).length + total(hands);

/**
 * @param {Question | null} question
 * @param {Answer} answer
 * @returns {string | number}
 */
function named(question, answer) {
  if (question?.kind === "choice") return plainText(question.options[Number(answer)].html);
  if (!question && Number.isInteger(answer)) return `seed ${answer}`;
  if (!Array.isArray(answer)) return answer;
  if (question?.kind === "goal") return answer.length > 1 ? answer.join("; ") : answer[0];
  const shape = question && likest(question, answer);
  return shape ? plainText(shape.html) : "another shape";
}

/** @param {string | number} value text that a spreadsheet would run gets an apostrophe */
const cell = (value) =>
  typeof value === "number"
    ? String(value)
    : `"${value.replace(/^\s*[=+\-@＝＋－＠]/, "'$&").replaceAll('"', '""')}"`;

/** @param {Round[]} rounds */
export function saveTallies(rounds) {
  const first = (/** @type {Round} */ { code, about }) =>
    rounds.findIndex((round) => round.code === code && round.about === about);
  const rows = [...rounds]
    .sort((a, b) => first(a) - first(b))
    .flatMap((round) => {
      const { code, lesson, title, words, question, vote } = round;
      const about = [code, lesson, title, words, vote];
      /** @type {Map<string | number, [number, string]>} */
      const found = new Map();
      for (const option of question?.kind === "choice" ? question.options : []) {
        found.set(plainText(option.html), [0, option.right ? "yes" : "no"]);
      }
      for (const [answer, count] of tallyOf(round)) {
        const name = named(question, answer);
        const right = question && !question.poll && isRight(question, answer);
        found.set(name, [(found.get(name)?.[0] ?? 0) + count, right ? "yes" : "no"]);
      }
      const judged = question && !question.poll;
      const lines = [...found].map(([name, [n, right]]) => [
        ...about,
        name,
        n,
        judged ? right : "",
      ]);
      return answered(round) ? lines : [];
    });
  const head = "class,lesson,step,question,vote,answer,count,right";
  const text = [head, ...rows.map((row) => row.map(cell).join(",")), ""].join("\r\n");
  save("tallies.csv", new Blob(["\ufeff", text], { type: "text/csv" })); // Excel needs the mark
}
