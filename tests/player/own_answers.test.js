import assert from "node:assert/strict";
import { test } from "node:test";
import { OwnAnswers } from "../../variate_lab/player/walk/own_answers.js";
import { newVisitor } from "./browser_globals.js";

const LESSON = { path: "inversion", title: "Inversion" };
const LECTURE = { path: "lecture", title: "Week 7", lecture: true };

function step({ name = "rate", title = "A rate", prompt = "Which?", options = ["a", "b"], value }) {
  const asked = value
    ? { kind: "number", options: [], targets: [{ value }] }
    : { kind: "choice", options: options.map((html) => ({ html })), targets: [] };
  return { name, title, beats: [{ html: "", question: { prompt, ...asked } }] };
}

/** What a later visit recalls for a step, once 1 was given as the answer to an earlier one. */
function recalled(page, before, after, laterPage = page) {
  newVisitor();
  new OwnAnswers(page, [step(before)]).keep(step(before), 1);
  return new OwnAnswers(laterPage, [step(after)]).recall(step(after));
}

test("a lesson's answer outlasts new words, and belongs to its lesson and step", () => {
  assert.equal(recalled(LESSON, {}, { title: "Another rate", prompt: "Which of these?" }), 1);
  assert.equal(recalled(LESSON, {}, { name: "other" }), null);
  assert.equal(recalled(LESSON, {}, {}, { path: "sums" }), null);
  const linked = (href) => ({ options: ["a", `<a href="${href}">b</a>`] });
  assert.equal(recalled(LESSON, linked("sums"), linked("sums.html")), 1);
});

test("an answer is not shown once the options or the numbers have changed", () => {
  for (const options of [
    ["b", "a"],
    ["a", "b", "c"],
    ["a", "<math><msqrt>b</msqrt></math>"],
  ])
    assert.equal(recalled(LESSON, {}, { options }), null);
  assert.equal(recalled(LESSON, {}, { value: 1 }), null);
  assert.equal(recalled(LESSON, { value: 0.288 }, { value: 0.288, prompt: "Find x." }), 1);
  assert.equal(recalled(LESSON, { value: 0.288 }, { value: 1.386 }), null);
});

test("a lecture's answer follows its step when that moves, and no other question gets it", () => {
  assert.equal(recalled(LECTURE, { name: "step-1" }, { name: "step-4" }), 1);
  assert.equal(recalled(LECTURE, {}, { prompt: "Which is wrong?" }), null);
  assert.equal(recalled(LECTURE, {}, {}, { ...LECTURE, title: "Week 8" }), null);
  const twins = [step({ name: "step-1" }), step({ name: "step-2" })];
  const answers = new OwnAnswers(LECTURE, twins);
  answers.keep(twins[0], 0);
  assert.deepEqual(
    twins.map((twin) => answers.recall(twin)),
    [0, null],
  );
});

test("something that is no answer to the question is not shown", () => {
  newVisitor({ "variate-lab/answer/[": "1" });
  const answers = new OwnAnswers(LESSON, [step({})]);
  for (const damaged of [2, "1", [0], {}]) {
    answers.keep(step({}), damaged);
    assert.equal(answers.recall(step({})), null);
  }
});
