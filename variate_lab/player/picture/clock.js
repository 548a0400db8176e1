/** The film's position, and how it moves in time. */

import { stillness } from "../base/dom.js";

/** @import { FilmRows } from "./film_rows.js" */

const FOLLOWABLE = 4; // draws a second; faster ones appear whole
const TRAVEL = 0.85; // the share of a draw's time that it moves, before a short rest
const RUN = 4.5; // seconds that playing up to a given position takes
const LONGEST_TICK = 0.1; // seconds, so that a hidden tab doesn't leap ahead

export class Clock {
  draws = 1;
  /** How far the current draw's animation has come, from 0 to 1. */
  phase = 1;
  playing = false;
  /** Playing too fast for a draw to be followed. */
  rushing = false;
  speed = 1;
  /** The first position: 0 where a film may be seen before its first draw. */
  least = 1;
  /** The position at which play ends, or 0 for the film's end. */
  until = 0;
  #growth = 0;
  /** The position in between draws: 2.5 is halfway through the third. */
  #cursor = 1;
  #played = 0;

  get moving() {
    return this.playing || this.phase < 1;
  }

  /**
   * @param {number} draws
   * @param {boolean} [animated] show the last draw happening
   */
  go(draws, animated = false) {
    this.draws = this.#cursor = draws;
    this.phase = animated && draws > this.least && !stillness() ? 0 : 1;
  }

  /** @param {number} [until] */
  play(until = 0) {
    this.go(this.draws);
    this.until = until;
    this.#growth = Math.log((until + 2) / (this.draws + 2)) / RUN;
    this.playing = true;
    this.rushing = false;
    this.#played = 0;
  }

  /** A draw in flight still lands. */
  pause() {
    this.playing = false;
    this.until = 0;
  }

  /**
   * @param {number} elapsed seconds since the last tick
   * @param {FilmRows} filmRows
   */
  tick(elapsed, filmRows) {
    const { n, seconds, positions } = filmRows.film;
    const step = Math.min(elapsed, LONGEST_TICK) * this.speed;
    if (!this.playing) {
      this.phase = Math.min(1, this.phase + step / (seconds * 0.6));
      return;
    }
    this.#played += step;
    // The pace grows with the position, and is eased into after a pause.
    const pace = this.#cursor ** 1.15 / 5 / (this.#cursor < 10 ? seconds / 1.6 : 1);
    const eased = pace * Math.min(1, 0.05 * 8 ** this.#played);
    const rate = Math.max(1 / seconds, this.until ? (this.#cursor + 2) * this.#growth : eased);
    const end = Math.min(n, this.until || n);
    this.#cursor = Math.min(end, this.#cursor + rate * step);
    const next = Math.ceil(this.#cursor);
    this.draws = next && positions[filmRows.rowAt(next)];
    this.rushing = rate * this.speed >= FOLLOWABLE;
    const followed = !this.rushing && this.draws === next && next > this.least;
    this.phase = followed && !stillness() ? Math.min(1, (this.#cursor - next + 1) / TRAVEL) : 1;
    if (this.#cursor === end) this.pause();
  }
}
