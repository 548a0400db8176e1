/** The room as the sample: a beat whose draws, or whose studies, are the phones' own. */

/** @import { Beat, Step } from "../base/types" */

export const MOST_SAMPLED = 500; // values that a setting has room for

/**
 * @param {Step} step one with a `sample`
 * @param {Beat} beat
 * @param {unknown[]} given by the server, one for each phone
 * @returns {Beat}
 */
export function sampled({ sample }, beat, given) {
  const used = given.slice(0, MOST_SAMPLED);
  const list = used.join(" ");
  const plain = { ...beat, controls: {} };
  if (sample?.kind === "seeds")
    return { ...plain, values: { ...beat.values, seeds: list || "none" } };
  if (!list) return { ...plain, at: 0, move: "jump" };
  const values = { ...beat.values, source: "list", "source.list": list, n: String(used.length) };
  return { ...plain, values, at: used.length, move: "play" };
}
