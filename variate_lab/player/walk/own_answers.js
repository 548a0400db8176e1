/**
 * A reader's own answers, which her browser keeps.
 *
 * An entry is named by the lesson and the step, so that rewording a lesson loses nothing. Beside
 * the answer it holds what was asked, and it is not shown once that has changed.
 */

import { askedAt, isRight } from "../base/answers.js";
import { plainText } from "../base/dom.js";
import { givenIn } from "../base/help.js";
import { store } from "../base/store.js";

/** @import { Answer } from "../classroom/class_types" */
/** @import { Effort } from "./question.js" */
/** @import { Page, Question, Step } from "../base/types" */

// Any tag. Those that give a formula its meaning are captured, since u and √u have the same text.
const TAG = /<\/?(?:(msqrt|mroot|mfrac|msub|msup|mover|munder)[^>]*|[^>]*)>/g;

/** @param {string} html */
const gist = (html) => html.replace(TAG, "$1").replace(/\s+/g, " ").trim();

/** @param {Step} step */
const askingBeat = (step) => step.beats[askedAt(step)];

/** Version 0.1 kept answers only in the tab. They keep their names until their lesson is opened. */
export function moveAnswersFromTab() {
  const { answers, answersInTab } = store;
  for (const name of answersInTab.names())
    if (answers.write(name, answersInTab.read(name) ?? "null")) answersInTab.remove(name);
}

export class OwnAnswers {
  /** Each question's entry, and what it asks. @type {Map<string, { entry: string, asked: string }>} */
  #byStep = new Map();

  /**
   * @param {Page} page
   * @param {Step[]} steps
   */
  constructor(page, steps) {
    /** @type {Map<string, number>} */
    const titled = new Map();
    for (const step of steps) {
      const { question, html = "" } = askingBeat(step) ?? {};
      if (!question) continue;
      // A lecture's steps are named by their numbers, which change as it is edited, and another
      // lecture has the same names. So they go by their titles, and their words must not change.
      const nth = (titled.get(step.title) ?? 0) + 1;
      titled.set(step.title, nth);
      const entry = page.lecture
        ? ["lecture", page.title, step.title, nth]
        : [page.path, step.name];
      const words = page.lecture ? [html, question.prompt].map(gist) : [];
      const asked = JSON.stringify([question.kind, ...meaningOf(question), ...words]);
      this.#byStep.set(step.name, { entry: entry.join("/"), asked });
    }
    moveAnswersFromTab();
    for (const name of store.answers.names().filter((each) => each.startsWith("["))) {
      const step = stepWorded(name, steps, Boolean(page.lecture));
      const known = store.answers.read(this.#byStep.get(step?.name ?? "")?.entry ?? name);
      if (step && !known) this.keep(step, store.answers.parse(name));
      if (step && !page.lecture) store.answers.remove(name);
    }
  }

  /**
   * @param {Step} step
   * @returns {Answer | string | null}
   */
  recall(step) {
    const { answer } = this.#kept(step);
    return answer !== undefined && suits(answer, step) ? answer : null;
  }

  /**
   * @param {Step} step
   * @returns {Effort}
   */
  effort(step) {
    const { effort } = this.#kept(step);
    return {
      ...givenIn(effort),
      missed: effort?.missed === true,
      reached: effort?.reached === true,
    };
  }

  /**
   * Why a step's question is worth another try, if it is.
   * @param {Step} step
   * @returns {"missed" | "skipped" | ""}
   */
  outcome(step) {
    const question = askingBeat(step)?.question;
    if (!question || question.poll) return "";
    const [answer, { missed, reached }] = [this.recall(step), this.effort(step)];
    if (missed || (answer !== null && !isRight(question, answer))) return "missed";
    return answer === null && !reached ? "skipped" : "";
  }

  /** @param {Step} step */
  #kept(step) {
    const own = this.#byStep.get(step.name);
    const kept = own && store.answers.parse(own.entry);
    return own && kept?.asked === own.asked ? kept : {};
  }

  /**
   * @param {Step} step
   * @param {Answer | string | null} answer
   * @param {Effort} [effort]
   */
  keep(step, answer, effort) {
    const own = this.#byStep.get(step.name);
    if (!own) return;
    const made = Object.values(effort ?? {}).some(Boolean) ? { effort } : null;
    const entry = answer === null && !made ? null : { answer, asked: own.asked, ...made };
    store.answers.write(own.entry, JSON.stringify(entry));
  }
}

/**
 * What must stay as it is for an answer to mean the same.
 * @param {Question} question
 */
function meaningOf({ kind, options, targets, axis, span }) {
  if (kind === "choice") return options.map(({ html }) => gist(html));
  if (kind === "sketch") return span;
  return [kind === "mark" ? axis : "", ...targets.map(({ value }) => value.toPrecision(3))];
}

/**
 * Whether something that was stored, or restored from a file, can answer a step's question.
 * @param {unknown} answer
 * @param {Step} step
 */
function suits(answer, step) {
  const { kind, formula, options = [] } = askingBeat(step)?.question ?? {};
  if (formula) return typeof answer === "string";
  if (kind === "choice") return options.some((_, i) => i === answer);
  if (kind !== "sketch") return Number.isFinite(answer);
  const count = options[0].heights.length;
  return Array.isArray(answer) && answer.length === count && answer.every(Number.isFinite);
}

/**
 * The step that an entry of version 0.1 is for. Its name is the JSON of [the stage's path, the
 * step's title, [the kind, …], [the beat's words, the prompt, …the options]], all as plain text.
 * @param {string} name
 * @param {Step[]} steps
 * @param {boolean} exactly otherwise the step may have been reworded in part, but not its options
 */
function stepWorded(name, steps, exactly) {
  try {
    const [path, title, [kind], [words, prompt, ...options]] = JSON.parse(name);
    const likenesses = steps.map((step) => {
      const { question, html = "" } = askingBeat(step) ?? {};
      if (!question || question.kind !== kind || (path && step.path !== path)) return 0;
      const offered = question.options.map((option) => plainText(option.html));
      if (kind === "choice" && JSON.stringify(offered) !== JSON.stringify(options)) return 0;
      const now = [step.title, plainText(html), plainText(question.prompt)];
      const same = [title, words, prompt].filter((text, i) => text === now[i]);
      // A step that was words alone had no path to tell its lesson by, so more of it must agree.
      const enough = exactly ? same.length === 3 : same.filter(Boolean).length >= (path ? 1 : 2);
      return enough ? same.length : 0;
    });
    return steps[likenesses.indexOf(Math.max(1, ...likenesses))];
  } catch {
    return undefined; // a damaged entry
  }
}
