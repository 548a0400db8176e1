/** Reading the bytes that `wire.py` writes. */

/** @import { Reply, Row, Table } from "./types" */

/** @type {Record<string, new (buffer: ArrayBuffer) => ArrayLike<number>>} */
const ARRAYS = {
  u1: Uint8Array,
  i1: Int8Array,
  i2: Int16Array,
  i4: Int32Array,
  f4: Float32Array,
  f8: Float64Array,
};

/**
 * @param {Uint8Array} bytes
 * @returns {Reply}
 */
export function unpack(bytes) {
  const body = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  return JSON.parse(new TextDecoder().decode(bytes.subarray(4, body)), (_, value) => {
    if (value?.$number) return Number(value.$number);
    if (!value?.$array) return value;
    const [kind, start, end, shuffled] = value.$array;
    const own = bytes.subarray(body + start, body + end);
    const ordered = shuffled ? unshuffled(own, Number(kind[1])) : new Uint8Array(own);
    return new ARRAYS[kind](ordered.buffer);
  });
}

/**
 * @param {Uint8Array} bytes
 * @param {number} size of one number
 */
function unshuffled(bytes, size) {
  const [ordered, count] = [new Uint8Array(bytes.length), bytes.length / size];
  for (let place = 0; place < size; place++) {
    for (let i = 0; i < count; i++) ordered[i * size + place] = bytes[place * count + i];
  }
  return ordered;
}

/**
 * @param {Table} table
 * @param {number} i
 */
export function rowOf(table, i) {
  /** @type {Row} */
  const row = {};
  for (const name in table) row[name] = table[name][i];
  return row;
}

/** @param {Table} table */
export function rowsOf(table) {
  return Array.from({ length: Object.values(table)[0]?.length ?? 0 }, (_, i) => rowOf(table, i));
}

/**
 * The index of the last of the rising numbers that is at most `limit`, or 0.
 * @param {ArrayLike<number>} rising
 * @param {number} limit
 */
export function lastUpTo(rising, limit) {
  let [low, high] = [0, rising.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (rising[middle] <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}
