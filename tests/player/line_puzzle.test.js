import assert from "node:assert/strict";
import { test } from "node:test";
import { shuffledLines } from "../../variate_lab/player/own_work/line_puzzle.js";

test("the lines to choose from are all there, and never in the solution's order", () => {
  for (let count = 2; count <= 12; count++) {
    const lines = Array.from({ length: count }, (_, i) => `line ${i}`);
    const offered = shuffledLines({ lines, wrong: ["wrong"] });
    assert.deepEqual(offered.toSorted(), [...lines, "wrong"].sort());
    assert.notDeepEqual(
      offered.filter((line) => line !== "wrong"),
      lines,
    );
  }
});
