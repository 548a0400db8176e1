/** One run of her code: a first picture soon, then all the draws and the verdict. */

import { unpack } from "../base/wire.js";
import { Sandbox } from "./sandbox.js";

/** @import { Judged, Language } from "./own_work_types" */

// How many draws are asked for, and for how many seconds. R's loops are slower.
const FIRST = [200, 0.05];
const ALL = { python: [100_000, 0.9], r: [100_000, 1.5] };
const AT_LEAST = [10_000, 4]; // for slow code, since fewer draws name fewer mistakes
const PATIENCE = 8000; // milliseconds
const TOO_LONG = `Your code was stopped after ${PATIENCE / 1000} seconds. Is there a loop that never ends?`;
const CRASHED =
  "Your code used up the memory, or stopped the language itself. Make its arrays smaller.";

/** A fault in her code, at a line that counts from 1, or at 0 if it has no place. */
export class CodeFault extends Error {
  /**
   * @param {string} message
   * @param {number} [line]
   */
  constructor(message, line = 0) {
    super(message);
    this.line = line;
  }
}

/** One for each language serves the whole page. @type {Map<Language, Sandbox>} */
const sandboxes = new Map();
/** The run that was asked for last, which the next one waits for. @type {Promise<unknown>} */
let lastRun = Promise.resolve();

/** @param {Language} language */
async function sandboxOf(language) {
  const sandbox = sandboxes.get(language) ?? new Sandbox(language);
  sandboxes.set(language, sandbox);
  await sandbox.ready.catch((error) => {
    if (sandboxes.get(language) === sandbox) discard(language, error);
    throw error;
  });
  return sandbox;
}

/** @type {(language: Language, reason: Error) => void} */
function discard(language, reason) {
  sandboxes.get(language)?.close(reason);
  sandboxes.delete(language);
}

/**
 * Start a language. The judge is Python's, so R needs both.
 * @param {Language} language
 */
export const prepare = (language) => Promise.all([sandboxOf(language), sandboxOf("python")]);

/**
 * Runs take turns, since they share the page's workers.
 * @type {typeof runNow}
 */
export function runCode(work, tell) {
  const run = lastRun.then(() => runNow(work, tell));
  lastRun = run.catch(() => {});
  return run;
}

/**
 * @param {object} work
 * @param {Language} work.language
 * @param {string} work.code
 * @param {object} work.task the target's data, and the ready-made samplers to `allow`
 * @param {boolean} [work.alone] end its worker afterwards, since it is somebody else's code
 * @param {{ print: (line: string) => void, first: (early: Partial<Judged>) => void }} tell
 * @returns {Promise<Judged>}
 */
async function runNow({ language, code, task, alone }, tell) {
  const [runner, judge] = await prepare(language);
  runner.onprint = tell.print;
  const about = JSON.stringify({ ...task, spec: null });
  /** @param {number[]} limits */
  const draw = async (limits) => {
    const result = await runner.call("more", ...limits);
    if (result.error) throw new CodeFault(String(result.error), Number(result.line));
    return result;
  };
  /** @type {(result: object, final: boolean) => Promise<any>} */
  const show = async (result, final) => unpack(await judge.call("show", result, about, final));
  const timer = setTimeout(() => discard(language, new CodeFault(TOO_LONG)), PATIENCE);
  try {
    await runner.call("start", code);
    let result = await draw(FIRST);
    if (result.ends.length) {
      tell.first(await show(result, false));
      result = await draw(ALL[language]);
      if (result.x.length < AT_LEAST[0]) result = await draw(AT_LEAST);
    }
    clearTimeout(timer);
    return await show(result, true);
  } catch (error) {
    if (error instanceof CodeFault) throw error;
    for (const each of new Set(/** @type {Language[]} */ ([language, "python"])))
      discard(each, new Error(CRASHED));
    throw new CodeFault(CRASHED);
  } finally {
    clearTimeout(timer);
    if (alone) discard(language, new Error("It has finished."));
  }
}
