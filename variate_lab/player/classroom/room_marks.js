/** A room's answers as SVG: stacked dots, and sketches over one another. */

import { svg } from "../base/dom.js";
import { total } from "./tallies.js";

/** @import { Tally } from "./class_types" */
/** @import { Picture } from "../picture/picture.js" */
/** @import { Question } from "../base/types" */

/** @typedef {(value: number) => number} Scale */

const SHRINK = [1, 0.7, 0.5, 0.35]; // sizes to try, until the tallest stack fits
const DOT = 1 / 28; // of an axis's length

/**
 * A dot for each answer, stacked where they meet. Those that don't fit overlap.
 * @param {Tally} tally
 * @param {Scale} place pixels along the axis
 * @param {{ size: number, depth: number }} room a dot's width, and the tallest stack's
 * @param {(along: number, out: number) => number[]} point from those, x and y
 */
export function dots(tally, place, { size, depth }, point) {
  const tries = SHRINK.map((share) => {
    /** @type {Map<number, number[]>} */
    const stacks = new Map();
    for (const [answer, count] of tally) {
      const along = place(Number(answer));
      const bin = Math.round(along / (size * share));
      stacks.set(bin, [...(stacks.get(bin) ?? []), ...Array(count).fill(along)]);
    }
    const tallest = Math.max(1, ...[...stacks.values()].map((stack) => stack.length));
    return { stacks, tallest, width: size * share };
  });
  const { stacks, tallest, width } = tries.find((t) => t.tallest * t.width <= depth) ?? tries[2];
  const rise = Math.min(width, (depth - width) / Math.max(1, tallest - 1));
  const points = [...stacks.values()].flatMap((stack) => {
    const along = stack.reduce((sum, each) => sum + each) / stack.length;
    return stack.map((_, i) => point(along, width / 2 + i * rise));
  });
  // A line of no length, with round ends, is a dot.
  const d = points.map(([x, y]) => `M${x.toFixed(1)} ${y.toFixed(1)}h0`).join("");
  return svg("path", { class: "vl-dots", d, "stroke-width": 0.88 * width });
}

/**
 * @param {Tally} tally
 * @param {number[]} span
 * @param {Scale} x
 * @param {Scale} y
 */
export function sketches(tally, [low, high], x, y) {
  const faint = Math.min(0.8, 2.2 / Math.sqrt(total(tally)));
  const lines = tally.map(([answer, count]) => {
    const heights = [answer].flat();
    const step = (high - low) / (heights.length - 1);
    const points = heights.map((h, i) => `${x(low + i * step).toFixed(1)},${y(h).toFixed(1)}`);
    const opacity = (1 - (1 - faint) ** count).toFixed(3);
    return svg("polyline", { points: points.join(" "), "stroke-opacity": opacity });
  });
  return svg("g", { class: "vl-sketches" }, ...lines);
}

/** The room's marks or sketches, over the picture. */
export class RoomOverlay {
  node = svg("svg", { class: "vl-room", "aria-hidden": "true", "data-testid": "room-marks" });
  #drawn = "";

  /**
   * @param {Picture} picture
   * @param {Question | null | undefined} question
   * @param {() => Tally} tally
   * @param {string} version changes when the tally does
   */
  show(picture, question, tally, version) {
    const panel = question && picture.view && picture.shows(question.panel) ? question.panel : "";
    const [x, y] = panel ? [picture.scale(panel, "x"), picture.scale(panel, "y")] : [];
    const state = panel && String([version, picture.boxes[panel], x.domain(), y.domain()]);
    if (state === this.#drawn) return;
    this.#drawn = state;
    if (!question || !panel) return this.node.replaceChildren();
    const [left, top, right, bottom] = picture.boxes[panel];
    if (question.kind === "sketch") {
      const capped = (/** @type {number} */ height) => Math.max(top, y(height));
      return this.node.replaceChildren(sketches(tally(), question.span, x, capped));
    }
    const [width, height] = [right - left, bottom - top];
    const upright = question.axis === "x";
    const [scale, from, to] = upright ? [x, left, right] : [y, top, bottom];
    const marks = dots(
      tally(),
      (value) => Math.max(from, Math.min(to, scale(value) || from)),
      { size: DOT * Math.max(width, height), depth: 0.8 * (upright ? height : width) },
      (along, out) => (upright ? [along, bottom - out] : [left + out, along]),
    );
    this.node.replaceChildren(marks);
  }
}
