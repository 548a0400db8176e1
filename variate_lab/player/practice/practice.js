/** What a host calls to show a part of the practice: mistakes, exercises, a set or the progress. */

import { element } from "../base/dom.js";
import { taskPage } from "../own_work/task_list.js";
import { adoptWorkInTab } from "./attempts.js";
import { lessonExercises, mixedSet } from "./exercise_tabs.js";
import { lessonMistakes } from "./mistake_card.js";
import { progressPanel } from "./progress_panel.js";

/** @import { PracticeHost } from "./practice_types" */

/** @type {Record<string, (about: any, host: PracticeHost) => { nodes: Node[], update?: Function }>} */
const VIEWS = {
  mistakes: lessonMistakes,
  exercises: lessonExercises,
  set: mixedSet,
  progress: progressPanel,
  tasks: ({ lessons }) => taskPage(lessons),
};

/**
 * @param {"mistakes" | "exercises" | "set" | "progress" | "tasks"} view
 * @param {unknown} about its data, from `practice_data.py`
 * @param {PracticeHost} host
 * @returns {{ node: HTMLElement, update?: Function }} `update` takes the view's data anew
 */
export function showPractice(view, about, host) {
  adoptWorkInTab();
  const { nodes, update } = VIEWS[view](about, host);
  const words = element("div", { class: "vl-words" }, ...nodes);
  const node = element("div", { class: "vl-stage vl-practice", "data-testid": view }, words);
  return { node, update };
}
