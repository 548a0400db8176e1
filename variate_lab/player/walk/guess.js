/** A reader's own mark or sketch, in violet over the picture. */

import { ARROWS, element, followDrag, setAttributes, svg } from "../base/dom.js";
import { format } from "../base/format.js";

/** @import { Picture } from "../picture/picture.js" */
/** @import { QuestionBox } from "./question.js" */

const NOTCHES = 100; // places along an axis for a mark that is moved by keys

/**
 * A mark that has no right answer is a choice of her own, not a guess.
 * @param {{ poll?: boolean }} question
 */
export const markName = ({ poll }) => (poll ? "choice" : "guess");

export class Guess {
  #line = svg("polyline");
  #name = svg("text");
  #pad = element("div", { class: "vl-pad", "data-testid": "guess-pad" });
  node = element(
    "div",
    { class: "vl-guess", hidden: "" },
    svg("svg", { "aria-hidden": "true" }, this.#line, this.#name),
    this.#pad,
  );
  /** @type {QuestionBox | null} */
  #box = null;

  /** @param {Picture} picture */
  constructor(picture) {
    this.picture = picture;
    this.#pad.onpointerdown = (event) => this.#drag(event);
    this.#pad.onkeydown = (event) => {
      if (!(event.key in ARROWS) || this.#box?.question.kind !== "mark") return;
      event.preventDefault();
      const [low, high] = this.#scale(this.#box.question.axis).domain();
      const by = (ARROWS[event.key] * (event.shiftKey ? 10 : 1) * (high - low)) / NOTCHES;
      this.#mark(this.#box.answer === null ? (low + high) / 2 : Number(this.#box.answer) + by);
    };
  }

  /**
   * Draw a question's guess, and take the pointer while it can be changed.
   * @param {QuestionBox | null} box
   * @param {boolean} editable
   */
  show(box, editable) {
    const panel = box?.question.panel;
    this.#box = box;
    const absent = !box || !panel || !this.picture.view || !this.picture.shows(panel);
    if (this.node.hidden !== absent) this.node.hidden = absent;
    if (absent) return;
    const { answer, question } = box;
    const [left, top, right, bottom] = this.picture.boxes[panel];
    const [x, y] = [this.#scale("x"), this.#scale("y")];
    /** @type {number[][]} */
    let points = [];
    if (Array.isArray(answer)) {
      points = answer.map((height, i) => [x(this.#place(i)), Math.max(top, y(height))]);
    } else if (answer !== null) {
      const upright = question.axis === "x";
      points = [0, 1].map((end) =>
        upright ? [x(answer), end ? bottom : top] : [end ? right : left, y(answer)],
      );
    }
    this.#line.setAttribute("points", points.join(" "));
    const [peakX, peakY] = points.reduce((a, b) => (b[1] < a[1] ? b : a), points[0] ?? [0, 0]);
    const far = peakX > left + 0.7 * (right - left);
    this.#name.textContent = points.length ? `your ${markName(question)}` : "";
    const label = { x: peakX + (far ? -8 : 8), y: Math.max(top + 12, peakY - 8) };
    setAttributes(this.#name, { ...label, "text-anchor": far ? "end" : "start" });
    this.#offerPad(box, editable, [left, top, right - left, bottom - top]);
  }

  /**
   * @param {QuestionBox} box
   * @param {boolean} editable
   * @param {number[]} place left, top, width and height
   */
  #offerPad({ question, answer }, editable, place) {
    const pad = this.#pad;
    pad.hidden = !editable;
    if (!editable) return;
    const [left, top, width, height] = place.map((pixels) => `${pixels}px`);
    Object.assign(pad.style, { left, top, width, height });
    const marking = question.kind === "mark";
    const hint = marking ? `tap to place your ${markName(question)}` : "draw here";
    pad.dataset.hint = answer === null ? hint : "";
    const [low, high] = this.#scale(question.axis).domain();
    const about = {
      role: "slider",
      tabindex: 0,
      "aria-label": `Your ${markName(question)}`,
      "aria-valuemin": low,
      "aria-valuemax": high,
      "aria-valuenow": Number(answer ?? low),
      "aria-valuetext": answer === null ? "none yet" : format(answer, "g"),
    };
    if (marking) setAttributes(pad, about);
    else for (const name in about) pad.removeAttribute(name);
  }

  /** @param {"x" | "y"} axis */
  #scale(axis) {
    return this.picture.scale(this.#box?.question.panel ?? "", axis);
  }

  /**
   * Where a sketch's ith height stands.
   * @param {number} i
   */
  #place(i) {
    const { span, options } = /** @type {QuestionBox} */ (this.#box).question;
    return span[0] + ((span[1] - span[0]) * i) / (options[0].heights.length - 1);
  }

  /** @param {number} value */
  #mark(value) {
    const { axis, span } = /** @type {QuestionBox} */ (this.#box).question;
    const ends = span.length ? span : this.#scale(axis).domain();
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    const step = 10 ** Math.floor(Math.log10((high - low) / NOTCHES));
    const within = Math.max(low, Math.min(high, value));
    this.#box?.give(Number((Math.round(within / step) * step).toPrecision(12)));
  }

  /** @param {PointerEvent} start */
  #drag(start) {
    const box = this.#box;
    if (!box || start.button !== 0) return;
    const { kind, axis, span, options } = box.question;
    /** @type {number[] | null} */
    let last = null;
    /** @param {PointerEvent} event */
    const follow = ({ clientX, clientY }) => {
      const { left, top } = this.node.getBoundingClientRect();
      const at = {
        x: this.#scale("x").invert(clientX - left),
        y: this.#scale("y").invert(clientY - top),
      };
      if (kind === "mark") return this.#mark(at[axis]);
      const count = options[0].heights.length;
      const heights = Array.isArray(box.answer) ? [...box.answer] : Array(count).fill(0);
      const here = [Math.round(((at.x - span[0]) / (span[1] - span[0])) * (count - 1)), at.y];
      const [[i, a], [j, b]] = [last ?? here, here].sort((p, q) => p[0] - q[0]);
      for (let k = Math.max(0, i); k <= Math.min(count - 1, j); k++) {
        heights[k] = Math.max(0, i === j ? at.y : a + ((b - a) * (k - i)) / (j - i));
      }
      last = here;
      box.give(heights);
    };
    followDrag(this.#pad, start, follow);
    follow(start);
  }
}
