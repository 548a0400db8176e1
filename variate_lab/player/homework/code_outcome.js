/** Running a task's code away from its card, for a verdict and a still picture. */

import { element } from "../base/dom.js";
import { codeJson } from "../own_work/code_files.js";
import { CodeFault, prepare, runCode } from "../own_work/code_run.js";
import { Clock } from "../picture/clock.js";
import { FilmRows } from "../picture/film_rows.js";
import { Picture } from "../picture/picture.js";

/** @import { Film } from "../base/types" */
/** @import { Language, Task } from "../own_work/own_work_types" */
/** @import { Outcome } from "./homework_types" */

const SHARPNESS = 1.5;

/**
 * A fault in the code is a verdict. If the code can't be run here at all, that is thrown.
 * @param {Task} task
 * @param {{ language: Language, code: string, alone?: boolean }} work as `runCode` takes it
 * @returns {Promise<Outcome>}
 */
export async function outcomeOf(task, work) {
  await prepare(work.language);
  const target = await codeJson(task.file);
  try {
    const about = { ...work, task: { ...target, allow: task.allow } };
    const { ok, message, film } = await runCode(about, { print() {}, first() {} });
    const picture = film && (await stillOf(film, target.spec));
    return { ok: ok === true, message: String(message), picture };
  } catch (error) {
    if (!(error instanceof CodeFault)) throw error;
    return { ok: false, message: (error.line ? `Line ${error.line}: ` : "") + error.message };
  }
}

/**
 * The film's last frame, in the colours for paper.
 * @param {Film} film
 * @param {string} spec its scene
 */
async function stillOf(film, spec) {
  const [picture, clock] = [new Picture(), new Clock()];
  const stage = element("div", { class: "vl-stage vl-out-of-sight" }, picture.node);
  document.body.append(stage);
  try {
    picture.mount("own-work", JSON.parse(spec));
    clock.go(film.n, false);
    await picture.show(new FilmRows(film).frameAt(clock, picture.names, { theory: 1 }).frame);
    return (await picture.view?.toCanvas(SHARPNESS))?.toDataURL();
  } finally {
    picture.close();
    stage.remove();
  }
}

/** @param {Outcome} outcome */
export function outcomeNodes({ ok, message, picture }) {
  const verdict = element("p", element("b", ok ? "✓ Right. " : "✗ Not right. "), message);
  const alt = "The code's draws, beside the target.";
  return [verdict, picture && element("img", { class: "vl-still", src: picture, alt })];
}
