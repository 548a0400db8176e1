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
const recentPaths = () => store.recent.read()?.split(" ") ?? [];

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

/** @typedef {{ path: string, title: string, steps: { name: string, optional: boolean }[] }} Outline */

/**
 * Where Start or Continue leads: to the lesson last read or, if that isn't known, the furthest.
 * @param {Outline[]} course
 */
export function bookmarkIn(course) {
  const begun = course.filter(({ path, steps }) => steps.some(({ name }) => hasSeen(path, name)));
  const recent = recentPaths().flatMap((path) => begun.filter((lesson) => lesson.path === path));
  const { path, title, steps } = recent[0] ?? begun.at(-1) ?? course[0];
  const { step, beat } = savedPlace(() => path).read(steps);
  const main = steps.filter(({ optional }) => !optional);
  const at = main.findIndex(({ name }) => name === step);
  const place = at < 0 ? "an optional step" : `step ${at + 1} of ${main.length}`;
  return {
    path,
    query: `?step=${step ?? 1}${beat ? `&beat=${beat}` : ""}`,
    label: step ? "Continue" : "Start",
    where: step ? `${title}, ${place}` : `Lesson 1: ${title}`,
  };
}
