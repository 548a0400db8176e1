import assert from "node:assert/strict";
import { test } from "node:test";
import {
  deleteDrafts,
  earlierDrafts,
  isSaved,
  noteSaved,
  readDraft,
  writeDraft,
} from "../../variate_lab/player/lecture/drafts.js";
import { newVisitor } from "./browser_globals.js";

const MINE = `# Week 7\n\n${"## A step\n\nSome words of mine.\n\n".repeat(4)}`;
const earlier = () => earlierDrafts().map(({ text }) => text);

test("typing keeps no earlier draft, but pasting over it or emptying it does", () => {
  newVisitor({ "variate-lab/lecture/1": MINE });
  for (const text of [`${MINE}More`, MINE, MINE.replace("mine", "hers"), MINE]) writeDraft(text);
  assert.deepEqual(earlier(), []);
  for (const text of ["# Another", MINE, ""]) writeDraft(text);
  assert.deepEqual(earlier(), [MINE]);
});

test("twenty are kept, and one that a file holds goes before an older one", () => {
  newVisitor();
  for (let i = 0; i <= 21; i++) {
    writeDraft(`## ${i}`, true);
    if (i === 5) noteSaved("## 5");
  }
  assert.equal(earlier().length, 20);
  assert.deepEqual(earlier().slice(-6), ["## 6", "## 4", "## 3", "## 2", "## 1", "## 0"]);
});

test("long drafts are kept up to a million characters", () => {
  newVisitor();
  for (const letter of "abcdefgh") writeDraft(letter.repeat(200_000), true);
  assert.equal(
    earlier()
      .map((text) => text[0])
      .join(""),
    "gfedc",
  );
});

test("a draft is saved until it is edited", () => {
  newVisitor();
  writeDraft(MINE);
  assert.equal(isSaved(MINE), false);
  noteSaved(MINE);
  assert.deepEqual([isSaved(MINE), isSaved(`${MINE}.`)], [true, false]);
  writeDraft("# Another", true);
  assert.equal(earlierDrafts()[0].saved, true);
  deleteDrafts();
  assert.deepEqual(Object.keys(localStorage), []);
});

test("storage with no room for an earlier draft doesn't write over it", () => {
  newVisitor({ "variate-lab/lecture/1": MINE });
  localStorage.setItem = (key, text) => {
    assert.ok(key in localStorage, "full");
    localStorage[key] = text;
  };
  assert.match(writeDraft("# Another", true), /blocked or full/);
  assert.equal(readDraft(), MINE);
});
