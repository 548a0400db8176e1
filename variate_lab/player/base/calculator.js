/** The constants and functions that a typed answer may use: those of a student's calculator. */

const LARGEST_FACTORIAL = 170; // the next one is too large for a double
const MOST_FACTORS = 1000; // a binomial coefficient with more is too large as well
const TAIL = 3; // beyond it, the normal cdf's series would lose its digits
const TERMS = 60; // of that series, and of the tail's continued fraction

export const CONSTANTS = { e: Math.E, π: Math.PI, pi: Math.PI, Pi: Math.PI, PI: Math.PI };

/** @param {number} n */
export function factorial(n) {
  if (!Number.isInteger(n) || n < 0 || n > LARGEST_FACTORIAL) return Number.NaN;
  let product = 1;
  for (let i = 2; i <= n; i++) product *= i;
  return product;
}

/** @type {(n: number, k: number) => number} */
function choose(n, k) {
  const factors = Math.min(k, n - k);
  if (!Number.isInteger(n) || !Number.isInteger(k) || factors > MOST_FACTORS) return Number.NaN;
  let ways = factors < 0 ? 0 : 1;
  for (let i = 1; i <= factors; i++) ways = (ways * (n - factors + i)) / i;
  return ways;
}

/** @param {number} z */
function normalCdf(z) {
  const density = Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  let nested = Math.abs(z);
  if (Math.abs(z) < TAIL) {
    for (let k = TERMS; k > 0; k--) nested = 1 + (nested * z * z) / (2 * k + 1);
    return 0.5 + density * z * nested;
  }
  for (let k = TERMS; k > 0; k--) nested = Math.abs(z) + k / nested;
  return z < 0 ? density / nested : 1 - density / nested;
}

/** By bisection. @param {number} p */
function normalQuantile(p) {
  if (!(p > 0 && p < 1)) return Number.NaN;
  let z = 0;
  for (let step = 32; step > 1e-13; step /= 2) z += step * Math.sign(p - normalCdf(z));
  return z;
}

/** Each function after its names. @type {[string, (a: number, b: number) => number][]} */
const NAMED = [
  ["ln log", Math.log],
  ["log10 lg LOG", Math.log10], // LOG is a spreadsheet's
  ["log2", Math.log2],
  ["exp", Math.exp],
  ["sqrt", Math.sqrt],
  ["cbrt", Math.cbrt],
  ["abs", Math.abs],
  ["floor", Math.floor],
  ["ceil ceiling", Math.ceil],
  ["round", Math.round],
  ["sin", Math.sin],
  ["cos", Math.cos],
  ["tan", Math.tan],
  ["arcsin asin", Math.asin],
  ["arccos acos", Math.acos],
  ["arctan atan", Math.atan],
  ["factorial fact", factorial],
  ["Φ Phi pnorm", normalCdf],
  ["qnorm probit", normalQuantile],
  ["min", Math.min],
  ["max", Math.max],
  ["pow power", Math.pow],
  ["mod", (a, m) => a - m * Math.floor(a / m)],
  ["C choose binom comb combin ncr", choose],
];

export const FUNCTIONS = Object.fromEntries(
  NAMED.flatMap(([names, compute]) => names.split(" ").map((name) => [name, compute])),
);

/** What sin⁻¹ and the like stand for. @type {Record<string, string>} */
export const INVERSES = { sin: "arcsin", cos: "arccos", tan: "arctan", Φ: "qnorm", Phi: "qnorm" };
