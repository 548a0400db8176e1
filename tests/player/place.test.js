import assert from "node:assert/strict";
import { test } from "node:test";
import { stepOpened } from "../../variate_lab/player/shell/opening.js";
import { savedPlace } from "../../variate_lab/player/walk/place.js";
import { newVisitor } from "./browser_globals.js";

const STEPS = ["first", "by-hand", "last"].map((name) => ({ name }));
const place = savedPlace(() => "inversion");
const opens = (query) => {
  const opened = stepOpened(Object.fromEntries(new URLSearchParams(query)), place.read(STEPS));
  return opened ? `${opened.step}, beat ${opened.beat ?? 1}` : "Explore";
};

test("a bare address opens the walk-through, and a link with settings opens Explore", () => {
  newVisitor();
  for (const query of ["", "present=1", "fbclid=x&utm_source=mail", "embed=true", "resume=1"])
    assert.equal(opens(query), "1, beat 1");
  for (const query of ["at=1", "seed=3&present=1", "example=normal&gclid=x", "ring=0__0.7"])
    assert.equal(opens(query), "Explore");
  assert.equal(opens("step=last&beat=2&seed=3"), "last, beat 2");
});

test("she returns to the beat that she saw last, though she has been further", () => {
  newVisitor();
  place.write({ step: "last", beat: "2", exploring: false });
  place.write({ step: "by-hand", beat: "3", exploring: false });
  assert.deepEqual([opens(""), opens("resume=1")], ["by-hand, beat 3", "by-hand, beat 3"]);
  assert.equal(opens("step=first"), "first, beat 1");
  place.write({ exploring: true });
  assert.deepEqual([opens(""), opens("resume=1")], ["by-hand, beat 3", "Explore"]);
});

test("if her step is gone, the furthest that she has seen opens at its first beat", () => {
  newVisitor();
  place.write({ step: "by-hand", exploring: false });
  place.write({ step: "gone", beat: "4", exploring: false });
  assert.equal(opens(""), "by-hand, beat 1");
});
