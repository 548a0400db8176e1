/** Where the reader is in each lesson, kept in the browser with her progress. */

import { store } from "../base/store.js";

/** @import { Place } from "../base/types" */

/** @type {(lesson: string, step: string) => string} a step's entry in the progress */
const seenKey = (lesson, step) => `${lesson}.step_${step.replaceAll("-", "_")}/0`;

/**
 * @param {string} lesson its path
 * @param {string} step its name
 */
export function hasSeen(lesson, step) {
  return Boolean(store.progress.read(seenKey(lesson, step)));
}

/** @param {string} lesson its path */
const explored = (lesson) =>
  Object.fromEntries(new URLSearchParams(store.explored.read(lesson) ?? ""));

/** The paths of the pages on which steps were seen, the latest first. */
export function recentPaths() {
  return store.recent.read()?.split(" ") ?? [];
}

/** @param {() => string} lesson its path */
export function savedPlace(lesson) {
  return {
    /**
     * The beat last seen here or, if only the progress is known, the furthest on the main path.
     * @param {{ name: string, optional: boolean }[]} steps
     * @returns {Place}
     */
    read(steps) {
      const known = steps.filter(({ name }) => hasSeen(lesson(), name));
      const furthest = known.findLast(({ optional }) => !optional)?.name;
      const [step, beat] = store.places.read(lesson())?.split("/") ?? [];
      return {
        ...(known.some(({ name }) => name === step) ? { step, beat } : { step: furthest }),
        exploring: store.exploring.read() === "1",
        link: explored(lesson()),
      };
    },

    /** @param {Place} place */
    write({ step, beat, exploring, link }) {
      if (link) return store.explored.write(lesson(), String(new URLSearchParams(link)));
      store.exploring.write("", exploring ? "1" : "0");
      if (!step) return;
      store.progress.write(seenKey(lesson(), step), "shown");
      store.recent.write("", [...new Set([lesson(), ...recentPaths()])].join(" "));
      store.places.write(lesson(), beat ? `${step}/${beat}` : step);
    },
  };
}
