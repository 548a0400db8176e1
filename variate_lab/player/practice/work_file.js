/** The file that carries all of a student's work from one browser to another. */

import { save } from "../base/clipboard.js";
import { store, studentsWork } from "../base/store.js";
import { adoptWorkInTab } from "./attempts.js";
import { isSound, OUTCOMES, outcomes, record } from "./progress.js";

/**
 * A file as it is read. `work` has each section's entries under its prefix.
 * @typedef {object} Work
 * @property {[string, string][]} progress
 * @property {Record<string, Record<string, string>>} work
 * @property {string} saved when, as ISO 8601, or nothing if the file doesn't say
 */

const FORMAT = "variate-lab-progress";
const VERSION = 1;
const MOST_BYTES = 20_000_000; // more than a browser's storage can hold
const NOT_PROGRESS = "This is not a progress file. Choose the one that “Download progress” saved.";
const STEP = /^(\w+)\.step_(\w+)\/0$/; // the entry that `place.js` keeps for a step once seen
const LISTED = new RegExp(`"([\\w./]{1,80})"\\s*:\\s*"(${OUTCOMES.join("|")})"`, "g");

const carried = studentsWork.filter(({ role }) => role !== "private");

/**
 * @param {unknown} value
 * @returns {value is Record<string, any>}
 */
const isRecord = (value) => value instanceof Object && !Array.isArray(value);

/** All that she has done here, as the file's text. */
export function workAsText(saved = new Date().toISOString()) {
  const exercises = Object.fromEntries(outcomes().filter(([entry]) => !STEP.test(entry)));
  /** @type {Record<string, string[]>} */
  const steps = Object.create(null);
  for (const [entry] of outcomes()) {
    const [, lesson, step] = STEP.exec(entry) ?? [];
    if (step) steps[lesson] = [...(steps[lesson] ?? []), step.replaceAll("_", "-")];
  }
  const work = Object.fromEntries(
    carried.map((section) => [section.prefix, Object.fromEntries(section.entries())]),
  );
  const whole = { format: FORMAT, version: VERSION, saved, exercises, steps, work };
  return `${JSON.stringify(whole, null, 2)}\n`;
}

export function downloadWork() {
  adoptWorkInTab();
  const text = workAsText();
  save(`${FORMAT}.json`, "application/json", text);
  noteSaved(readWork(text), new Set());
}

/**
 * @param {Blob} file
 * @returns {Promise<string>} its text, in UTF-8 unless it has a byte-order mark
 */
export function textOf(file) {
  return new Promise((give, fail) => {
    if (file.size > MOST_BYTES) {
      throw new Error(`${NOT_PROGRESS} This one is over ${MOST_BYTES / 1e6} MB.`);
    }
    const reader = new FileReader();
    reader.onload = () => give(String(reader.result));
    reader.onerror = () => fail(new Error("This file could not be opened."));
    reader.readAsText(file);
  });
}

/**
 * A whole file or an error, never a part. Kinds that this release lacks are kept.
 * @param {string} text
 * @returns {Work}
 */
export function readWork(text) {
  const whole = parsed(text);
  if (!isRecord(whole) || whole.format !== FORMAT) throw new Error(NOT_PROGRESS);
  const { version, exercises, steps = {}, work = {}, saved } = whole;
  if (!(typeof version === "number" && version >= VERSION)) {
    throw damaged(`its “version” should be the number ${VERSION}`);
  }
  if (version !== VERSION) {
    throw new Error(
      `This file is from a newer Variate Lab: this one reads version ${VERSION} only. ` +
        "Keep the file, and restore it after an update.",
    );
  }
  const hasTexts = (/** @type {unknown} */ entries) =>
    isRecord(entries) && Object.values(entries).every((entry) => typeof entry === "string");
  if (!isRecord(work) || !Object.values(work).every(hasTexts)) {
    throw damaged("each part of its “work” should hold texts by name");
  }
  const progress = [...exercisesIn(exercises, text), ...stepsIn(steps)];
  return { progress, work, saved: typeof saved === "string" ? saved : "" };
}

/** @param {string} fault */
const damaged = (fault) => new Error(`This file is damaged: ${fault}.`);

/** @param {string} text */
function parsed(text) {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!text.includes(FORMAT)) throw new Error(NOT_PROGRESS);
    const [, line, column] = /line (\d+) column (\d+)/.exec(String(error)) ?? []; // not in Safari
    const place = line ? ` at line ${line}, column ${column}` : "";
    throw new Error(`This file is damaged or cut short${place}.`);
  }
}

/**
 * @param {unknown} exercises
 * @param {string} text
 * @returns {[string, string][]}
 */
function exercisesIn(exercises, text) {
  if (!isRecord(exercises)) throw damaged("its list of “exercises” is missing");
  const [entry] = Object.entries(exercises).find((pair) => !isSound(...pair)) ?? [];
  if (entry !== undefined) {
    throw new Error(
      `This file is damaged at ${JSON.stringify(entry.slice(0, 70))}. An entry looks like ` +
        `"discrete.cuts/1": "solved", and ends in one of: ${OUTCOMES.join(", ")}.`,
    );
  }
  // Where two files were pasted together an entry can occur twice, and JSON keeps only the last.
  for (const [, name, outcome] of text.matchAll(LISTED)) {
    const higher = OUTCOMES.indexOf(outcome) > OUTCOMES.indexOf(exercises[name]);
    if (higher && Object.hasOwn(exercises, name)) exercises[name] = outcome;
  }
  return Object.entries(exercises);
}

/** @type {(steps: unknown) => [string, string][]} */
function stepsIn(steps) {
  if (isRecord(steps) && Object.values(steps).every(Array.isArray)) {
    const entries = Object.keys(steps).flatMap((lesson) =>
      Array.from(steps[lesson], (name) => `${lesson}.step_${name}/0`.replaceAll("-", "_")),
    );
    if (entries.every((entry) => isSound(entry, "shown"))) return entries.map((e) => [e, "shown"]);
  }
  throw damaged("its “steps” should list each lesson's steps by name");
}

/**
 * Add a file's work to what is here.
 * @param {Work} file
 * @returns {string} what to tell her
 */
export function restoreWork(file) {
  adoptWorkInTab();
  const { at, prints } = lastSaved();
  const gained = file.progress.filter((pair) => record(...pair));
  /** The section of each entry that is written. @type {unknown[]} */
  const written = [];
  let stayed = 0;
  for (const section of carried) {
    for (const [name, text] of Object.entries(file.work[section.prefix] ?? {})) {
      const here = section.read(name) ?? "null"; // which is also an answer that she took back
      // What she did here gives way only to a newer file, and only if a file has it too.
      const outdated = file.saved > at && prints.has(print(section.prefix, name, here));
      if (here === text) continue;
      if (section.role === "place" || here === "null" || outdated) {
        section.write(name, text);
        written.push(section);
      } else stayed++;
    }
  }
  noteSaved(file, prints);
  const known = carried.map((section) => section.prefix);
  const added = listed(gained, (section) => written.filter((each) => each === section));
  return [
    added ? `Restored: ${added}.` : "The file adds nothing to your work here.",
    stayed ? ` Answers that differ from the file's, and stay as they are here: ${stayed}.` : "",
    Object.keys(file.work).every((prefix) => known.includes(prefix))
      ? ""
      : " The file also has work that only a newer Variate Lab can open, so keep it.",
  ].join("");
}

/** When the newest file known here was saved, and a fingerprint of each entry that a file has. */
function lastSaved() {
  const { at, prints } = store.saved.parse() ?? {};
  return { at: String(at ?? ""), prints: new Set(Array.isArray(prints) ? prints : []) };
}

/**
 * @param {Work} file
 * @param {Set<number>} prints of what other files have
 */
function noteSaved({ progress, work, saved }, prints) {
  for (const pair of progress) prints.add(print(store.progress.prefix, ...pair));
  for (const [prefix, entries] of Object.entries(work)) {
    for (const pair of Object.entries(entries)) prints.add(print(prefix, ...pair));
  }
  const at = [saved, lastSaved().at].sort().at(-1);
  store.saved.write("", JSON.stringify({ at, prints: [...prints] }));
}

/** The FNV-1a hash of an entry. @param {string[]} parts */
function print(...parts) {
  const text = parts.join("\n");
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}

/** The work that no file has yet, in words, or nothing if there is none. */
export function unsavedWork() {
  const { prints } = lastSaved();
  /** @type {(prefix: string, entries: [string, string][]) => [string, string][]} */
  const unsaved = (prefix, entries) =>
    entries.filter(([name, text]) => text !== "null" && !prints.has(print(prefix, name, text)));
  return listed(unsaved(store.progress.prefix, outcomes()), (section) =>
    unsaved(section.prefix, section.entries()),
  );
}

/**
 * Each sort of work and how much of it there is, such as "steps seen (3), code (1)".
 * @param {[string, string][]} progress
 * @param {(section: (typeof carried)[number]) => unknown[]} entriesOf
 */
function listed(progress, entriesOf) {
  const steps = progress.filter(([entry]) => STEP.test(entry)).length;
  const counts = new Map([
    ["results of exercises", progress.length - steps],
    ["steps seen", steps],
  ]);
  for (const section of carried)
    if (section.called) counts.set(section.called, entriesOf(section).length);
  return [...counts]
    .filter(([, count]) => count > 0)
    .map(([what, count]) => `${what} (${count.toLocaleString("en")})`)
    .join(", ");
}
