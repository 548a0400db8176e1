/** The ways off the main path: optional chapters, and the questions that she may try again. */

import { button, element } from "../base/dom.js";
import { taskEntry } from "../own_work/task_card.js";
import { isSolved } from "../practice/progress.js";

/** @import { Walk } from "./walk.js" */

/**
 * What stands below the words of the beat on show.
 * @param {Walk} walk
 */
export function signposts(walk) {
  const { route, index, step, player } = walk;
  if (walk.inRoom || walk.beat + 1 < step.beats.length) return [];
  const isEnd = index === route.main.at(-1);
  const chapters = route.offeredAt(index).map((path) => {
    const open = () => (isEnd ? walk.visit(path) : walk.go(path[0], 0));
    return link(walk.steps[path[0]].chapter, route.duration(path), open);
  });
  const optional = list("optional", isEnd ? "Optional chapters" : "Optional", chapters);
  return [isEnd && !player.page?.lecture && review(walk), optional];
}

/** @param {Walk} walk */
function review(walk) {
  const { steps, route, answers } = walk;
  const again = steps.flatMap((step, i) => {
    const outcome = answers?.outcome(step);
    if (!outcome || (outcome === "skipped" && !route.main.includes(i))) return [];
    return [link(step.title, outcome, () => walk.tryAgain(i))];
  });
  const unwritten = route.main.flatMap((i) => {
    const { task, title } = steps[i];
    if (!task || isSolved(taskEntry(task.name) ?? "")) return [];
    return [link(title, "", () => walk.visit([i]))];
  });
  const praise = element("p", { "data-testid": "review" }, "You got every question right.");
  return [
    list("review", "Questions to try again", again) || praise,
    list("unwritten", "Still to do", unwritten),
  ];
}

/** @type {(words: string, note: string, act: () => void) => HTMLElement} */
const link = (words, note, act) =>
  element("li", button(words, act, { class: "vl-link" }), note && [" ", element("small", note)]);

/** @type {(name: string, heading: string, items: HTMLElement[]) => HTMLElement | 0} */
function list(name, heading, items) {
  const about = { class: "vl-signpost", "data-testid": name };
  return items.length && element("div", about, element("b", heading), element("ul", items));
}
