/** Where a drag settles: on a cut or a round value, if one is within reach. */

/** @import { Lookup } from "../base/types" */

const SPACING = 3; // round values are at least this many reaches apart, to leave room between

/**
 * @param {number} value under the pointer
 * @param {number} reach in the same units
 * @param {number[]} range its ends don't pull, or the tails couldn't be reached
 * @param {Lookup | null} lookup
 */
export function snapped(value, reach, [low, high], lookup) {
  const least = SPACING * reach;
  const power = 10 ** Math.ceil(Math.log10(least));
  const step = power / 2 >= least ? power / 2 : power;
  const round = Number((Math.round(value / step) * step).toPrecision(12));
  const gap = (/** @type {number} */ place) => Math.abs(place - value);
  /** @param {number[]} places */
  const closest = (places) =>
    places
      .filter((place) => gap(place) <= reach && place > low && place < high)
      .sort((a, b) => gap(a) - gap(b))[0];
  return closest(lookup ? cutsOf(lookup) : []) ?? closest([round]) ?? value;
}

/**
 * The stops at which a stretch with one outcome `x` ends, or at which one is about to begin.
 * @param {Lookup} lookup
 */
function cutsOf({ key, rows }) {
  const { x = [] } = rows;
  return Array.from(/** @type {ArrayLike<number>} */ (rows[key])).filter(
    (_, i) => i + 2 < x.length && x[i] !== x[i + 1] && (x[i] === x[i - 1] || x[i + 1] === x[i + 2]),
  );
}
