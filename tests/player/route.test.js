import assert from "node:assert/strict";
import { test } from "node:test";
import { givenIn, NO_HELP, nextHelp } from "../../variate_lab/player/base/help.js";
import { bookmarkIn, savedPlace } from "../../variate_lab/player/walk/place.js";
import { Route } from "../../variate_lab/player/walk/route.js";
import { newVisitor } from "./browser_globals.js";

/** A letter a step: m is on the main path, r needs a room, a and b are optional chapters. */
const stepsOf = (letters) =>
  [...letters].map((letter, i) => ({
    name: `s${i}`,
    chapter: letter.toLowerCase(),
    optional: /[ab]/i.test(letter),
    sample: /[rAB]/.test(letter) ? {} : null,
    beats: [{ alone: "" }],
  }));

test("from any step of any lesson, Next ends at the summary, and the summary offers the rest", () => {
  for (let code = 0; code < 5 ** 5; code++) {
    const letters = `m${[...code.toString(5).padStart(5, "0")].map((d) => "mrabA"[d]).join("")}`;
    const route = new Route(stepsOf(letters), { all: false, room: false });
    const end = letters.lastIndexOf("m");
    for (const start of [...letters].keys()) {
      if (start > end && letters[start] === "r") continue;
      const seen = [start];
      while (route.after(seen.at(-1)) !== undefined && seen.length < 9)
        seen.push(route.after(seen.at(-1)));
      assert.equal(seen.at(-1), end, letters);
      assert.doesNotMatch(seen.map((i) => letters[i]).join(""), start ? /^.+[rA]/ : /[^m]/);
    }
    const optional = [...letters].flatMap((letter, i) => (/[ab]/.test(letter) ? [i] : []));
    assert.deepEqual(route.offeredAt(end).flat(), optional);
  }
});

test("a lecturer presents every step, or the main path with its steps for the room", () => {
  const presented = (all) => new Route(stepsOf("mraambb"), { all, room: true }).main;
  assert.deepEqual(presented(true), [0, 1, 2, 3, 4, 5, 6]);
  assert.deepEqual(presented(false), [0, 1, 4]);
});

test("Continue counts the main path", () => {
  newVisitor();
  const course = [{ path: "sums", title: "Sums", steps: stepsOf("maambb") }];
  savedPlace(() => "sums").write({ step: "s3" });
  assert.equal(bookmarkIn(course).where, "Sums, step 2 of 2");
  for (const step of ["s5", "gone"]) savedPlace(() => "sums").write({ step });
  assert.equal(bookmarkIn(course).query, "?step=s3");
});

test("help comes a hint at a time and then a line at a time, and an old solution stays whole", () => {
  const texts = { hints: ["a", "b"], solution: ["c", "d"] };
  let given = NO_HELP;
  for (const expected of ["Hint", "Next hint", "Solution", "Next line", "Hide solution"]) {
    const [label, next] = nextHelp(texts, given, false);
    assert.equal(label, expected);
    given = next;
  }
  assert.equal(nextHelp(texts, givenIn({ solution: true }), false)[0], "Hide solution");
  assert.deepEqual(givenIn({ hint: "x", solution: -3 }), NO_HELP);
});
