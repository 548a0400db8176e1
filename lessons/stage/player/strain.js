/**
 * Notices a device that can't keep up with a rush of draws, and spares it some of the words.
 *
 * Laying out and painting them is nearly half of a crowded frame, and nobody can read them then.
 */

const LATE = 25; // milliseconds between frames that mean one was dropped
const SPELL = 2000; // how long a dropped frame is remembered
const BEAT = 42; // from one writing to the next during a spell: every third frame of 60 a second

export class Strain {
  #last = Number.POSITIVE_INFINITY;
  #until = 0;
  #written = 0;

  /**
   * Whether this frame keeps the words, and the draw that they tell of. Ask once at every frame.
   * @param {number} time in milliseconds
   * @param {boolean} rushing
   */
  spares(time, rushing) {
    if (time - this.#last > LATE) this.#until = time + SPELL;
    this.#last = rushing ? time : Number.POSITIVE_INFINITY;
    const spared = rushing && time < this.#until && time - this.#written < BEAT;
    if (!spared) this.#written = time;
    return spared;
  }
}
