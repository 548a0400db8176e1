/** What a student hands in, as data. `docs/homework.md` describes it, and `hand_in.py` reads it. */

import { hex } from "../base/format.js";
import { store } from "../base/store.js";
import { LARGE, readAnswer, readFormula } from "../base/typed_answer.js";
import { attemptAt } from "../practice/attempts.js";
import { entryOf } from "../practice/progress.js";

/** @import { Language, Task, Written } from "../own_work/own_work_types" */
/** @import { Part } from "../practice/practice_types" */
/** @import { Given, Question, Student } from "./homework_types" */

export const HAND_IN = "variate-lab-hand-in";

/**
 * The number that a text is read as, or why it has none. A formula is read at its probe.
 * @param {Part} part
 * @param {string} typed
 * @param {Record<string, number>} given
 */
export function readingOf({ type, table, right }, typed, given) {
  if (type === "choice" || !typed.trim()) return { read: "", unread: false };
  const large = right.tolerance === 0 || Math.abs(Number(right.value)) >= LARGE;
  const values = table
    ? readFormula(typed, table.variable).readings.map(({ at }) => at(table.probe))
    : readAnswer(typed, { large, given }).readings.map(({ value }) => value);
  return { read: Number.isFinite(values[0]) ? String(values[0]) : "", unread: !values.length };
}

/**
 * What is in her editor or, if she has left that as it came, what she wrote in the other language.
 * @param {Task} task
 * @returns {{ language: Language, code: string }}
 */
function codeFor({ name, starters }) {
  /** @type {Written} */
  const { language = "python", typed } = store.code.parse(name) ?? {};
  /** @type {Language[]} */
  const languages = language === "r" ? ["r", "python"] : ["python", "r"];
  const written = languages
    .map((each) => ({ language: each, code: String(typed?.[each] ?? "") }))
    .find((each) => each.code.trim() && each.code !== starters[each.language].before.join("\n"));
  return written ?? { language: languages[0], code: "" };
}

/** @type {(question: Question) => Given} her work as it is stored now, checked or not */
export function workOn({ kind, seed, parts, given }) {
  if (parts[0].task) return { seed, ...codeFor(parts[0].task) };
  const attempt = attemptAt(entryOf(kind, seed));
  const typed = parts.map((_, i) => attempt.typed[i] ?? "");
  return { seed, typed, read: parts.map((part, i) => readingOf(part, typed[i], given).read) };
}

/**
 * @param {{ title: string, version: number, questions: Question[] }} homework
 * @param {Student} student
 */
export const handInData = ({ title, version, questions }, student) => ({
  format: HAND_IN,
  version: 1,
  homework: title,
  homework_version: version,
  ...student,
  saved: new Date().toISOString(),
  answers: Object.fromEntries(questions.map((question) => [question.kind, workOn(question)])),
});

/**
 * The data as lines of text that outlast being saved again by another program.
 * @param {object} data
 */
export async function packed(data) {
  const zipped = new Blob([JSON.stringify(data)])
    .stream()
    .pipeThrough(new CompressionStream("gzip"));
  const digits = hex(new Uint8Array(await new Response(zipped).arrayBuffer()));
  const mark = HAND_IN.toUpperCase();
  return [`BEGIN-${mark}`, ...(digits.match(/.{1,64}/g) ?? []), `END-${mark}`].join("\n");
}
