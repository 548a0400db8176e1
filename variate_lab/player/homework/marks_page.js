/** A class's marks. Whatever came from a hand-in goes into the page as text, and never as HTML. */

import { fileName, save } from "../base/clipboard.js";
import { Dialog, statusLine } from "../base/dialog.js";
import { button, element, fill, inRow, markup, tableOf, write } from "../base/dom.js";
import { format } from "../base/format.js";
import { outcomeNodes, outcomeOf } from "./code_outcome.js";
import { countOf, gradebookCsv } from "./gradebook.js";

/** @import { Mark, Marks, MarksRow } from "./homework_types" */

/** @type {Record<Mark, string>} */
const SIGNS = { right: "✓", wrong: "✗", blank: "–", check: "check", "not run": "not run" };
const MARKS = /** @type {Mark[]} */ (Object.keys(SIGNS));

class MarksSheet {
  #dialog = new Dialog();
  #status = statusLine();
  #questions = element("div");
  #students = element("div");
  #runAll = button("", () => this.#runEveryone());
  #running = false;
  #stopped = false;

  /** @param {Marks} marks */
  constructor(marks) {
    this.marks = marks;
    const { title, rows, refused } = marks;
    const csv = () => save(`${fileName(title)}-marks.csv`, "text/csv", gradebookCsv(marks));
    const items = refused.map(({ file, why }) => element("li", element("b", file), `: ${why}`));
    const left = element(
      "div",
      { class: "vl-remark", "data-tone": "unread", "data-testid": "refused" },
      element("p", "These files are not counted:"),
      element("ul", ...items),
    );
    const sheet = [
      inRow(button("Download the CSV", csv), this.#runAll),
      this.#status.node,
      element("h3", "Questions"),
      this.#questions,
      element("h3", "Students"),
      element("p", { class: "vl-small" }, "Press a name to read that student's answers and code."),
      this.#students,
      this.#dialog.node,
    ];
    const count = `${rows.length} ${rows.length === 1 ? "student" : "students"}`;
    this.nodes = [
      element("h2", `${title} (${count})`),
      refused.length && left,
      rows.length && sheet,
    ];
    this.#show();
  }

  /** Each program that has not been run, by its row and column. */
  get #notRun() {
    return this.marks.rows.flatMap((row) =>
      row.answers.flatMap(({ mark }, i) => (mark === "not run" ? [{ row, i }] : [])),
    );
  }

  #show() {
    const { columns, rows } = this.marks;
    const questions = columns.map(({ title, mistakes }, i) => {
      const answers = rows.map((row) => row.answers[i]);
      const counts = MARKS.map((mark) => [countOf(answers, mark), mark]).filter(([n]) => n);
      const common = [...mistakes, ...codeMistakes(answers)].map(({ count, typed, why }) =>
        element("li", `${count} × `, element("code", typed), " ", markup("span", why)),
      );
      return [
        title,
        counts.map((pair) => pair.join(" ")).join(", "),
        element("ul", { class: "vl-plain" }, common),
      ];
    });
    const heading = ["Question", "Answers", "Commonest mistakes"];
    this.#questions.replaceChildren(tableOf({ "data-testid": "questions" }, heading, questions));
    const numbers = columns.map(({ title }) =>
      element("abbr", { title }, title.replace(/\. .*?(?: (\(\d+\)))?$/, "$1")),
    );
    const students = rows.map((row) => [
      [
        button(row.name, () => this.#open(row), { class: "vl-link" }),
        ` ${row.number} ${row.remark}`,
      ],
      `${countOf(row.answers, "right")} of ${columns.length}`,
      ...row.answers.map(({ mark }) =>
        element("span", { "data-mark": mark, role: "img", "aria-label": mark }, SIGNS[mark]),
      ),
    ]);
    const heads = ["Name", "Total", ...numbers];
    fill(this.#students, tableOf({ "data-testid": "students" }, heads, students));
    const waiting = this.#notRun.length;
    write(this.#runAll, this.#running ? "Stop" : `Run all the code (${waiting})`);
    this.#runAll.hidden = !waiting;
  }

  /** @param {MarksRow} row */
  #open(row) {
    const sections = row.answers.map(({ mark, typed, why, problem, outcome }, i) => {
      const { right, task } = this.marks.parts[row.version][i];
      const wanted = typeof right === "number" ? format(right, "g") : right;
      const status = statusLine();
      const run = button("Run this code", async () => {
        status.say("Running …");
        if (this.#running) return status.say("Other code is still running. Try again after it.");
        this.#running = true;
        const done = await this.#run(row, i).then(() => true, status.say);
        this.#running = false;
        this.#show();
        if (done && run.isConnected && this.#dialog.node.open) this.#open(row);
      });
      return element(
        "section",
        element("p", element("b", this.marks.columns[i].title), `: ${mark}`),
        typed && element("pre", typed),
        why && markup("p", why),
        problem && element("p", problem),
        !task && mark !== "right" && element("p", `The right answer is ${wanted}.`),
        mark === "not run" && [run, status.node],
        outcome && outcomeNodes(outcome),
      );
    });
    const about = element("p", { class: "vl-small" }, `Version ${row.version}, from ${row.file}`);
    this.#dialog.open(row.name, about, ...sections);
  }

  /**
   * Each program has a worker to itself, so that none can disturb the next.
   * @param {MarksRow} row
   * @param {number} i
   */
  async #run(row, i) {
    const [answer, { task }] = [row.answers[i], this.marks.parts[row.version][i]];
    if (!task) return;
    const work = { language: answer.language, code: answer.typed, alone: true };
    answer.outcome = await outcomeOf(task, work);
    answer.mark = answer.outcome.ok ? "right" : "wrong";
  }

  async #runEveryone() {
    this.#stopped = this.#running;
    if (this.#running) return;
    this.#running = true;
    const programs = this.#notRun;
    try {
      for (const [done, { row, i }] of programs.entries()) {
        if (this.#stopped || !this.#runAll.isConnected) break;
        this.#show();
        this.#status.say(`Running ${done + 1} of ${programs.length}. Keep this page open.`);
        await this.#run(row, i);
      }
      this.#status.say("The CSV now has these marks too. Download it before you leave.");
    } catch (error) {
      this.#status.say(/** @type {Error} */ (error));
    }
    this.#running = false;
    this.#show();
  }
}

/**
 * The commonest verdicts on wrong code, whatever their numbers.
 * @param {import("./homework_types").Marked[]} answers
 */
function codeMistakes(answers) {
  /** @type {Map<string, { count: number, typed: string, why: string }>} */
  const alike = new Map();
  for (const { outcome } of answers) {
    if (!outcome || outcome.ok) continue;
    const key = outcome.message.replace(/[\d.,]+/g, "");
    alike.set(key, { count: (alike.get(key)?.count ?? 0) + 1, typed: outcome.message, why: "" });
  }
  return [...alike.values()].sort((a, b) => b.count - a.count).slice(0, 3);
}

/** @param {Marks} marks */
export function showMarks(marks) {
  const nodes = marks.error
    ? [element("p", { class: "vl-alarm", role: "alert" }, marks.error)]
    : new MarksSheet(marks).nodes;
  const words = element("div", { class: "vl-words" }, ...nodes);
  return element("div", { class: "vl-stage vl-practice vl-marks", "data-testid": "marks" }, words);
}
