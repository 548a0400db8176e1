/** The page of tasks: a list of them all, or the one that its address names. */

import { element, markup } from "../base/dom.js";
import { isSolved } from "../practice/progress.js";
import { TaskCard, taskEntry } from "./task_card.js";

/** @import { Task } from "./own_work_types" */
/** @typedef {{ title: string, html: string, task: Task }} Listed */

/** @param {{ title: string, tasks: Listed[] }[]} lessons as `tasks_data` gives them */
export function taskPage(lessons) {
  const query = new URLSearchParams(location.search);
  const all = lessons.flatMap(({ tasks }) => tasks);
  const at = all.findIndex(({ task }) => task.name === query.get("task"));
  /** @type {(listed: Listed, words?: string) => HTMLElement} */
  const link = ({ task, title }, words = title) =>
    element("a", { href: `?task=${task.name}` }, words);
  if (at < 0) {
    const lists = lessons.map(({ title, tasks }) => {
      const items = tasks.map((each) =>
        element("li", {}, link(each), isSolved(taskEntry(each.task.name) ?? "") ? " ✓ solved" : ""),
      );
      return element("section", {}, element("h2", {}, title), element("ul", {}, ...items));
    });
    const list = element("div", { class: "vl-task-list" }, ...lists);
    const unknown = "There is no task of that name. Here are all of them.";
    return { nodes: query.has("task") ? [element("p", { role: "alert" }, unknown), list] : [list] };
  }
  const { title, html, task } = all[at];
  const card = new TaskCard(task, { language: query.get("language")?.toLowerCase() });
  card.words.append(element("h2", {}, title), markup("div", html));
  const onward = all[at + 1] ? [" · ", link(all[at + 1], `Next: ${all[at + 1].title}`)] : [];
  const links = element("p", {}, element("a", { href: "?" }, "All the tasks"), ...onward);
  return { nodes: [card.node, links] };
}
