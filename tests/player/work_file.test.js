import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { clearStudentsWork, followClearing, store } from "../../variate_lab/player/base/store.js";
import { adoptWorkInTab, attemptAt, openAt } from "../../variate_lab/player/practice/attempts.js";
import { nextOpen, outcomes } from "../../variate_lab/player/practice/progress.js";
import {
  readWork,
  restoreWork,
  unsavedWork,
  workAsText,
} from "../../variate_lab/player/practice/work_file.js";
import { newVisitor } from "./browser_globals.js";

const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url), "utf8");
const restore = (text) => restoreWork(readWork(text));

const FILE = `{
  "format": "variate-lab-progress",
  "version": 1,
  "exercises": {
    "discrete.cuts/1": "solved",
    "discrete.cuts/2": "shown",
    "discrete.cuts/3": "tried",
    "later.kind/1000012": "helped"
  }
}
`;

/** The file of a student who has given one answer. */
function fileWith(answer, saved) {
  newVisitor({ "variate-lab/answer/q": answer, "variate-lab/place/1/inversion": `at-${answer}` });
  return workAsText(saved);
}

test("a file of version 0.1 restores whole", () => {
  newVisitor();
  restore(stored("progress-0.1.json"));
  const progress = { "discrete.cuts/2": "tried", "discrete.step_pick/0": "shown" };
  assert.deepEqual(Object.fromEntries(outcomes()), progress);
  const { exercises, steps } = JSON.parse(stored("progress-0.1.json"));
  const again = JSON.parse(workAsText());
  assert.deepEqual([again.version, again.exercises, again.steps], [1, exercises, steps]);
});

test("the open exercises that version 0.1 kept in a tab now outlast it", () => {
  const kept = JSON.parse(stored("exercises-0.1.json"));
  newVisitor(kept.localStorage, kept.sessionStorage);
  adoptWorkInTab();
  newVisitor({ ...localStorage });
  assert.deepEqual(attemptAt("discrete.cuts/2"), {
    typed: ["0.99", "1/3", ""],
    checked: ["0.99", "", ""],
    hint: 1,
    solution: 0,
  });
  assert.deepEqual(attemptAt("accept_reject.keep/1000001").typed, ["0,4", "1"]);
  assert.equal(openAt("seed/discrete.cuts"), 2);
  assert.equal(openAt(`set/${store.lastSet.read()}`), 1);
});

test("restoring says what came back, even if none of it is an exercise", () => {
  const file = fileWith("1");
  newVisitor();
  assert.equal(restore(file), "Restored: answers in walk-throughs (1).");
  assert.equal(restore(file), "The file adds nothing to your work here.");
});

test("the higher outcome wins, and kinds that this release lacks are kept", () => {
  newVisitor({
    "variate-lab/progress/1/discrete.cuts/1": "tried",
    "variate-lab/progress/1/discrete.cuts/2": "helped",
    "variate-lab/progress/1/damaged": "solved",
  });
  assert.equal(restore(FILE), "Restored: results of exercises (3).");
  const merged = { ...JSON.parse(FILE).exercises, "discrete.cuts/2": "helped" };
  assert.deepEqual(Object.fromEntries(outcomes()), merged);
  assert.deepEqual(readWork(FILE.replace("cuts/3", "cuts/1")).progress[0][1], "solved");
});

test("a student resumes at the first open exercise, and a site's few go round", () => {
  newVisitor();
  restore(FILE);
  const name = "discrete.cuts";
  assert.deepEqual([nextOpen({ name }), nextOpen({ name }, 3)], [3, 4]);
  assert.deepEqual([nextOpen({ name, seeds: 4 }, 4), nextOpen({ name, seeds: 2 }, 1)], [3, 2]);
});

test("a bad file gets its cause", () => {
  const causes = [
    ["", /not a progress file/],
    ["[1, 2]", /not a progress file/],
    ["[".repeat(100_000), /not a progress file/],
    [FILE.slice(0, -30), /cut short/],
    [FILE.replace('"version": 1', '"version": 2'), /newer/],
    [FILE.replace('"version": 1', '"version": true'), /version/],
    [FILE.replace('"exercises"', '"others"'), /missing/],
    [FILE.replace('"shown"', '["shown"]'), /discrete.cuts\/2/],
    [FILE.replace("cuts/3", "cuts/03"), /discrete.cuts\/03/],
    [FILE.replace("{", '{"steps": {"discrete": "pick"},'), /“steps”/],
    [FILE.replace("{", '{"work": {"answer/": {"q": 1}},'), /“work”/],
  ];
  for (const [text, cause] of causes) assert.throws(() => readWork(text), cause);
});

test("a file with any one character missing is read, or gets a message", () => {
  const whole = fileWith("1");
  for (let i = 0; i < whole.length; i++) {
    try {
      restore(whole.slice(0, i) + whole.slice(i + 1));
    } catch (error) {
      assert.match(error.message, /^This /);
    }
  }
});

test("work goes to another device and back, and what no file has is never overwritten", () => {
  const [monday, tuesday, friday] = [1, 2, 5].map((day) => fileWith(`${day}`, `2030-04-0${day}`));
  newVisitor();
  restore(monday);
  restore(tuesday);
  assert.deepEqual([store.answers.read("q"), store.places.read("inversion")], ["2", "at-2"]);
  restore(monday);
  assert.deepEqual([store.answers.read("q"), unsavedWork()], ["2", ""]);
  store.answers.write("q", "3");
  assert.match(restore(friday), /stay as they are here: 1/);
  assert.equal(unsavedWork(), "answers in walk-throughs (1)");
  assert.equal(store.answers.read("q"), "3");
});

test("a file can't write beyond a student's work, and says if it holds more", () => {
  newVisitor();
  assert.match(restore(FILE.replace("{", '{"work": {"lecture/1": {"": "x"}},')), /keep it/);
  assert.equal(store.lecture.read(), null);
});

test("clearing leaves a lecturer's work, and reaches a tab that was elsewhere", () => {
  const kept = JSON.parse(stored("exercises-0.1.json"));
  newVisitor({ ...kept.localStorage, "variate-lab/lecture/1": "hers", "variate-lab/phone": "[]" });
  clearStudentsWork();
  const ours = (storage) => Object.keys(storage).filter((key) => key.startsWith("variate-lab/"));
  assert.deepEqual(ours(localStorage), ["variate-lab/lecture/1", "variate-lab/cleared"]);
  newVisitor({ ...localStorage }, { ...kept.sessionStorage, "variate-lab/answer/q": "1" });
  followClearing();
  assert.deepEqual(ours(sessionStorage), ["variate-lab/tab-cleared"]);
});
