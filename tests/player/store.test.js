import assert from "node:assert/strict";
import { test } from "node:test";
import { isKeeping, onChange, store } from "../../variate_lab/player/base/store.js";
import { newVisitor } from "./browser_globals.js";

test("a section lists and clears its own entries only", () => {
  newVisitor({ "variate-lab/progress/1/discrete.cuts/1": "solved", other: "site" });
  store.places.write("inversion", "proof");
  assert.deepEqual(store.progress.names(), ["discrete.cuts/1"]);
  store.progress.clear();
  assert.deepEqual(Object.keys(localStorage), ["other", "variate-lab/place/1/inversion"]);
});

test("a damaged entry reads as none", () => {
  newVisitor({ "variate-lab/answer/a": "{" });
  assert.equal(store.answers.parse("a"), null);
});

test("what full storage refuses lasts for the page, and the store says so", () => {
  newVisitor({ "variate-lab/answer/a": "1" });
  localStorage.setItem = () => assert.fail("full");
  assert.equal(store.answers.write("a", "2"), false);
  assert.deepEqual([store.answers.parse("a"), isKeeping()], [2, false]);
  delete localStorage.setItem;
  store.answers.write("a", "3");
  assert.deepEqual([store.answers.parse("a"), isKeeping()], [3, true]);
});

test("many changes at once are announced once", async () => {
  await null;
  let heard = 0;
  onChange(() => heard++);
  for (const name of "abc") store.answers.write(name, "1");
  await null;
  assert.equal(heard, 1);
});
