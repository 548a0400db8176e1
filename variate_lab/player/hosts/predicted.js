/** Restoring the arrays that `predicted.py` stored as their differences from a prediction. */

/** @import { Row } from "../base/types" */

/** @typedef {Uint8Array | Int8Array | Int16Array | Int32Array | Float32Array} Numbers */
/** @typedef {{ kind: string, rule: string, base: number | null, octets: Uint8Array }} Stored */

/** Each kind's array, and the one that reads its bits as whole numbers. @type {Row} */
const KINDS = {
  i1: [Int8Array, Int8Array],
  i2: [Int16Array, Int16Array],
  i4: [Int32Array, Int32Array],
  f4: [Float32Array, Int32Array],
};

/** @param {number} number */
const finite = (number) => (Number.isFinite(number) ? number : 0);

/**
 * A package's replies. Each is restored only when it is asked for, since a slow phone would take
 * seconds over them all.
 * @param {Row} opened
 * @returns {(index: number) => Row}
 */
export function repliesIn({ replies, columns }) {
  /** @type {Numbers[]} */
  const known = [];
  /** @type {(index: number) => Numbers} */
  const column = (index) => {
    const { base } = columns[index];
    known[index] ??= restored(columns[index], base === null ? null : column(base));
    return known[index];
  };
  /** @type {(value: any) => any} */
  const filled = (value) => {
    if (Array.isArray(value)) return value.map(filled);
    if (value?.constructor !== Object) return value;
    if ("$column" in value) return column(value.$column);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, filled(item)]));
  };
  return (index) => ({ ...replies[index], film: filled(replies[index].film) });
}

/**
 * The arithmetic here must be Python's, operation for operation.
 * @param {Stored} stored
 * @param {Numbers | null} base
 * @returns {Numbers}
 */
function restored({ kind, rule, octets }, base) {
  const [size, [Values, Bits]] = [Number(kind[1]), KINDS[kind]];
  const values = new Values(octets.length / size);
  const bits = new Bits(values.buffer);
  const count = values.length;
  const along = Float64Array.from({ length: count }, (_, i) => (base ? finite(base[i]) : i));
  const rows = [...along.keys()];
  if (rule === "step" || rule === "curve") rows.sort((a, b) => along[a] - along[b]);
  let [sum, squares] = [0, 0];
  rows.forEach((row, i) => {
    let miss = 0;
    for (let place = 0; place < size; place++) miss |= octets[place * count + i] << (8 * place);
    if (!rule) {
      bits[row] = miss;
      return;
    }
    const [last, before] = [rows[i - 1], rows[i - 2]];
    sum = i ? sum + along[row] : along[row];
    squares += along[row] * along[row];
    const mean = sum / (i + 1);
    let guess = i ? values[last] : 0;
    if (rule === "mean") guess = mean;
    if (rule === "sd") guess = Math.sqrt((squares - (i + 1) * (mean * mean)) / i);
    if (rule === "curve" && i > 1) {
      const gap = along[last] - along[before];
      guess += gap > 0 ? ((guess - values[before]) * (along[row] - along[last])) / gap : 0;
    }
    values[row] = finite(guess);
    bits[row] += (miss >>> 1) ^ -(miss & 1);
  });
  return values;
}
