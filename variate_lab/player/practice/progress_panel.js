/** The student's progress as a table, and the buttons that download, restore and clear her work. */

import { Dialog, statusLine } from "../base/dialog.js";
import { button, element, filePicker, fill, inRow, tableOf, write } from "../base/dom.js";
import { clearStudentsWork, onChange } from "../base/store.js";
import { solvedOf } from "./progress.js";
import { downloadWork, readWork, restoreWork, textOf, unsavedWork } from "./work_file.js";

/** @import { Lesson, PracticeHost } from "./practice_types" */

const HEADS = ["Lesson", "Kinds done", "First try", "With help"];
const KEPT =
  "Your work is kept in this browser only, and a browser may delete it after a time away. " +
  "One file holds all of it. Restoring that file, here or on another device, adds it to what is there.";
const FORGET =
  "Forget all exercises, drafts, answers, steps seen and settings in this browser, in every tab? " +
  "This can't be undone. Your own lectures and the classes that you led are kept.";
const REST = 100; // milliseconds, since a file restored in another tab is announced entry by entry

/**
 * @param {{ course: Lesson[] }} about
 * @param {Pick<PracticeHost, "signal">} host
 */
export function progressPanel({ course }, { signal }) {
  const table = element("div");
  const unsaved = element("p", { "data-testid": "unsaved" });
  const news = statusLine();
  const dialog = new Dialog();

  function refresh() {
    const rows = course.filter(({ kinds }) => kinds.length).map(rowOf);
    fill(table, tableOf({ class: "vl-progress" }, HEADS, rows));
    const work = unsavedWork();
    write(unsaved, work ? `Not yet saved to a file: ${work}.` : "You have no unsaved work.");
  }

  const chooser = filePicker(([file]) =>
    textOf(file)
      .then((text) => news.say(restoreWork(readWork(text))))
      .catch(({ message }) => news.say(new Error(`${message} Your progress here is unchanged.`))),
  );

  const clear = button("Yes, clear it", () => {
    clearStudentsWork();
    dialog.node.close();
    news.say("Your progress is cleared.");
  });
  const confirm = () =>
    dialog.open("Clear progress", FORGET, unsaved.textContent, element("div", clear));

  refresh();
  let timer = 0;
  onChange(() => {
    clearTimeout(timer);
    timer = setTimeout(refresh, REST);
  }, signal);
  const tools = inRow(
    button("Download progress", downloadWork),
    button("Restore from a file", () => chooser.click()),
    button("Clear progress", confirm),
    chooser,
  );
  return { nodes: [table, element("p", KEPT), unsaved, tools, news.node, dialog.node] };
}

/** @param {Lesson} lesson */
function rowOf({ title, kinds }) {
  const { done, first, helped } = solvedOf(kinds);
  return [title, `${done.size} of ${kinds.length}`, String(first), String(helped)];
}
