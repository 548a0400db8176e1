/** The student's progress as a table, and the buttons that download, restore and clear her work. */

import { Dialog, statusLine } from "../base/dialog.js";
import { button, element, write } from "../base/dom.js";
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
  const heads = element("tr", {}, ...HEADS.map((head) => element("th", { scope: "col" }, head)));
  const rows = element("tbody");
  const unsaved = element("p", { "data-testid": "unsaved" });
  const news = statusLine();
  const dialog = new Dialog();

  function refresh() {
    rows.replaceChildren(...course.filter(({ kinds }) => kinds.length).map(rowOf));
    const work = unsavedWork();
    write(unsaved, work ? `Not yet saved to a file: ${work}.` : "You have no unsaved work.");
  }

  const chooser = element("input", { type: "file", hidden: "" });
  chooser.onchange = async () => {
    const [file] = chooser.files ?? [];
    if (!file) return;
    try {
      news.say(restoreWork(readWork(await textOf(file))));
    } catch (error) {
      const { message } = /** @type {Error} */ (error);
      news.say(new Error(`${message} Your progress here is unchanged.`));
    }
    chooser.value = ""; // so that the same file can be chosen again
  };

  const clear = button("Yes, clear it", () => {
    clearStudentsWork();
    dialog.node.close();
    news.say("Your progress is cleared.");
  });
  const confirm = () =>
    dialog.open(
      "Clear progress",
      element("p", {}, FORGET),
      element("p", {}, unsaved.textContent ?? ""),
      element("div", {}, clear),
    );

  refresh();
  let timer = 0;
  onChange(() => {
    clearTimeout(timer);
    timer = setTimeout(refresh, REST);
  }, signal);
  const tools = element(
    "div",
    { class: "vl-row" },
    button("Download progress", downloadWork),
    button("Restore from a file", () => chooser.click()),
    button("Clear progress", confirm),
    chooser,
  );
  const table = element("table", { class: "vl-progress" }, element("thead", {}, heads), rows);
  return { nodes: [table, element("p", {}, KEPT), unsaved, tools, news.node, dialog.node] };
}

/** @param {Lesson} lesson */
function rowOf({ title, kinds }) {
  const { done, first, helped } = solvedOf(kinds);
  const cells = [`${done.size} of ${kinds.length}`, first, helped];
  const figures = cells.map((cell) => element("td", {}, String(cell)));
  return element("tr", {}, element("th", { scope: "row" }, title), ...figures);
}
