/** Judging a typed formula by the table of values that `formula_table.py` worked out. */

import { readFormula } from "./typed_answer.js";

/**
 * @typedef {(number | null)[]} Values null where there is no finite one
 * @typedef {{ text: string, values: Values, margins: Values, why: string, mirrored: string }} Curve
 *
 * @typedef {object} FormulaTable
 * @property {"inverse" | "cdf" | "density"} kind
 * @property {string} variable
 * @property {number[]} points
 * @property {Curve} right
 * @property {Curve[]} mistakes
 * @property {number} probe
 * @property {Values} least
 * @property {Values} most
 * @property {boolean} any_generator
 *
 * @typedef {object} FormulaVerdict `words` and `read_as` are HTML, and `problem` is plain text
 * @property {"right" | "valid" | "wrong" | "unread"} mark
 * @property {string} [words]
 * @property {string} [read_as]
 * @property {string} [problem]
 */

const GRID = 4000; // values of u, as in answers.py
const BEST_FIRST = ["right", "valid", "wrong"];
const VALID =
  "This is a valid generator: its draws have the right distribution. But it is not the inverse, " +
  "which rises with <i>u</i> and solves <i>F</i>(<i>x</i>) = <i>u</i>.";

/** @type {(mine: number[], curve: Curve) => boolean} */
const fits = (mine, { values, margins }) =>
  values.every((wanted, i) =>
    wanted === null
      ? !Number.isFinite(mine[i])
      : Math.abs(mine[i] - wanted) <= Number(margins[i]) + 1e-9,
  );

/**
 * Whether a formula's values are the target's quantiles in some order.
 * @param {FormulaTable} table
 * @param {(u: number) => number} at
 */
function generates({ points, least, most, right }, at) {
  const sorted = Float64Array.from({ length: GRID }, (_, i) => at((i + 0.5) / GRID)).sort();
  return (
    sorted.every(Number.isFinite) &&
    points.every((u, i) => {
      const [x, margin] = [sorted[Math.floor(u * GRID)], Number(right.margins[i])];
      return x >= (least[i] ?? x) - margin && x <= (most[i] ?? x) + margin;
    })
  );
}

/**
 * @param {FormulaTable} table
 * @param {(x: number) => number} at
 * @returns {FormulaVerdict}
 */
function verdictOn(table, at) {
  const mine = table.points.map(at);
  const isInverse = table.kind === "inverse";
  if (fits(mine, table.right)) return { mark: "right", words: table.right.why };
  if (isInverse && generates(table, at))
    return table.any_generator ? { mark: "right" } : { mark: "valid", words: VALID };
  const known = table.mistakes.find((curve) => fits(mine, curve));
  if (known || !isInverse) return { mark: "wrong", words: known?.why };
  const mirror = table.mistakes.find((curve) => fits(mine.toReversed(), curve));
  return { mark: "wrong", words: mirror ? mirror.mirrored || mirror.why : "" };
}

/** A page asks again whenever it is redrawn. @type {WeakMap<FormulaTable, [string, FormulaVerdict]>} */
const latest = new WeakMap();

/** @type {(table: FormulaTable, typed: string) => FormulaVerdict} */
export function judgeFormula(table, typed) {
  const [text, known] = latest.get(table) ?? [];
  const verdict = known && text === typed ? known : judged(table, typed);
  latest.set(table, [typed, verdict]);
  return verdict;
}

/** @type {(table: FormulaTable, typed: string) => FormulaVerdict} */
function judged(table, typed) {
  const { readings, problem } = readFormula(typed, table.variable);
  if (!readings.length) return { mark: "unread", problem };
  const [best] = readings
    .map(({ at, math }) => ({
      ...verdictOn(table, at),
      read_as: `<math displaystyle="true">${math}</math>`,
    }))
    .sort((a, b) => BEST_FIRST.indexOf(a.mark) - BEST_FIRST.indexOf(b.mark));
  return best.mark === "wrong" ? { ...best, problem } : best;
}
