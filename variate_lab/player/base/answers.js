/** Finding a step's question, and comparing a reader's answer with those that the server worked out. */

import { judgeFormula } from "./formula_verdict.js";

/** @import { Answer } from "../classroom/class_types" */
/** @import { Question, Step, Target } from "./types" */

/** @typedef {{ right: boolean, html: string }} Feedback */

const ALIKE = 0.3; // the share of its area by which a sketch may differ from a shape that it is like

/** @type {(value: number, target: Target) => boolean} */
export const hits = (value, { value: aim, within }) => Math.abs(value - aim) <= within * (1 + 1e-9);

/**
 * @param {Question} question any but a goal
 * @param {Answer | string} answer a formula is given as its text
 * @returns {Feedback}
 */
export function judge(question, answer) {
  const { kind, options, targets, mistakes } = question;
  if (typeof answer === "string") {
    const verdict = question.formula && judgeFormula(question.formula, answer);
    const right = verdict?.mark === "right";
    return { right, html: right ? question.right : (verdict?.words ?? "") };
  }
  if (Array.isArray(answer) || kind === "choice") {
    const option = Array.isArray(answer) ? likest(question, answer) : options[answer];
    const right = Boolean(option?.right);
    return { right, html: option?.why || (right ? question.right : "") };
  }
  if (hits(answer, targets[0])) return { right: true, html: question.right };
  const known = mistakes.find((mistake) => hits(answer, mistake));
  const direction = answer < targets[0].value ? question.low : question.high;
  return { right: false, html: known?.why ?? direction };
}

/**
 * @param {Question} question any but a poll
 * @param {Answer | string} answer
 */
export function isRight(question, answer) {
  if (question.kind !== "goal") return judge(question, answer).right;
  return question.targets.every((target, i) => hits(Number([answer].flat()[i]), target));
}

/**
 * The shape that a sketch is most like, whatever its height, if it is like any.
 * @param {Question} question
 * @param {number[]} heights
 */
export function likest({ options }, heights) {
  const own = shares(heights);
  const gaps = options.map((option) =>
    shares(option.heights).reduce((sum, share, i) => sum + Math.abs(share - own[i]) / 2, 0),
  );
  const least = Math.min(...gaps);
  return least < ALIKE ? options[gaps.indexOf(least)] : undefined;
}

/** @param {number[]} heights */
function shares(heights) {
  const total = heights.reduce((sum, height) => sum + height, 0);
  return heights.map((height) => height / total);
}

/** @type {(step: Pick<Step, "beats">) => number} the beat that asks its one question, or −1 */
export const askedAt = ({ beats }) => beats.findIndex(({ question }) => question);

/** @type {(step: Pick<Step, "beats">) => Question | null} */
export const questionOf = (step) => step.beats[askedAt(step)]?.question ?? null;
