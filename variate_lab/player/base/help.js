/** Help for a stuck student: one hint after another, and then the solution a line at a time. */

import { arrange, button, element, markup, write } from "./dom.js";

/**
 * @typedef {{ hints: string[], solution: string[] }} Texts as HTML
 * @typedef {{ hint: number, solution: number }} Given how many hints and lines she has been given
 */

/** @type {Given} */
export const NO_HELP = { hint: 0, solution: 0 };
const EVERY_LINE = 999;

/**
 * What was stored, which may be damaged. Version 0.1 stored `true` for the hint or the solution.
 * @param {any} stored
 * @returns {Given}
 */
export function givenIn(stored) {
  const count = (/** @type {unknown} */ value) => Math.max(0, Math.floor(Number(value)) || 0);
  const { hint, solution } = stored ?? {};
  return { hint: count(hint), solution: solution === true ? EVERY_LINE : count(solution) };
}

/** @type {(texts: Texts, given: Given) => Given} what she has after a wrong answer */
export const withNextHint = ({ hints }, { hint, solution }) => ({
  hint: Math.min(hint + 1, hints.length),
  solution,
});

/**
 * The button's words, and what she has once it is pressed.
 * @param {Texts} texts
 * @param {Given} given
 * @param {boolean} settled whether she knows the answer, and so needs no more hints
 * @returns {[string, Given]}
 */
export function nextHelp(texts, given, settled) {
  const { hint, solution } = given;
  if (!settled && !solution && hint < texts.hints.length)
    return [hint ? "Next hint" : "Hint", withNextHint(texts, given)];
  if (solution < texts.solution.length)
    return [solution ? "Next line" : "Solution", { hint, solution: solution + 1 }];
  return [texts.solution.length ? "Hide solution" : "", { hint, solution: 0 }];
}

export class Help {
  node = element("div", { class: "vl-help", "data-testid": "help", "aria-live": "polite" });
  /** @type {Map<string, HTMLElement>} */
  #lines = new Map();
  #next = NO_HELP;

  /** @param {(given: Given) => void} asked called with what she should now have */
  constructor(asked) {
    this.button = button("", () => {
      asked(this.#next);
      this.node.lastElementChild?.scrollIntoView({ block: "nearest" });
    });
  }

  /**
   * @param {Texts} texts
   * @param {Given} given
   */
  show(texts, given, settled = false) {
    const [label, next] = nextHelp(texts, given, settled);
    this.#next = next;
    write(this.button, label);
    this.button.hidden = !label;
    const hints = texts.hints.slice(0, given.hint).map((html) => ["Hint.", html]);
    const solution = texts.solution.slice(0, given.solution);
    const lines = [...hints, ...solution.map((html, i) => [i ? "" : "Solution.", html])];
    const nodes = lines.map(([lead, html], i) => this.#line(`${i} ${lead}${html}`, lead, html));
    arrange(this.node, nodes);
  }

  /** A line that is on show stays, so that a screen reader says only the new one. */
  #line(key = "", lead = "", html = "") {
    const led = lead ? html.replace(/^(<p>)?/, `$1<b>${lead}</b> `) : html;
    const line = this.#lines.get(key) ?? markup("div", led);
    this.#lines.set(key, line);
    return line;
  }
}
