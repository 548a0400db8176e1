/** A reader's own answers, which her browser keeps. */

import { plainText } from "../base/dom.js";
import { store } from "../base/store.js";

/** @import { Answer } from "../classroom/class_types" */
/** @import { Step } from "../base/types" */

/** @type {(step: Step) => Answer | null} */
export const recall = (step) => store.answers.parse(aboutOf(step));

/** @type {(step: Step, answer: Answer | null) => void} */
export const keep = (step, answer) => store.answers.write(aboutOf(step), JSON.stringify(answer));

/** @type {WeakMap<Step, string>} */
const abouts = new WeakMap();

/**
 * What a step asks, in its own words. Its name would not do: editing a lecture can change that.
 * @param {Step} step
 */
export function aboutOf(step) {
  if (!abouts.has(step)) {
    const asked = step.beats.findIndex(({ question }) => question);
    const { html, question } = step.beats[Math.max(0, asked)];
    const options = question?.options.map((option) => option.html) ?? [];
    const words = [html, question?.prompt ?? "", ...options].map(plainText);
    const form = [
      question?.kind,
      question?.kind === "goal" && question.targets.length,
      step.sample?.kind,
    ];
    abouts.set(step, JSON.stringify([step.path, step.title, form, words]));
  }
  return abouts.get(step) ?? "";
}
