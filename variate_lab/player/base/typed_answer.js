/** The one reading of a typed number or formula, for exercises, walk-throughs and phones in every host. */

import { evaluate, Unreadable } from "./arithmetic.js";

/**
 * @typedef {object} Reading
 * @property {number} value
 * @property {string} math MathML that shows how it was read, or nothing for a plain number
 *
 * @typedef {object} Typed
 * @property {Reading[]} readings what it may mean, the likeliest first. Any of them may be right.
 * @property {string} problem why there is no reading, or why the first is in doubt, in plain text
 * @property {boolean} sure whether the first can be taken by one who doesn't know the answer
 */

export const LONGEST_ANSWER = 200;
/** From this size on, an answer is `large`, as `questions.py` has it too. */
export const LARGE = 100;

const EQUALS = /(?<![<>=!])=(?!=)|[≈≃≅]|\\approx/;
const BEFORE =
  /^(\s*([±~∼]|\+\/?-|about|approximately|approx\.?|around|roughly|at least|[a-z]?\s*(≥|>=?)))+/i;
// Only the units that questions ask for: "2 thousand" and "12 years" must not pass as 2 and 12.
const UNIT =
  /(?<![a-z])((minute|month|pair|draw|uniform|value|step|trial|dart|radian|lamp)s?|tr(y|ies)|success(es)?)\.?$/i;
const SPACED_THOUSANDS = /(?<![\w.,])[1-9]\d{0,2}( \d{3})+(?!\d)/g;
const COMMA_THOUSANDS = /(?<![\w.,])[1-9]\d{0,2}(,\d{3})+(?!\d)/g;
const MIXED = /(?<![\w.,^/])(\d+) (\d+)\/(\d+)(?![\d.,^])/g;

/** Other ways to write a sign, each with the way that `evaluate` reads. @type {[RegExp, string][]} */
const SPELLINGS = [
  [/[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+/g, "^($&)"],
  [/(?<=\d) ?([¼-¾⅐-⅞])/g, " $1"],
  [/(?<!\d )[¼-¾⅐-⅞]/g, "($&)"],
  [/º/g, "°"],
];
/** The same, for text that Unicode has made plain. @type {[RegExp, string][]} */
const PLAIN_SPELLINGS = [
  [/\{,\}/g, ","],
  [/[−–—‐‑]/g, "-"],
  [/\*\*|ˆ/g, "^"],
  [/[×·⋅∙•∗]|\\(cdot|times)/g, "*"],
  [/[÷⁄∕]|\\div/g, "/"],
  [/\^?\\circ|(?<=[\d)]) ?deg(rees?)?\b/g, "°"],
  [/\\(left|right|[,;! ])|\$|\b(np|numpy|math)\.|(?<=pi)\(\)/gi, ""],
  [/\\[dt]frac/g, "\\frac"],
  [/_\{?(\d+)\}?/g, "$1"],
  [/\|([^|]+)\|/g, " abs($1)"],
  [/⌊([^⌊]+)⌋/g, " floor($1)"],
  [/⌈([^⌈]+)⌉/g, " ceil($1)"],
  [/\\(?!approx)/g, " "],
  [/ ?per ?cent\b/gi, "%"],
  [/\s+/g, " "],
];

/** @type {(text: string, spellings: [RegExp, string][]) => string} */
const respelled = (text, spellings) =>
  spellings.reduce((whole, [way, usual]) => whole.replace(way, usual), text);

/**
 * @param {string} typed
 * @param {object} [question]
 * @param {boolean} [question.large] whether the answer is 100 or more, or a count
 * @param {Record<string, number>} [question.given] the symbols to which it gives a value
 * @returns {Typed}
 */
export function readAnswer(typed, { large = false, given = {} } = {}) {
  try {
    return read(arithmeticIn(typed), large, given);
  } catch (error) {
    if (error instanceof Unreadable) return { readings: [], problem: error.message, sure: false };
    throw error;
  }
}

/**
 * The number that a text surely means, or NaN.
 * @param {string} text
 * @param {boolean} [large] whether 2,500 means thousands. Otherwise its comma is a decimal point.
 */
export function numberIn(text, large = false) {
  const { readings, sure } = readAnswer(text, { large });
  return sure ? readings[0].value : Number.NaN;
}

/**
 * @param {string} typed
 * @param {string} variable
 * @returns {{ readings: { at: (x: number) => number, math: string }[], problem: string }} as `Typed`
 */
export function readFormula(typed, variable) {
  const names = [variable, variable.toUpperCase(), ...(variable === "u" ? ["u1", "U1"] : [])];
  /** @type {(text: string, x: number) => ReturnType<typeof evaluate>} */
  const termAt = (text, x) =>
    evaluate(text, Object.fromEntries(names.map((name) => [name, x])), "a formula");
  const readings = [];
  let problem = "";
  try {
    const text = arithmeticIn(typed).replace(/\bLOG\b/g, "ln"); // as the workbench reads it
    const thousands = text.replace(COMMA_THOUSANDS, (group) => group.replaceAll(",", ""));
    for (const spelling of new Set([thousands, text])) {
      const { math, unclear } = termAt(spelling, 0.5);
      readings.push({ at: (/** @type {number} */ x) => termAt(spelling, x).value, math });
      if (unclear) problem = `“${text}” can be read in two ways. Add brackets.`;
    }
    if (readings.length > 1) problem = `A comma in “${text}” could mark thousands or decimals.`;
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    if (!readings.length) problem = error.message;
  }
  return { readings, problem };
}

/**
 * The end of a line such as x = ln(4/3) ≈ 0.288 months, without its words.
 * @param {string} typed
 */
function arithmeticIn(typed) {
  if (typed.length > LONGEST_ANSWER) {
    throw new Unreadable(`This is too long: an answer has at most ${LONGEST_ANSWER} characters.`);
  }
  const plain = respelled(respelled(typed, SPELLINGS).normalize("NFKC"), PLAIN_SPELLINGS);
  const last = plain.split(EQUALS).at(-1)?.trim();
  if (!last) throw new Unreadable("Type your answer here first.");
  const text = last.replace(BEFORE, "").replace(UNIT, "").trim() || last;
  if (/±|\+\/-/.test(text)) {
    throw new Unreadable("Type one number here: the value or its margin, whichever is asked for.");
  }
  return text
    .replace(SPACED_THOUSANDS, (group) => group.replaceAll(" ", ""))
    .replace(MIXED, (mixed, whole, above, below) =>
      Number(above) < Number(below) ? `(${whole}+${above}/${below})` : mixed,
    );
}

/**
 * @param {string} text
 * @param {boolean} large
 * @param {Record<string, number>} given
 * @returns {Typed}
 */
function read(text, large, given) {
  const plain = /^-?[\d.,]+$/.test(text);
  const thousands = text.replace(COMMA_THOUSANDS, (group) => group.replaceAll(",", ""));
  // The comma of 1,600 may mark thousands or decimals, and 90° may be asked for in radians or not.
  const spellings = plain && large ? [thousands] : [thousands, text];
  if (/^-?[\d.,]+ ?°$/.test(text)) spellings.push(text.replace("°", ""));
  const terms = readable(spellings, given);
  /** @type {(term: { value: number }) => boolean} */
  const fits = ({ value }) => Math.abs(value) >= LARGE === large;
  const fitting = terms.filter(fits);
  const ordered = [...fitting, ...terms.filter((term) => !fits(term))];
  const shown = !/^-?[\d./]+$/.test(text);
  const readings = ordered.map(({ value, math }) => ({ value, math: shown ? math : "" }));
  if (ordered[0].unclear) {
    return { readings, problem: `“${text}” can be read in two ways. Add brackets.`, sure: false };
  }
  if (terms.length === 1) return { readings, problem: "", sure: true };
  const values = ordered.map(({ value }) => Number(value.toPrecision(7))).join(" or ");
  const problem = `“${text}” could mean ${values}. Type the one you mean.`;
  return { readings, problem, sure: fitting.length === 1 };
}

/**
 * The spellings' different values. If there is none, the last spelling's fault is thrown.
 * @param {string[]} spellings
 * @param {Record<string, number>} given
 */
function readable(spellings, given) {
  /** @type {ReturnType<typeof evaluate>[]} */
  const terms = [];
  let fault;
  for (const spelling of spellings) {
    try {
      const term = evaluate(spelling, given);
      if (!Number.isFinite(term.value)) throw new Unreadable(`“${spelling}” has no finite value.`);
      const same = terms.some(
        ({ value }) => Math.abs(value - term.value) <= 1e-12 * Math.abs(value),
      );
      if (!same) terms.push(term);
    } catch (error) {
      fault = error;
    }
  }
  if (!terms.length) throw fault;
  return terms;
}
