/** The loop that turns the player's state into frames, and runs only while something moves. */

import { blend } from "./glide.js";
import { probed } from "./handles.js";

/** @import { Player } from "./player.js" */
/** @import { FilmRows } from "./film_rows.js" */
/** @import { Frame } from "./types" */

const GLIDE = 110; // milliseconds
const REST = 3.5; // from one frame of a glide to the next, in frames' own times

export class RenderLoop {
  /** @type {Frame | null} */
  #frame = null;
  /** @type {{ from: Frame, start: number } | null} */
  #glide = null;
  /** A scene is still being embedded. */
  #drawing = false;
  #rested = 0;
  #request = 0;
  #lastTick = 0;
  #films = 0;

  /**
   * @param {Player} player
   * @param {{ drawn: () => void, ended: () => void }} tell after a frame, and when play runs out
   */
  constructor(player, tell) {
    this.player = player;
    this.tell = tell;
  }

  /**
   * The player has a new film.
   * @param {boolean} glides whether marks move to their new places, or jump
   */
  change(glides) {
    this.#glide = glides && this.#frame ? { from: this.#frame, start: performance.now() } : null;
    this.#rested = 0; // or the server would make films that nobody sees
    this.#films++;
  }

  schedule() {
    this.player.root.ariaBusy = "true";
    this.#request ||= requestAnimationFrame((time) => this.#tick(time));
  }

  close() {
    cancelAnimationFrame(this.#request);
  }

  /** @param {number} time */
  async #tick(time) {
    this.#request = 0;
    const { clock, queue, filmRows, root } = this.player;
    if (!filmRows || !root.isConnected) return; // being put back is a resize, which draws again
    // On a slow device, gliding would leave no time to fetch the next film of a drag.
    const resting = this.#glide && queue.busy && !clock.moving && time < this.#rested;
    if (this.#drawing || resting) {
      this.schedule();
      return;
    }
    const played = clock.playing;
    if (clock.moving && this.#lastTick) clock.tick((time - this.#lastTick) / 1000, filmRows);
    this.#lastTick = clock.moving ? time : 0;
    if (played && !clock.playing) this.tell.ended();
    const { draws } = clock;
    const films = this.#films;
    const began = performance.now();
    this.#drawing = true;
    await this.#draw(filmRows).finally(() => {
      this.#drawing = false;
    });
    this.#rested = began + REST * (performance.now() - began);
    root.dataset.testid = "stage";
    root.dataset.draws = String(draws);
    root.dataset.films = String(films);
    if (clock.moving || this.#glide) this.schedule();
    else if (!this.#request) root.ariaBusy = String(queue.busy);
  }

  /** @param {FilmRows} filmRows */
  async #draw(filmRows) {
    const { clock, controls, handles, picture, readout, transport, whatif: dragged } = this.player;
    const { draws, phase, playing, rushing } = clock;
    const { film } = filmRows;
    const row = filmRows.rowAt(draws);
    const landed = phase < 1 ? Math.max(0, row - 1) : row;
    const probe = film.probes.find(({ label }) => label === dragged?.label);
    const point = dragged?.point ?? {};
    const now = probe
      ? probed(probe, point, filmRows.draw(row), film.constants)
      : filmRows.draw(row);
    const whatif = Boolean(probe);
    const show = controls.shown;
    /** @type {Frame} */
    let frame = {
      signals: {
        film: film.constants,
        show,
        now,
        phase,
        whatif,
        counted: film.positions[landed],
        total: filmRows.totals(landed),
        playing: playing && rushing,
      },
      data: filmRows.data(picture.names, row, landed),
    };
    const share = this.#glide ? (performance.now() - this.#glide.start + 16) / GLIDE : 1;
    if (this.#glide && share < 1) frame = blend(this.#glide.from, frame, share);
    else this.#glide = null;
    this.#frame = frame;
    const theory = show.theory !== 0;
    readout.show(film, { now, counted: filmRows.draw(landed), phase, theory, whatif });
    transport.show(draws, film.n, playing);
    this.tell.drawn();
    await picture.show(frame);
    if (this.player.filmRows === filmRows) handles.show(film, now);
  }
}
