/** Where the reader is in each lesson, kept in the browser with her progress. */

/** @import { Place, Step } from "./types" */

// A step that was seen is an entry of the progress, as `lessons/exercises/progress.py` names it.
const SEEN = "variate-lab/progress/1/";
const LAST = "variate-lab/place/1/";
const EXPLORING = "variate-lab/exploring";

/** @param {() => string} lesson its path */
export function savedPlace(lesson) {
  const seen = (/** @type {string} */ step) =>
    `${SEEN}${lesson()}.step_${step.replaceAll("-", "_")}/0`;
  return {
    /**
     * The step last seen here or, after a restored file, the furthest.
     * @param {Step[]} steps
     * @returns {Place}
     */
    read(steps) {
      try {
        const known = steps
          .map(({ name }) => name)
          .filter((name) => localStorage.getItem(seen(name)));
        const last = known.find((name) => name === localStorage.getItem(LAST + lesson()));
        return { step: last ?? known.at(-1), exploring: localStorage.getItem(EXPLORING) === "1" };
      } catch {
        return { exploring: false }; // storage is blocked
      }
    },

    /** @param {Place} place */
    write({ step, exploring }) {
      try {
        localStorage.setItem(EXPLORING, exploring ? "1" : "0");
        if (!step) return;
        localStorage.setItem(seen(step), "shown");
        localStorage.setItem(LAST + lesson(), step);
        dispatchEvent(new Event("variate-lab-place"));
      } catch {
        // Storage is blocked or full, which the exercises' card tells her.
      }
    },
  };
}
