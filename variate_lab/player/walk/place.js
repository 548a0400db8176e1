/** Where the reader is in each lesson, kept in the browser with her progress. */

import { inBrowser, inTab } from "../base/storage.js";

/** @import { Place } from "../base/types" */

// A step that was seen is an entry of the progress, as `variate_lab/stage/exercises/progress.py` names it.
export const PROGRESS = "variate-lab/progress/1/";
const LAST = "variate-lab/place/1/";
const EXPLORING = "variate-lab/exploring";
const EXPLORED = "variate-lab/explored/"; // for this tab only, since a link can hold her data
const RECENT = "variate-lab/recent";

/** @type {(lesson: string, step: string) => string} */
const seenKey = (lesson, step) => `${PROGRESS}${lesson}.step_${step.replaceAll("-", "_")}/0`;

/**
 * @param {string} lesson its path
 * @param {string} step its name
 */
export function hasSeen(lesson, step) {
  return Boolean(inBrowser.read(seenKey(lesson, step)));
}

/** @param {string} lesson its path */
const explored = (lesson) =>
  Object.fromEntries(new URLSearchParams(inTab.read(EXPLORED + lesson) ?? ""));

/** The paths of the pages on which steps were seen, the latest first. */
export function recentPaths() {
  return inBrowser.read(RECENT)?.split(" ") ?? [];
}

/** @param {() => string} lesson its path */
export function savedPlace(lesson) {
  return {
    /**
     * The step last seen here or, after a restored file, the furthest.
     * @param {{ name: string }[]} steps
     * @returns {Place}
     */
    read(steps) {
      const known = steps.map(({ name }) => name).filter((name) => hasSeen(lesson(), name));
      const last = known.find((name) => name === inBrowser.read(LAST + lesson()));
      return {
        step: last ?? known.at(-1),
        exploring: inBrowser.read(EXPLORING) === "1",
        link: explored(lesson()),
      };
    },

    /** @param {Place} place */
    write({ step, exploring, link }) {
      if (link) return inTab.write(EXPLORED + lesson(), String(new URLSearchParams(link)));
      inBrowser.write(EXPLORING, exploring ? "1" : "0");
      if (!step) return;
      inBrowser.write(seenKey(lesson(), step), "shown");
      inBrowser.write(RECENT, [...new Set([lesson(), ...recentPaths()])].join(" "));
      inBrowser.write(LAST + lesson(), step);
      dispatchEvent(new Event("variate-lab-place"));
    },
  };
}
