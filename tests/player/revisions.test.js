import assert from "node:assert/strict";
import { test } from "node:test";
import { revised } from "../../variate_lab/player/classroom/revisions.js";
import { talliesCsv } from "../../variate_lab/player/classroom/tallies.js";

let made = 0;

/** A step with a choice, whose right option begins with a star. */
function step(title, words, labels, picture = "inversion?") {
  const options = labels.map((label, id) => ({ id, label: label.replace("*", "") }));
  const ticks = labels.map((label) => ({ right: label.startsWith("*") }));
  const question = { kind: "choice", options: ticks, targets: [], poll: false };
  return {
    about: `new ${made++}`,
    lesson: "L",
    title,
    words,
    text: words,
    picture,
    question,
    options,
  };
}

const rate = (labels = ["Doubles", "*Halves"], words = "What happens to each x?", picture) =>
  step("Rate", words, labels, picture);
const quiz = (words = "Is the mean above 1?", labels = ["*Yes", "No"]) =>
  step("Quiz", words, labels);
const other = () => step("Shape", "Which shape has the pile?", ["*Flat", "A hump"]);

/** For each step, its place before the edit, or −1 if it is new. */
const origins = (before, after) =>
  revised(before, after)
    .slice(0, after.length)
    .map(({ about }) => before.findIndex((each) => each.about === about));

test("a question keeps its vote when it is moved, reworded, retitled or given another tick", () => {
  const before = [rate(), quiz()];
  assert.deepEqual(origins(before, [quiz(), other(), rate()]), [1, -1, 0]);
  assert.deepEqual(origins(before, [rate(undefined, "And now?"), quiz()]), [0, 1]);
  assert.deepEqual(origins(before, [quiz(), rate(undefined, "What happens to x?")]), [1, 0]);
  assert.deepEqual(origins(before, [{ ...rate(), title: "λ" }, quiz()]), [0, 1]);
  assert.deepEqual(origins(before, [rate(["*Doubles", "Halves"]), quiz()]), [0, 1]);
  assert.deepEqual(origins(before, [rate(undefined, undefined, "inversion?n=9"), quiz()]), [0, 1]);
});

test("another question gets none of them, even in the same place or with the same words", () => {
  const before = [rate(), quiz()];
  assert.deepEqual(origins(before, [other(), quiz()]), [-1, 1]);
  assert.deepEqual(origins(before, [rate(), quiz("Can u be 0 here?", ["Yes", "*No"])]), [0, -1]);
  assert.deepEqual(origins(before, [quiz("Is the mean above 2?"), rate(), quiz()]), [-1, 0, 1]);
  assert.deepEqual(origins(before, [rate(undefined, undefined, "sums?"), rate()]), [-1, 0]);
});

test("steps that are alike in everything are told apart by their neighbours", () => {
  const before = [quiz(), rate(), quiz(), other()];
  assert.deepEqual(origins(before, [rate(), quiz(), other()]), [1, 2, 3]);
});

test("a question that is removed and put back has its vote again", () => {
  const before = [rate(), quiz()];
  assert.equal(revised(revised(before, [quiz()]), [quiz(), rate()])[1].about, before[0].about);
});

test("no shuffle of the steps or of their options moves a vote", () => {
  let state = 7;
  const shuffled = (items) =>
    items
      .map((item) => {
        state = (state * 16807) % 2147483647;
        return [state, item];
      })
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  const labels = ["*a", "b", "c", "d"];
  const make = (i, options) => step("Quiz", "Which is it?", options, `sums?n=${i}`);
  const before = [0, 1, 2, 3, 4].map((i) => make(i, labels));
  for (let trial = 0; trial < 50; trial++) {
    const order = shuffled([0, 1, 2, 3, 4, 5]);
    const after = order.map((i) => make(i, shuffled([...labels, "e"])));
    assert.deepEqual(origins(before, after), order.with(order.indexOf(5), -1));
    for (const { id, label } of revised(before, after)[order.indexOf(0)].options)
      assert.equal("abcde"[id], label);
  }
});

test("the tallies follow options that are moved, reworded or removed, with one right answer", () => {
  const before = rate(["Same", "*Doubles", "Halfs", "Same"]);
  const [after] = revised([before], [rate(["Same", "Doubles", "*Halves"])]);
  const round = { ...after, vote: 1, answers: { a: 1, b: 2, c: 2, d: 3 }, hands: [[0, 5]] };
  const rows = talliesCsv({ code: "C", rounds: [round, { ...round, about: "twin" }] }).split(
    "\r\n",
  );
  assert.deepEqual(
    rows.slice(1, 5).map((row) => row.split(",").slice(5).join(" ")),
    ['"Same" 5 "no"', '"Doubles" 1 "no"', '"Halves" 2 "yes"', '"Same (removed)" 1 "no"'],
  );
  assert.match(rows[5], /"Rate \(2\)"/);
});
