/** The page that `homework_files.py` writes: each question on its usual card, and the hand-in. */

import { button, element, followTheme, inRow, markup } from "../base/dom.js";
import { store } from "../base/store.js";
import { TaskCard } from "../own_work/task_card.js";
import { ExerciseCard } from "../practice/exercise_card.js";
import { entryOf } from "../practice/progress.js";
import { handInForm } from "./hand_in_form.js";

/** @import { Homework, Question } from "./homework_types" */

const FROM_A_DISK =
  "This page was opened from a disk, where a browser can't start Python or R. You can still write " +
  "your code and hand it in. To run it, open the page at its web address, or run " +
  "“python3 -m http.server -b localhost” in its folder and open localhost:8000. " +
  "Each address keeps its own work.";

/**
 * The version that the address names, or else the one that she has had, or else one by lot.
 * @param {Homework} homework
 */
function versionOf({ title, versions }) {
  const entry = `version/${title}`;
  const named = [new URLSearchParams(location.search).get("version"), store.homework.read(entry)];
  const version =
    named.map(Number).find((number) => versions[number - 1]) ??
    1 + Math.floor(Math.random() * versions.length);
  store.homework.write(entry, String(version));
  return version;
}

/**
 * @param {Question} question
 * @param {number} i
 */
function cardOf(question, i) {
  const { kind, seed, parts } = question;
  const title = `${i + 1}. ${question.title}`;
  if (parts[0].task) {
    const note = location.protocol === "file:" ? FROM_A_DISK : "";
    const card = new TaskCard(parts[0].task, { lazy: Boolean(note) });
    card.words.append(
      element("p", element("b", title)),
      markup("div", question.question),
      element("p", { class: "vl-small" }, note),
    );
    return element("section", { class: "vl-exercise vl-wide" }, card.node);
  }
  const host = { exercise: async () => question, figures: async () => [] };
  const card = new ExerciseCard(host, { goOn() {}, begin() {} });
  card.onward.remove();
  card.show(kind, seed, title);
  return card.node;
}

/**
 * For a shared computer. Other homework, and her work on the course, stay.
 * @param {Homework} homework
 */
function clearWork({ title, exercises }) {
  if (!confirm("Remove your name and all your answers to this homework from this browser?")) return;
  for (const { kind, seed, parts } of Object.values(exercises)) {
    for (const section of [store.attempts, store.progress]) section.remove(entryOf(kind, seed));
    if (parts[0].task) store.code.remove(parts[0].task.name);
  }
  store.homework.remove("student");
  store.homework.remove(`version/${title}`);
  location.reload();
}

/** @param {HTMLElement} parent */
export function playHomework(parent) {
  /** @type {Homework} */
  const homework = JSON.parse(document.getElementById("homework")?.textContent ?? "");
  const { title, versions, exercises } = homework;
  const version = versionOf(homework);
  const introduction = homework.introductions[version - 1];
  const questions = versions[version - 1].map((entry) => exercises[entry]);
  const which = versions.length > 1 ? `You have version ${version}. ` : "";
  const kept = "Check an answer as often as you like. Your work is kept in this browser.";
  const words = element(
    "div",
    { class: "vl-words" },
    element("h1", title),
    markup("div", introduction),
    element("p", { class: "vl-small" }, which + kept),
    ...questions.map(cardOf),
    handInForm({ title, version, introduction, questions }),
    inRow(button("Clear my work", () => clearWork(homework))),
  );
  const node = element("div", { class: "vl-stage vl-practice vl-homework" }, words);
  followTheme((dark) => node.classList.toggle("vl-dark", dark));
  parent.append(node);
}
