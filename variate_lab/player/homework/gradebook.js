/** The CSV of marks, with the verdicts on any code that the lecturer has run. */

/** @import { Marked, Marks } from "./homework_types" */

/** @type {Record<string, string>} */
const POINTS = { right: "1", wrong: "0", blank: "0" };
const [TOTAL, UNMARKED, FIRST_MARK] = [2, 4, 6]; // columns, as `gradebook` in marks.py has them

/** @type {(answers: Marked[], ...marks: string[]) => number} */
export const countOf = (answers, ...marks) =>
  answers.filter(({ mark }) => marks.includes(mark)).length;

/**
 * Python has made every cell safe for a spreadsheet, and only numbers are changed here.
 * @param {Pick<Marks, "rows" | "cells">} marks
 */
export function gradebookCsv({ rows, cells: [heading, ...lines] }) {
  const updated = rows.map(({ answers }, i) => {
    const line = [...lines[i]];
    line.splice(FIRST_MARK, answers.length, ...answers.map(({ mark }) => POINTS[mark] ?? mark));
    line[TOTAL] = String(countOf(answers, "right"));
    line[UNMARKED] = String(countOf(answers, "check", "not run"));
    return line;
  });
  const quoted = (/** @type {string} */ cell) => `"${cell.replaceAll('"', '""')}"`;
  return `\ufeff${[heading, ...updated].map((line) => `${line.map(quoted).join(",")}\r\n`).join("")}`;
}
