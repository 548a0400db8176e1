/** A step's question: its box among the words, and the feedback. */

import { hits, isRight, judge } from "../base/answers.js";
import { AS_TYPED, button, element, fill, markup, plainText, svg, write } from "../base/dom.js";
import { rounded } from "../base/format.js";
import { judgeFormula } from "../base/formula_verdict.js";
import { Help, NO_HELP, withNextHint } from "../base/help.js";
import { onCleared } from "../base/store.js";
import { LONGEST_ANSWER, readAnswer } from "../base/typed_answer.js";
import { markName } from "./guess.js";

/** @import { Answer } from "../classroom/class_types" */
/** @import { Question } from "../base/types" */

/**
 * The help that she has had, whether she `missed` at first, and whether she `reached` a goal.
 * @typedef {import("../base/help.js").Given & { missed: boolean, reached: boolean }} Effort
 */

/** @type {Effort} */
const NO_EFFORT = { ...NO_HELP, missed: false, reached: false };

const INVITATIONS = {
  choice: "Predict.",
  number: "Work it out.",
  mark: "Predict.",
  sketch: "Predict.",
  goal: "Try it.",
};

export class QuestionBox {
  /** A formula is kept as its text. @type {Answer | string | null} */
  answer = null;
  effort = NO_EFFORT;
  #help = new Help((given) => {
    const gaveUp = given.solution > 0 && this.open && !this.#isRight;
    this.#note({ ...given, missed: this.effort.missed || gaveUp });
  });
  /** Whether the answer is still to be shown. */
  open = true;
  /** A guess that a later step puts to the test gets no verdict here. */
  deferred = false;
  /** It takes no answer here: a class is giving them, or its vote has closed. */
  locked = false;
  #means = element("div", { class: "vl-means" });
  #feedback = element("p", { class: "vl-feedback", role: "status" });
  #said = "";
  /** @type {HTMLButtonElement[]} */
  #options = [];

  /**
   * @param {Question} question
   * @param {(box: QuestionBox, answered: boolean) => void} changed her answer, or only her effort
   * @param {() => number} top the height of the axis that a sketch stands on
   */
  constructor(question, changed, top) {
    this.question = question;
    this.changed = changed;
    const lead = element("b", question.poll ? "" : `${INVITATIONS[question.kind]} `);
    const prompt = element("p", lead, markup("span", question.prompt));
    const about = { class: "vl-question", "data-testid": "question", "data-kind": question.kind };
    this.node = element("div", about, prompt, this.#means, this.#feedback);
    this.node.classList.toggle("vl-bare", !question.prompt);
    if (question.kind === "choice") this.#offerChoices();
    if (question.kind === "sketch") this.#offerShapes(top);
    if (question.kind === "number") this.#offerBox();
    this.#help.button.className = "vl-link";
    this.node.append(this.#help.node, this.#help.button);
    emptyWhenCleared(new WeakRef(this));
  }

  /** Whether she has been told that her answer is right. */
  get #isRight() {
    const { question, answer } = this;
    if (question.kind === "goal") return this.effort.reached;
    return answer !== null && !question.poll && !question.panel && isRight(question, answer);
  }

  /** @param {Partial<Effort>} changes */
  #note(changes) {
    this.effort = { ...this.effort, ...changes };
    this.#showHelp();
    this.changed(this, false);
  }

  /** A class that is voting gets no help. Once the answer is shown, only the solution is offered. */
  #showHelp() {
    const { question, open, deferred } = this;
    const hints = open && !this.locked ? question.hints : [];
    const solution = deferred || (open && this.locked) ? [] : question.solution;
    this.#help.show({ hints, solution }, this.effort, this.#isRight);
  }

  /** @param {Answer | string | null} answer */
  give(answer) {
    const { question } = this;
    const judged = answer !== null && answer !== this.answer && !question.poll && !question.panel;
    const wrong = judged && !isRight(question, answer);
    if (wrong)
      this.effort = { ...this.effort, ...withNextHint(question, this.effort), missed: true };
    this.answer = answer;
    this.show(this.open);
    this.changed(this, true);
    if (wrong) this.#help.node.lastElementChild?.scrollIntoView({ block: "nearest" });
  }

  /** @param {Answer | string | null} answer one that was given before, or none for a new vote */
  restore(answer, effort = NO_EFFORT) {
    this.effort = effort;
    this.answer = answer;
    const box = this.#means.querySelector("input");
    if (box) box.value = String(answer ?? "");
    this.show(this.open);
  }

  /** @param {boolean} locked */
  lock(locked) {
    this.locked = locked;
    this.show(this.open);
  }

  /**
   * A mark or a sketch is judged only once the draws have been seen.
   * @param {boolean} open
   */
  show(open) {
    const { question, answer } = this;
    const { kind, poll } = question;
    const takes = open && !this.locked;
    this.open = open;
    this.node.dataset.open = String(open);
    this.#showHelp();
    this.#means.hidden = !takes && kind !== "choice";
    this.#options.forEach((option, i) => {
      const { right } = question.options[i];
      option.ariaPressed = String(answer === i);
      option.hidden = !open && !right && !poll;
      option.disabled = !takes;
      option.classList.toggle("vl-right", right && (!open || answer === i));
    });
    if (kind === "goal") {
      if (!open) this.#judgeGoal();
      return;
    }
    if (answer === null || poll || ((open || this.deferred) && question.panel)) {
      const numeric = typeof answer === "number" && kind !== "choice";
      this.#say(numeric ? `Your ${markName(question)}: ${rounded(answer)}.` : "", "", false);
      return;
    }
    const { right, html } = judge(question, answer);
    const said = typeof answer === "string" ? answer : rounded(Number(answer));
    const typed = kind === "number" && !open ? `You said ${said}. ` : "";
    const picked =
      kind === "choice" && !open && !right ? question.options[Number(answer)].html : "";
    const missed = kind === "choice" || kind === "number" ? "Not quite." : "Compare your guess.";
    const hit = kind === "mark" || kind === "sketch" ? "Good guess." : "Yes.";
    if (picked) this.#say("", `You chose “${picked}”. ${html}`, false);
    else this.#say(typed + (right ? hit : missed), html, right);
  }

  /**
   * Say how near a goal is.
   * @param {number[] | null} reached each target's present value, once something has been moved
   */
  follow(reached) {
    const { kind, targets, right, low, high, poll } = this.question;
    if (kind !== "goal" || !this.open) return;
    const missed = targets.findIndex((target, i) => !hits(reached?.[i] ?? Number.NaN, target));
    if (!reached || poll) this.#say("", "", false);
    else if (missed >= 0)
      this.#say("", reached[missed] < targets[missed].value ? low : high, false);
    else {
      this.#say("That's it.", right, true);
      if (!this.effort.reached) this.#note({ reached: true });
    }
  }

  /** Only a phone in a class has an answer to a goal, since it wasn't told as it tried. */
  #judgeGoal() {
    const { answer, question } = this;
    if (!Array.isArray(answer) || question.poll) return this.#say("", "", false);
    const right = isRight(question, answer);
    const words = right
      ? "You reached it."
      : `You stopped at ${answer.map(rounded).join(" and ")}.`;
    this.#say(words, "", right);
  }

  /**
   * @param {string} lead plain text
   * @param {string} html
   * @param {boolean} right
   */
  #say(lead, html, right) {
    if (lead + html === this.#said) return;
    this.#said = lead + html;
    fill(this.#feedback, this.#said && [element("b", lead), " ", markup("span", html)]);
    this.#feedback.classList.toggle("vl-right", right);
  }

  #offerChoices() {
    const { options } = this.question;
    this.#options = options.map(({ html }, i) => button(markup("span", html), () => this.give(i)));
    this.#means.append(...this.#options);
  }

  /** @param {() => number} top */
  #offerShapes(top) {
    const { options } = this.question;
    const sum = (/** @type {number[]} */ heights) => heights.reduce((a, b) => a + b);
    const area = sum((options.find((option) => option.right) ?? options[0]).heights);
    const shapes = options.map(({ html, heights }) => {
      const peak = Math.max(...heights);
      const scaled = () =>
        heights.map((h) => h * Math.min(area / sum(heights), (0.95 * top()) / peak));
      const name = plainText(html);
      return button(outline(heights), () => this.give(scaled()), {
        "aria-label": name,
        title: name,
      });
    });
    this.#means.append(element("small", "Draw on the picture, or pick a shape:"), ...shapes);
    this.#means.append(button("Clear", () => this.give(null)));
  }

  #offerBox() {
    const { formula } = this.question;
    const placeholder = formula ? `A formula in ${formula.variable}` : "";
    const about = { "aria-label": "Your answer", placeholder, maxlength: LONGEST_ANSWER };
    const box = element("input", { ...AS_TYPED, ...about });
    const message = element("small", { class: "vl-alarm", role: "alert" });
    const check = () => {
      if (formula) {
        const { problem = "" } = judgeFormula(formula, box.value);
        box.ariaInvalid = String(Boolean(problem));
        write(message, problem);
        return this.give(problem ? null : box.value);
      }
      const { poll, large, targets } = this.question;
      const { readings, problem, sure } = readAnswer(box.value, { large });
      const right = poll ? undefined : readings.find(({ value }) => hits(value, targets[0]));
      const taken = right ?? (sure ? readings[0] : undefined);
      box.ariaInvalid = String(!taken);
      write(message, taken ? "" : problem);
      if (taken) this.give(taken.value);
      else if (!poll) this.give(null); // a slip of the thumb doesn't take back a vote
    };
    box.onkeydown = (event) => {
      if (event.key === "Enter") check();
    };
    this.#means.append(box, button(this.question.poll ? "Send" : "Check", check), message);
  }
}

/** @param {WeakRef<QuestionBox>} box weakly held, so that a page that is left can be freed */
function emptyWhenCleared(box) {
  onCleared(() => box.deref()?.restore(null));
}

/**
 * A small picture of a shape.
 * @param {number[]} heights
 */
export function outline(heights) {
  const peak = Math.max(...heights);
  const points = heights.map((h, i) => `${i},${20 - (17 * h) / peak}`).join(" ");
  return svg("svg", { viewBox: `-1 0 ${heights.length + 1} 22` }, svg("polyline", { points }));
}
