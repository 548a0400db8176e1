/** Where the reader is in the whole course. */

import { hasSeen, recentPaths, savedPlace } from "./place.js";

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
