/** The pictures between two films, so that marks glide when a slider moves. */

/** @import { Frame, Row } from "../base/types" */

/**
 * Whole numbers name things, such as a piece, so they jump; only counts glide as well.
 * @param {Row} from
 * @param {Row} to
 * @param {number} share
 */
function blendRow(from, to, share) {
  /** @type {Row} */
  const row = {};
  for (const name of Object.keys(to)) {
    const [a, b] = [from[name], to[name]];
    const whole = Number.isInteger(a) && Number.isInteger(b) && name !== "count";
    row[name] = Number.isFinite(a) && Number.isFinite(b) && !whole ? a + (b - a) * share : b;
  }
  return row;
}

/**
 * @param {Frame} from
 * @param {Frame} to
 * @param {number} share from 0 to 1
 * @returns {Frame}
 */
export function blend(from, to, share) {
  const signals = { ...to.signals, film: blendRow(from.signals.film, to.signals.film, share) };
  const sameDraw = from.signals.now.k === to.signals.now.k;
  const now = sameDraw ? blendRow(from.signals.now, to.signals.now, share) : to.signals.now;
  const data = { ...to.data };
  for (const [name, rows] of Object.entries(to.data)) {
    const old = from.data[name];
    const fixed = name === "past" || (name === "recent" && !sameDraw);
    if (fixed || old?.length !== rows.length) continue;
    data[name] = rows.map((row, i) => blendRow(old[i], row, share));
  }
  return { signals: { ...signals, now }, data };
}
