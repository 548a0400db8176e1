/** The form at the foot of the homework, which saves the file that she hands in. */

import { fileName, save } from "../base/clipboard.js";
import { statusLine } from "../base/dialog.js";
import { element, inRow, write } from "../base/dom.js";
import { onChange, store } from "../base/store.js";
import { outcomeOf } from "./code_outcome.js";
import { handInData, readingOf, workOn } from "./hand_in.js";
import { handInFile } from "./hand_in_file.js";

/** @import { Outcome, Question, Student } from "./homework_types" */
/** @typedef {{ title: string, version: number, introduction: string, questions: Question[] }} Paper */

const LONGEST_NAME = 100;
const PATIENCE = 30_000; // milliseconds for a picture, after which the code goes without one

/** @returns {Student} */
function student() {
  const { name = "", number = "", browser } = store.homework.parse("student") ?? {};
  const random = crypto.getRandomValues(new Uint32Array(2)).join("-");
  return { name: String(name), number: String(number), browser: String(browser ?? random) };
}

/** What she may want to mend before she hands in. @param {Question[]} questions */
function unfinished(questions) {
  const states = questions.map((question) => {
    const work = workOn(question);
    if ("code" in work) return work.code ? "" : "blank";
    const { parts, given } = question;
    if (parts.some((part, i) => readingOf(part, work.typed[i], given).unread)) return "unread";
    return work.typed.every((text) => text.trim()) ? "" : "blank";
  });
  const list = (/** @type {string} */ state) =>
    states.flatMap((each, i) => (each === state ? [i + 1] : [])).join(", ");
  const blank = list("blank") && `Still to answer: ${list("blank")}. `;
  const unread =
    list("unread") && `Can't be read: ${list("unread")}. Press Check there to see why.`;
  return blank + unread || "Every question has an answer.";
}

/**
 * Her code is run again, so that each picture is of the very code that she hands in.
 * @param {Paper} paper
 * @param {Student} who
 */
async function fileOf(paper, who) {
  const data = handInData(paper, who);
  /** @type {Map<Question, Outcome>} */
  const outcomes = new Map();
  let lacksPicture = false;
  for (const question of paper.questions) {
    const [{ task }, work] = [question.parts[0], data.answers[question.kind]];
    if (!task || !("code" in work) || !work.code) continue;
    const late = new Promise((giveUp) => setTimeout(giveUp, PATIENCE));
    const outcome = await Promise.race([outcomeOf(task, work).catch(() => null), late]);
    if (outcome) outcomes.set(question, outcome);
    else lacksPicture = true;
  }
  return { file: await handInFile(data, paper, outcomes), lacksPicture };
}

/** @param {Paper} paper */
export function handInForm(paper) {
  const name = element("input", { autocomplete: "name", maxlength: LONGEST_NAME });
  const number = element("input", { autocomplete: "off", maxlength: LONGEST_NAME });
  const press = element("button", { type: "submit" }, "Hand in");
  const [left, status] = [element("p"), statusLine()];
  const form = element(
    "form",
    { class: "vl-exercise", "data-testid": "hand-in" },
    element("p", element("b", "Hand it in")),
    element("p", "This saves your answers as one file, which you then give to your lecturer."),
    left,
    element("label", { class: "vl-typed" }, "Your name", name),
    element("label", { class: "vl-typed" }, "Student number, if your lecturer asks for it", number),
    inRow(press),
    status.node,
  );
  const keep = () => {
    const who = { ...student(), name: name.value, number: number.value };
    store.homework.write("student", JSON.stringify(who));
    return who;
  };
  const refresh = () => {
    const kept = student();
    if (name.value !== kept.name) name.value = kept.name;
    if (number.value !== kept.number) number.value = kept.number;
    write(left, unfinished(paper.questions));
  };
  form.oninput = keep;
  const handIn = async () => {
    if (!/[\p{L}\p{N}]/u.test(name.value)) {
      name.focus();
      throw new Error("Type your name first.");
    }
    const { file, lacksPicture } = await fileOf(paper, keep());
    const called = `${fileName(paper.title)}-${fileName(name.value)}.html`;
    save(called, "text/html", file);
    const code = lacksPicture ? " Your code is in it, but couldn't be run here for a picture." : "";
    return `${called} is in your downloads.${code} Nothing has been sent: give that file to your lecturer.`;
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    status.during(press, "Making your file …", handIn);
  };
  refresh();
  onChange(refresh);
  return form;
}
