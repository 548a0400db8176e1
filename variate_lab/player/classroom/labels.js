/** A step's words as one line of text, with formulas written as on a calculator. */

import { markup } from "../base/dom.js";

/** @type {(text: string) => string} */
const grouped = (text) => (/^([\d.]+|\p{L}|[′∗*]+)$/u.test(text) ? text : `(${text})`);

/** @type {(parts: string[]) => string} */
const lowered = ([base, low]) => `${base}_${grouped(low)}`;

/** @type {(parts: string[]) => string} */
const bounded = ([base, low, high]) => `${lowered([base, low])}^${grouped(high)}`;

/** How each MathML element joins its children. @type {Record<string, (parts: string[]) => string>} */
const JOINS = {
  msqrt: (parts) => `√${grouped(parts.join(""))}`,
  mroot: ([base, index]) => `${grouped(base)}^(1/${index})`,
  mfrac: ([above, below]) => `${grouped(above)}/${grouped(below)}`,
  msup: ([base, power]) => `${base}^${grouped(power)}`,
  msub: lowered,
  munder: lowered,
  msubsup: bounded,
  munderover: bounded,
  mtr: (cells) => `${cells.join(", ")}; `,
};

/**
 * @param {Node} node
 * @returns {string}
 */
function textOf(node) {
  if (!(node instanceof Element)) return node.textContent ?? "";
  const { localName: name, previousElementSibling: before, nextElementSibling: after } = node;
  const join = JOINS[name];
  if (!join) {
    const text = [...node.childNodes].map(textOf).join("");
    return name === "mi" && /^[a-z]{2,}$/i.test(text) ? `\u2061${text}\u2061` : text;
  }
  const parts = [...node.children].map((child) => textOf(child).trim());
  if (node.getAttribute("linethickness") === "0") return parts.join(" choose ");
  const touches =
    name === "mfrac" && [before, after].some((each) => each && each.localName !== "mo");
  return touches ? `(${join(parts)})` : `${join(parts)}${after?.localName === "mi" ? " " : ""}`;
}

/**
 * A name such as ln has MathML's invisible “apply” on both sides, which becomes a space if needed.
 * @param {string} html as for `markup`
 */
export const labelOf = (html) =>
  textOf(markup("span", html))
    .replace(/\u2061+(?=[(^_])|(?<=[(−])\u2061+|[\u2062-\u2064]/g, "")
    .replace(/[\s\u2061]+/g, " ")
    .trim();
