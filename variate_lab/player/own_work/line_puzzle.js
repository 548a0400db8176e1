/** "Help me": the solution's lines and a wrong one, shuffled, to be put in order by touch. */

import { button, element } from "../base/dom.js";

/** @import { Starter } from "./own_work_types" */

const POOL = "Lines to choose from";
const ADVICE =
  "Tap the lines in the right order. One of them is wrong, so leave it out. Tap a line again to take it back.";

/**
 * The lines to choose from, in an order that gives nothing away and is the same on every visit.
 * @param {Starter} starter
 */
export function shuffledLines({ lines, wrong }) {
  const all = [...lines, ...wrong];
  // Every other line from the end, and then the rest: lines that belong together end up apart.
  const backwards = all.toReversed();
  return [1, 0].flatMap((half) => backwards.filter((_, i) => i % 2 === half));
}

export class LinePuzzle {
  #program = element("div", { class: "vl-lines", role: "group", "aria-label": "Your program" });
  #pool = element("div", { class: "vl-lines vl-pool", role: "group", "aria-label": POOL });
  #advice = element("p", { class: "vl-advice" }, ADVICE);
  node = element("div", { class: "vl-puzzle" }, this.#program, this.#advice, this.#pool);

  /**
   * @param {Starter} starter
   * @param {number[]} order the lines that she has placed, by their place among the shuffled ones
   * @param {() => void} changed
   */
  constructor(starter, order, changed) {
    this.starter = starter;
    this.lines = shuffledLines(starter);
    this.order = order.filter((i) => i in this.lines);
    this.changed = changed;
    this.#show();
  }

  get text() {
    const { before, after } = this.starter;
    return [...before, ...this.order.map((i) => this.lines[i]), ...after].join("\n");
  }

  /** @param {number} line from 1 */
  pointAt(line) {
    this.#program.children[line - 1]?.classList.add("vl-faulty");
  }

  /** @param {number} [moved] the line that keeps the focus */
  #show(moved) {
    const { order, lines, starter } = this;
    const buttons = lines.map((line, i) =>
      button(line, () => {
        this.order = order.includes(i) ? order.filter((each) => each !== i) : [...order, i];
        this.#show(i);
        this.changed();
      }),
    );
    const given = (/** @type {string} */ line) => element("div", {}, line || " ");
    const gap = element("div", { class: "vl-gap" }, "the next line goes here");
    this.#program.replaceChildren(
      ...starter.before.map(given),
      ...order.map((i) => buttons[i]),
      ...(order.length < starter.lines.length ? [gap] : []),
      ...starter.after.map(given),
    );
    this.#pool.replaceChildren(...buttons.filter((_, i) => !order.includes(i)));
    if (moved !== undefined) buttons[moved].focus({ preventScroll: true });
  }
}
