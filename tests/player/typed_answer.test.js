import assert from "node:assert/strict";
import { test } from "node:test";
import { numberIn, readAnswer } from "../../variate_lab/player/base/typed_answer.js";
import { earned, judgeNumber } from "../../variate_lab/player/practice/verdicts.js";

const GIVEN = { u: 0.67, u1: 0.85, λ: 2.5, lambda: 2.5 };

/** The verdict on a typed text, where the answer is right to 1%. */
function verdict(answer, typed, tolerance = Math.abs(answer) / 100) {
  return judgeNumber({ right: { value: answer, tolerance }, mistakes: [] }, typed, GIVEN);
}

/** Whole numbers below a limit, from a fixed seed. */
function dice(seed) {
  let state = seed;
  return (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
}

test("the normal cdf and its inverse agree with the tables, far into the tail", () => {
  const known = { "Φ(1.96)": 0.9750021049, "pnorm(-3)": 1.349898032e-3, "Φ(-8)": 6.220960574e-16 };
  for (const [typed, value] of Object.entries({ ...known, "Φ⁻¹(0.3)": -0.5244005127 })) {
    assert.ok(Math.abs(numberIn(typed) / value - 1) < 1e-8, typed);
  }
});

test("what can't be read is told its cause, and costs no try", () => {
  const causes = {
    "": "Type your answer",
    "x =": "Type your answer",
    "1/0": "no finite value",
    "9^9^9^9": "no finite value",
    "ln(-1)": "no finite value",
    "(2": "not closed",
    "(2]": "not closed",
    "2)": "no partner",
    "2 +": "missing after “2 +”",
    "1 2": "“2” was not expected",
    "1.2.3": "not expected",
    "3!!": "not expected",
    "1.234,5": "not expected",
    "12 years": "“years” is not known",
    "12 thousand": "“thousand” is not known",
    "12 x": "“x” is not known",
    "ln(u3)": "“u3” is not known",
    "constructor(1)": "not known",
    "12 ± 3": "one number",
    "C(5)": "two numbers",
    ["2".repeat(300)]: "too long",
  };
  for (const [typed, cause] of Object.entries(causes)) {
    const said = verdict(12, typed);
    assert.ok(said.mark === "unread" && said.problem.includes(cause), `${typed}: ${said.problem}`);
    assert.equal(earned([said], false), "");
  }
});

test("only an answer that is surely wrong costs a try", () => {
  for (const typed of ["e^-1/2", "1/2pi", "2^1/2", "1/2(3)", "1,500/7", "2,500"]) {
    assert.equal(earned([verdict(3, typed)], false), "", typed);
  }
  for (const typed of ["log(2)", "1500/1200", "3.04", "-3", "3^2/4", "1/2 pi"]) {
    assert.equal(earned([verdict(3, typed)], false), "tried", typed);
  }
  assert.equal(earned([verdict(3000, "2,500")], false), "tried");
  assert.equal(earned([verdict(3, "3")], false), "solved");
  assert.equal(earned([verdict(3, "3")], true), "helped");
  assert.equal(earned([verdict(3, "3"), verdict(3, "")], false), "");
});

test("a count must be exact, and a near miss is told so", () => {
  assert.equal(verdict(200, "201", 0).mark, "wrong");
  assert.match(verdict(200, "204").words, /close/);
});

test("without the answer, its size settles a comma, and what it can't settle is asked", () => {
  assert.deepEqual([numberIn("1,609"), numberIn("1,609", true)], [1.609, 1609]);
  assert.deepEqual([numberIn("1,400/7"), numberIn("1,400/7", true)], [1.4 / 7, 200]);
  assert.equal(numberIn("100,000", true), 100_000);
  assert.match(readAnswer("1,500/5000").problem, /could mean 0.3 or 0.0003/);
  for (const typed of ["1,500/5000", "e^-1/2"]) assert.ok(Number.isNaN(numberIn(typed)), typed);
});

test("whole numbers copied with their commas divide rightly", () => {
  const roll = dice(1);
  for (let i = 0; i < 500; i++) {
    const [above, below] = [1 + roll(10 ** (1 + roll(7))), 1 + roll(10 ** (1 + roll(7)))];
    const typed = `${above.toLocaleString("en")}/${below.toLocaleString("en")}`;
    assert.equal(verdict(above / below, typed).mark, "right", typed);
  }
});

test("any text gets a reading or a cause, and none of it becomes markup", () => {
  const pieces = [..."u10-+/^()!=<,$.|%°½²√e\\{}; x", "1e300", "ln", "max", "<img>", "frac"];
  const roll = dice(2);
  for (let i = 0; i < 5000; i++) {
    const typed = Array.from({ length: roll(9) }, () => pieces[roll(pieces.length)]).join("");
    const { readings, problem } = readAnswer(typed, { given: GIVEN });
    assert.ok(readings.length > 0 || problem, typed);
    for (const { value, math } of readings) {
      assert.ok(Number.isFinite(value), typed);
      assert.doesNotMatch(math.replace(/<\/?m\w+>/g, ""), /[<>&]/);
    }
  }
});
