/** Which steps Next leads through: the main path, or the optional chapter that she is in. */

/** @import { Step } from "../base/types" */

/** @type {(step: Step) => boolean} whether it is for a class, and has no words for one alone */
export const needsRoom = ({ sample, beats }) => Boolean(sample) && !beats.some((b) => b.alone);

export class Route {
  /**
   * Steps are named by their places in this list.
   * @param {Step[]} steps
   * @param {{ all: boolean, room: boolean }} takes optional chapters, and steps that need a room
   */
  constructor(steps, { all, room }) {
    this.steps = steps;
    /** @type {number[]} */
    this.main = [];
    /** The optional chapters that the main path passes over. @type {number[][]} */
    this.chapters = [];
    /** Each step's path: the main one or a chapter. @type {number[][]} */
    this.paths = [];
    steps.forEach((step, i) => {
      const aside = step.optional && !all;
      const goesOn = steps[i - 1]?.optional && steps[i - 1].chapter === step.chapter;
      const path = aside ? (goesOn ? this.paths[i - 1] : []) : this.main;
      this.paths.push(path);
      if (!room && needsRoom(step)) return;
      if (aside && !path.length) this.chapters.push(path);
      path.push(i);
    });
  }

  /** @param {number} index */
  isAside(index) {
    return this.paths[index] !== this.main;
  }

  /**
   * The steps that are counted with this one. A link can open a step that no path takes.
   * @param {number} index
   */
  pathOf(index) {
    return [...new Set([...this.paths[index], index])].sort((a, b) => a - b);
  }

  /**
   * A chapter leads on to the main path or, if it stands after that, back to its last step.
   * @param {number} index
   */
  after(index) {
    const later = (/** @type {number} */ i) => i > index;
    const end = this.isAside(index) ? this.main.at(-1) : undefined;
    return this.paths[index].find(later) ?? this.main.find(later) ?? end;
  }

  /** @param {number} index */
  before(index) {
    const earlier = (/** @type {number} */ i) => i < index;
    return this.paths[index].findLast(earlier) ?? this.main.findLast(earlier);
  }

  /**
   * The chapters that stand between this step of the main path and its next. The last offers all.
   * @param {number} index
   */
  offeredAt(index) {
    const next = this.after(index);
    if (this.isAside(index)) return [];
    return this.chapters.filter(([first]) => next === undefined || (index < first && first < next));
  }

  /**
   * About how long these steps take, rounded as `timing.py` rounds it.
   * @param {number[]} path
   */
  duration(path) {
    const seconds = path.reduce((sum, i) => sum + this.steps[i].seconds, 0);
    const minutes = Math.max(1, Math.round(seconds / 60));
    return `${minutes} minute${minutes > 1 ? "s" : ""}`;
  }
}
