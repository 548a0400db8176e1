import assert from "node:assert/strict";
import { test } from "node:test";
import { commandOf } from "../../variate_lab/player/shell/keys.js";

const PAGE = { presentable: true, walking: true, inReach: true, focus: "" };
const SLIDES = { ...PAGE, presenting: true };
const press = (keys, situation, held = {}) =>
  keys
    .split(" ")
    .map((key) => commandOf({ key, ...held }, situation) || "-")
    .join(" ");

test("each button of a clicker does what it does in a slide program", () => {
  assert.equal(press("PageDown ArrowRight ArrowDown", SLIDES), "next next next");
  assert.equal(press("PageUp ArrowLeft ArrowUp", SLIDES), "back back back");
  assert.equal(press(". b B F5 Escape", SLIDES), "blank blank blank resume leave");
  assert.equal(press("PageDown PageUp .", { ...SLIDES, walking: false }), "step unstep blank");
});

test("F5 presents wherever there is a Present button, and Ctrl+F5 still reloads", () => {
  assert.equal(press("F5", { ...PAGE, focus: "text", inReach: false }), "start");
  assert.equal(press("F5", PAGE, { shiftKey: true }), "resume");
  assert.equal(press("F5", { ...PAGE, presentable: false }), "-");
  assert.equal(press("F5 r", SLIDES, { ctrlKey: true }), "- -");
});

test("a key brings a blank screen back and does nothing else", () => {
  const blank = { ...SLIDES, blank: true };
  assert.equal(press("PageDown PageUp b d Escape", blank), "blank blank blank blank leave");
});

test("a clicker closes a dialog, and never reloads the page behind it", () => {
  const dialog = { ...SLIDES, dialog: true };
  assert.equal(
    press("PageDown PageUp ArrowRight F5 d Escape", dialog),
    "close close close resume - -",
  );
});

test("a control keeps its own keys, but not the clicker's", () => {
  assert.equal(
    press("b . ArrowLeft PageDown F5", { ...SLIDES, focus: "text" }),
    "- - - next resume",
  );
  assert.equal(press("ArrowRight PageDown b", { ...SLIDES, focus: "slider" }), "- next blank");
});

test("on the page, a walk-through takes only the left and right arrows", () => {
  assert.equal(press("ArrowRight ArrowLeft ArrowDown PageDown b", PAGE), "next back - - -");
  for (const other of [{ inReach: false }, { walking: false }, { dialog: true }, { focus: "text" }])
    assert.equal(press("ArrowRight", { ...PAGE, ...other }), "-");
});
