/** Works out a typed expression, such as -ln(0.67)/2.5. The text is parsed, and never run. */

import { CONSTANTS, FUNCTIONS, factorial, INVERSES } from "./calculator.js";

/**
 * A value, and the MathML that shows how it was read. `inner` is that without its brackets.
 * @typedef {{ value: number, math: string, inner?: string }} Term
 */

/** Its message is for the student, and may quote her, so it is plain text. */
export class Unreadable extends Error {}

const CLOSERS = { "(": ")", "[": "]", "{": "}" };
const DECIMAL = /^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/i;
const DECIMAL_COMMA = /^\d+,\d+(e[-+]?\d+)?/i;
const WORD = /^([a-z]+|\p{L})\d*/iu;
const TIMES_X = /^x(?=\s*[\d.(√]|\s+\p{L})/iu;
const STARTS_FACTOR = /^[\p{L}\d.([{√∛]/u;

/** @type {(tag: string, ...parts: string[]) => string} */
const tagged = (tag, ...parts) => `<${tag}>${parts.join("")}</${tag}>`;
/** @type {(...parts: string[]) => string} */
const row = (...parts) => tagged("mrow", ...parts);
/** @type {(sign: string) => string} */
const mo = (sign) => tagged("mo", sign);
/** @type {(term: Term) => string} */
const bare = ({ inner, math }) => inner ?? math;
/** @type {(value: number, inner: string) => Term} */
const bracketed = (value, inner) => ({ value, math: row(mo("("), inner, mo(")")), inner });
/** @type {(a: Term, b: Term) => Term} */
const times = (a, b) => ({ value: a.value * b.value, math: row(a.math, mo("·"), b.math) });
/** @type {(a: Term, b: Term) => Term} */
const over = (a, b) => ({ value: a.value / b.value, math: tagged("mfrac", bare(a), bare(b)) });
/** @type {(a: Term, b: Term) => Term} */
const raised = (a, b) => ({ value: a.value ** b.value, math: tagged("msup", a.math, bare(b)) });

/**
 * @param {string} text with signs as a keyboard has them: - * / ^
 * @param {Record<string, number>} given the symbols that it may use
 * @param {string} [asked] what she should have typed, for a message
 * @returns {Term & { unclear: boolean }} `unclear` if it lacks brackets, as 1/2π and e^-1/2 do
 */
export function evaluate(text, given, asked = "a number") {
  const parser = new Parser(text, given, asked);
  const term = parser.sum();
  if (parser.next) parser.refuse();
  return { ...term, unclear: parser.unclear };
}

/** One method for each level of precedence, from the loosest to the tightest. */
class Parser {
  unclear = false;
  /** Whether a comma here parts a function's arguments, and so is no decimal comma. */
  #listing = false;
  #at = 0;

  /**
   * @param {string} text
   * @param {Record<string, number>} given
   * @param {string} asked
   */
  constructor(text, given, asked) {
    this.asked = asked;
    this.text = text;
    this.given = given;
    this.symbols = new Map(Object.entries({ ...CONSTANTS, ...given }));
  }

  /** What is still to be read. */
  get next() {
    return this.text.slice(this.#at).trimStart();
  }

  /** Whether another factor follows with no space or sign before it. */
  get #touching() {
    const rest = this.text.slice(this.#at);
    return STARTS_FACTOR.test(rest) && !this.#isTimes(rest);
  }

  /** An x is a times sign only where it is no variable. @param {string} rest */
  #isTimes(rest) {
    return !this.symbols.has("x") && TIMES_X.test(rest);
  }

  /** The name that comes next. In xe^x and uln(u), that is the first letter. */
  get #word() {
    const word = WORD.exec(this.next)?.[0] ?? "";
    const isKnown = (/** @type {string} */ name) => this.symbols.has(name) || functionCalled(name);
    const isProduct =
      !isKnown(word) && Object.hasOwn(this.given, word[0]) && isKnown(word.slice(1));
    return isProduct ? word[0] : word;
  }

  /** @param {RegExp | string} wanted */
  #take(wanted) {
    const { next } = this;
    const found = typeof wanted === "string" ? wanted : wanted.exec(next)?.[0];
    if (!found || !next.startsWith(found)) return "";
    this.#at = this.text.length - next.length + found.length;
    return found;
  }

  /** @returns {never} */
  refuse() {
    const [next, before] = [this.next, this.text.slice(0, this.#at).trim()];
    if (!next) throw new Unreadable(`Something is missing after “${before}”.`);
    if (/^[)\]}]/.test(next) && !/[-+*/^([{]$/.test(before)) {
      throw new Unreadable(`The bracket “${next[0]}” has no partner.`);
    }
    const place = before ? `after “${before}”` : "at the start";
    throw new Unreadable(`“${next.split(" ")[0]}” was not expected ${place}.`);
  }

  /** @returns {Term} */
  sum() {
    let whole = this.#product();
    for (let sign = this.#take(/^[-+]/); sign; sign = this.#take(/^[-+]/)) {
      const { value, math } = this.#product();
      const total = sign === "+" ? whole.value + value : whole.value - value;
      whole = { value: total, math: row(whole.math, mo(sign.replace("-", "−")), math) };
    }
    return whole;
  }

  #product() {
    let whole = this.#signed();
    for (;;) {
      if (this.#take("*") || (this.#isTimes(this.next) && this.#take(TIMES_X)))
        whole = times(whole, this.#signed());
      else if (this.#take("/")) whole = over(whole, this.#withSymbols(this.#signed()));
      else if (this.#take(/^(mod(?![a-z])|%%)/i)) {
        const { value, math } = this.#signed();
        const rest = FUNCTIONS.mod(whole.value, value);
        whole = { value: rest, math: row(whole.math, mo("mod"), math) };
      } else if (STARTS_FACTOR.test(this.next)) {
        // Two numbers side by side are a slip, and no product.
        if (/^[\d.]/.test(this.next) && /[\d.]$/.test(this.text.slice(0, this.#at))) {
          this.refuse();
        }
        whole = times(whole, this.#power());
      } else return whole;
    }
  }

  /**
   * The π of 1/2π, and the λ of e^-2λ, go with the number that they touch.
   * @param {Term} term
   */
  #withSymbols(term) {
    let whole = term;
    this.unclear ||= this.#touching;
    while (this.#touching && this.symbols.has(this.#word)) {
      whole = times(whole, this.#power());
    }
    return whole;
  }

  /** @returns {Term} */
  #signed() {
    const sign = this.#take(/^[-+]/);
    if (!sign) return this.#power();
    const term = this.#signed();
    return sign === "+" ? term : { value: -term.value, math: row(mo("−"), term.math) };
  }

  /** @returns {Term} */
  #power() {
    const base = this.#suffixed();
    if (!this.#take("^")) return base;
    const open = !/^[([{]/.test(this.next);
    const exponent = this.#signed();
    if (!open) return raised(base, exponent);
    const ofE = base.value === Math.E;
    this.unclear ||= this.next.startsWith("/") && (ofE || Math.abs(exponent.value) === 1);
    return raised(base, ofE ? this.#withSymbols(exponent) : exponent);
  }

  #suffixed() {
    const { value, math, inner } = this.#atom();
    const sign = this.#take(/^(!|%(?!%)|°)/);
    if (!sign) return { value, math, inner };
    const whole = { "!": factorial(value), "%": value / 100, "°": (value * Math.PI) / 180 }[sign];
    return { value: Number(whole), math: row(math, tagged("mi", sign)) };
  }

  /** @returns {Term} */
  #atom() {
    const digits = (!this.#listing && this.#take(DECIMAL_COMMA)) || this.#take(DECIMAL);
    if (digits) {
      const plain = digits.replace(",", ".");
      return { value: Number(plain), math: tagged("mn", plain) };
    }
    if (/^[([{]/.test(this.next)) {
      const [{ value, math }] = this.#group(false);
      return bracketed(value, math);
    }
    if (this.#take("frac")) return over(this.#atom(), this.#atom());
    const root = this.#take(/^[√∛]/);
    if (root) return this.#call(root === "√" ? "sqrt" : "cbrt");
    const word = this.#word || this.refuse();
    const value = this.symbols.get(word);
    if (value !== undefined) {
      this.#take(word);
      return { value, math: tagged("mi", value === Math.PI ? "π" : word) };
    }
    // In ln2 the digit is the argument, and in log10(2) it is part of the name.
    const name = [word, word.replace(/\d+$/, "")].find((each) => functionCalled(each));
    if (name) return this.#call(this.#take(name));
    const known = Object.keys(this.given).join(", ");
    const advice = known ? `, which may use ${known}` : ", such as 0.25, 1/4 or ln(4/3)";
    throw new Unreadable(`“${word}” is not known. Type ${this.asked}${advice}.`);
  }

  /** @param {boolean} listing whether the brackets may hold several values */
  #group(listing) {
    const opener = /** @type {keyof typeof CLOSERS} */ (this.#take(/^[([{]/));
    const outside = this.#listing;
    this.#listing = listing && !this.text.includes(";");
    const terms = [this.sum()];
    while (listing && this.#take(/^[,;]/)) terms.push(this.sum());
    this.#listing = outside;
    if (this.#take(CLOSERS[opener])) return terms;
    if (/^[^)\]}]/.test(this.next)) this.refuse();
    throw new Unreadable(`The bracket “${opener}” is not closed by “${CLOSERS[opener]}”.`);
  }

  /**
   * Read what follows a function's name: sin(2), sin 2π, sin^2(2) or sin^-1(0.5).
   * @param {string} typed
   * @returns {Term}
   */
  #call(typed) {
    let name = typed;
    if (this.#take(/^\^(-1(?![\d.])|\(-1\)|\{-1\})/)) name = INVERSES[typed] ?? `${typed}^-1`;
    const compute = functionCalled(name);
    if (!compute) throw new Unreadable(`“${name}” is not known.`);
    const exponent = this.#take("^") ? this.#atom() : null;
    const several = compute.length > 1;
    const terms = /^[([{]/.test(this.next)
      ? this.#group(several)
      : [this.#withSymbols(this.#signed())];
    if (several && (terms.length < 2 || (terms.length > 2 && !/^m(in|ax)$/i.test(name)))) {
      throw new Unreadable(`“${name}” needs two numbers, as in ${name}(5, 2).`);
    }
    const values = terms.map(({ value }) => value);
    const value = several ? values.reduce((a, b) => compute(a, b)) : compute(values[0], 0);
    const inside = row(terms.map(({ math }) => math).join(mo(",")));
    const math =
      name === "sqrt"
        ? tagged("msqrt", inside)
        : row(tagged("mi", name), bracketed(0, inside).math);
    return exponent ? raised({ value, math }, exponent) : { value, math };
  }
}

/** @param {string} name in capitals or not, where that makes no difference */
function functionCalled(name) {
  const known = [name, name.toLowerCase()].find((each) => Object.hasOwn(FUNCTIONS, each));
  return known ? FUNCTIONS[known] : undefined;
}
