import assert from "node:assert/strict";
import { test } from "node:test";
import { canMove, moved, removed } from "../../variate_lab/player/lecture/outline.js";

/** Lines, and their outline: a section runs from a heading or the top, and a bare `#` is none. */
function read(text) {
  const lines = text.split("\n");
  const starts = [...lines.keys()].filter((i) => i === 0 || lines[i].startsWith("#"));
  const outline = starts
    .map((start, i) => ({
      opening: lines[start].startsWith("#") ? "" : "## Intro",
      first: start + 1,
      last: starts[i + 1] ?? lines.length,
    }))
    .filter(({ first, last }) => !/^# .*\s*$/.test(lines.slice(first - 1, last).join("\n")));
  return [lines, outline];
}
const words = ({ text }) => text.split(/\n+/).join(" ").trim();
const LECTURE = "# Week\n\n## A\na\n\n## B\nb\n# Two\n\n## C\nc\n\n## D\nd";

test("a step changes places with its neighbour", () => {
  assert.equal(words(moved(...read(LECTURE), 0, 1)), "# Week ## B b ## A a # Two ## C c ## D d");
  assert.equal(words(moved(...read(LECTURE), 3, -1)), "# Week ## A a ## B b # Two ## D d ## C c");
});

test("only the step itself crosses a chapter's heading", () => {
  assert.equal(words(moved(...read(LECTURE), 2, -1)), "# Week ## A a ## B b ## C c # Two ## D d");
  assert.equal(words(moved(...read(LECTURE), 1, 1)), "# Week ## A a # Two ## B b ## C c ## D d");
});

test("a move says where the step went, and the opposite move undoes it", () => {
  const [lines, outline] = read(LECTURE);
  for (const i of outline.keys()) {
    for (const way of [-1, 1].filter((each) => canMove(lines, outline, i, each))) {
      const { text, line, place } = moved(lines, outline, i, way);
      const [after, sections] = read(text);
      assert.deepEqual(
        [after[line - 1], sections[place].first],
        [lines[outline[i].first - 1], line],
      );
      assert.equal(words(moved(after, sections, place, -way)), words({ text: LECTURE }));
    }
  }
});

test("the words under the lecture's name stay there, and opening words get a heading", () => {
  assert.equal(canMove(...read("# Week\nHello\n## A"), 0, 1), false);
  assert.equal(words(moved(...read("Hello\n## A\na"), 1, -1)), "## A a ## Intro Hello");
});

test("removing a step leaves its chapter's heading", () => {
  assert.equal(words(removed(...read(LECTURE), 2)), "# Week ## A a ## B b # Two ## D d");
});
