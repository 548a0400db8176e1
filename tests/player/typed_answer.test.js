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

const READ = [
  [135 / 64, "135/64", "2.11", "2,109", "c = 135/64 ≈ 2.1", "4,218/2", "2 x sqrt(1.112)"],
  [0.287682, "ln(4/3)", "−ln(0,75)", ".288", "LN 4 - ln3", "np.log(4/3)", "$\\ln\\frac{4}{3}$"],
  [0.25, "0,25", "25%", " 1/4 ", "2.5e-1", "¼", "2.5×10⁻¹", "2**-2", "25 per cent", "|-1/4|"],
  [2401, "2,401", "2 401", "2\u202f401", "2400", "1.96^2/4/0.02^2", "7²·7²"],
  [0.7797, "7,797/10,000", "7 797/10 000", "7{,}797/10{,}000"],
  [10_000, "2,000/0.2", "2,000/0,2", "10,000 uniforms", "1e4", "1,000,000/100"],
  [0.235, "9.4/sqrt(1,600)", "9,4/√1,600", "23.5 percent"],
  [142.3, "142.3 months", "~142", "about 142 Months.", "x ≈ 142,3", "-75 ln(1 - u1)"],
  [142.3, "x1 = -75 ln(1 − u₁) months", "-75\\ln\\left(1-u_{1}\\right)"],
  [2.06, "±2.06", "+/- 2.06", "± 2.06 months", "max(1,600)/291", "min(2,06; 3)"],
  [38416, "n ≥ 38416", "n >= 38,416 pairs", "at least 38416"],
  [11_500, "5000 x 2.3", "5,000x2.3 tries", "5000 X (1 + 1.3)"],
  [0.443465, "-ln(1-u)/λ", "-ln(1-u)/lambda", "-\\ln(1-u)/\\lambda"],
  [1.5, "1 1/2", "1½", "1 ½", "3 ÷ 2"],
  [-1.5, "-1 1/2", "−3/2"],
  [214.286, "1,500/7"],
  [0.214286, "1,500/7"],
  [0.919699, "2.5/e", "2.5e^-1", "2.5 exp(-1)"],
  [0.111111, "(1/3)^2", "(1/3)²", "⅓^2", "pow(3, -2)"],
  [0.47, "≈0.47", "\\approx 0.47"],
  [0.160191, "-ln(0.67)/2.5"],
  [-1.770139, "2.02 sin(298.8°)", "2.02 sin 298.8°", "2.02sin(298.8 deg)", "2.02 sin(2π 0.83)"],
  [-1.770139, "2.02 sin(2*PI()*0.83)", "2.02\\sin(298.8^\\circ)"],
  [0.852416, "1 - acos(0.6)/(2 pi)", "1 - cos⁻¹(0.6)/(2π)", "1 - cos^-1(0.6)/2π"],
  [0.708073, "sin^2(1)", "sin²(1)", "sin(1)^2"],
  [10, "C(5,2)", "choose(5, 2)", "5!/(2! 3!)", "43 mod 11", "(4·8 + 11) %% 11", "⌊10.9⌋"],
  [-4, "-2^2"],
  [512, "2^3^2"],
  [2, "log10(100)", "LOG(100)", "log2(4)", "∛8", "2.02"],
  [90, "90°"],
  [1.570796, "90°"],
];

test("an answer is read as it is written on paper", () => {
  for (const [answer, ...texts] of READ) {
    for (const typed of texts) assert.equal(verdict(answer, typed).mark, "right", typed);
  }
});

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
