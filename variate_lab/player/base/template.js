/**
 * A line of arithmetic with the numbers left open: `*x*` is italic, `^[2]` raised, `_[1]`
 * lowered, `{x|3|orange}` a number, and `{>0.5}` holds the rest back until that phase.
 */

import { element, write } from "./dom.js";
import { format } from "./format.js";

/** @import { Row } from "./types" */

const TOKEN = /\*([^*]+)\*|([_^])\[([^\]]*)\]|\{>([\d.]+)\}|\{(\w+)\|([^|}]+)(?:\|(\w+))?\}/g;

const ANSWER = /\{\?\}(.*?)\{:\}(.*?)\{\.\}/gs;

/**
 * A text with its answers, as `theory.py` marks them, or with what stands in for them.
 * @param {string} source
 * @param {boolean} theory
 */
export const withAnswers = (source, theory) => source.replace(ANSWER, theory ? "$1" : "$2");

export class Template {
  #source = "";
  /** @type {((scope: Row, phase: number) => void)[]} */
  #fillers = [];

  /** @param {HTMLElement} node */
  constructor(node) {
    this.node = node;
  }

  /**
   * @param {string} source
   * @param {Row} scope
   * @param {number} [phase]
   */
  fill(source, scope, phase = 1) {
    if (source !== this.#source) {
      this.#source = source;
      this.#fillers = [];
      this.node.replaceChildren(this.#build(element("span"), source));
    }
    for (const filler of this.#fillers) filler(scope, phase);
  }

  /**
   * @param {HTMLElement} root
   * @param {string} source
   */
  #build(root, source) {
    let parent = root;
    let done = 0;
    for (const token of source.matchAll(TOKEN)) {
      const [all, italic, shift, shifted, from, name, form, colour] = token;
      parent.append(source.slice(done, token.index));
      done = token.index + all.length;
      if (italic) parent.append(element("i", italic));
      else if (shift) parent.append(this.#build(element(shift === "^" ? "sup" : "sub"), shifted));
      else if (from) {
        const later = parent.appendChild(element("span"));
        this.#fillers.push((_, phase) => later.classList.toggle("vl-later", phase < Number(from)));
        parent = later;
      } else {
        const slot = parent.appendChild(element(colour ? "b" : "span"));
        if (colour) slot.style.color = `var(--vl-${colour})`;
        const spelled = `${name}_text`; // with more digits, from `digits.py`
        this.#fillers.push((scope) =>
          write(slot, scope[spelled] || format(scope[name], form, scope)),
        );
      }
    }
    parent.append(source.slice(done));
    return root;
  }
}
