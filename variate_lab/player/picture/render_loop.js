/** The loop that turns the player's state into frames, and runs only while something moves. */

import { drawAt } from "./handles.js";
import { eased, Tween } from "./tween.js";

/** @import { Player } from "../shell/player.js" */
/** @import { FilmRows } from "./film_rows.js" */
/** @import { Frame, Row } from "../base/types" */

const REST = 3.5; // from one frame of a glide to the next, in frames' own times

export class RenderLoop {
  /** @type {Frame | null} */
  #frame = null;
  /** @type {{ from: Frame, start: number, length: number } | null} */
  #glide = null;
  /** A scene is still being embedded. */
  #drawing = false;
  #rested = 0;
  #request = 0;
  #lastTick = 0;
  #films = 0;
  /** The settings that need no server, on their way to a step's. */
  #dials = new Tween();
  /** Those who wait for the picture to come to rest. @type {((scope: Row) => void)[]} */
  #watchers = [];
  /** @type {Row} */
  #scope = {};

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
   * @param {number} length the milliseconds in which marks move to their new places, or 0
   */
  change(length) {
    const from = this.#frame;
    this.#glide = length && from ? { from, start: performance.now(), length } : null;
    this.#rested = 0; // or the server would make films that nobody sees
    this.#films++;
  }

  /**
   * Turn the dials to their new settings, slowly enough to watch.
   * @param {number} milliseconds
   */
  turnDials(milliseconds) {
    this.#dials.aim(this.player.controls.shown, milliseconds);
  }

  /** @returns {Promise<Row>} the numbers that the words can use, once the picture is at rest */
  atRest() {
    this.schedule();
    return new Promise((tell) => this.#watchers.push(tell));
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
    if (!filmRows && this.player.views.walking?.step.path === null) root.ariaBusy = "false";
    if (!filmRows || !root.isConnected) return; // being put back is a resize, which draws again
    if (this.player.views.walk?.waiting) return;
    // On a slow device, gliding would leave no time to fetch the next film of a drag.
    const resting = this.#glide && queue.busy && !clock.moving && time < this.#rested;
    if (this.#drawing || resting) return this.schedule();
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
    const { moving } = this.player.picture;
    if (clock.moving || this.#glide || moving || this.#dials.moving) this.schedule();
    else if (!this.#request) {
      root.ariaBusy = String(queue.busy);
      for (const tell of this.#watchers.splice(0)) tell(this.#scope);
    }
  }

  /** @param {FilmRows} filmRows */
  async #draw(filmRows) {
    const { clock, handles, picture, readout, transport, whatif: dragged } = this.player;
    const { draws, phase, playing } = clock;
    const { film } = filmRows;
    if (!this.#dials.moving) this.turnDials(0);
    // The theory goes at once, or it would linger over a question that it answers.
    const show = { ...this.#dials.read(), theory: this.player.controls.shown.theory };
    let { frame, counted } = filmRows.frameAt(clock, picture.names, show);
    const handle = film.what_ifs.find(({ label }) => label === dragged?.label);
    const drawn = frame.signals.now;
    const now = handle ? drawAt(handle, dragged?.point ?? {}, drawn, film.constants) : drawn;
    const whatif = Boolean(handle);
    Object.assign(frame.signals, { now, whatif });
    const glide = this.#glide;
    const share = glide ? (performance.now() - glide.start + 16) / glide.length : 1;
    if (glide && share < 1)
      frame = blend(glide.from, frame, glide.length > 200 ? eased(share) : share);
    else this.#glide = null;
    this.#frame = frame;
    const theory = show.theory !== 0;
    readout.show(film, { now, counted, phase, theory, whatif });
    transport.show(draws, film.n, playing);
    this.tell.drawn();
    await picture.show(frame);
    if (this.player.filmRows !== filmRows) return;
    handles.show(film, now);
    this.#scope = { ...film.constants, ...counted, ...(whatif ? now : {}) };
    if (!this.player.views.walk?.waiting) this.player.views.walking?.follow(this.#scope, now);
  }
}

/**
 * Whole numbers name things, such as a piece, so they jump; only counts glide as well.
 * @param {Row} from
 * @param {Row} to
 * @param {number} share
 */
function blendRow(from, to, share) {
  /** @type {Row} */
  const row = {};
  for (const name of Object.keys(to)) {
    const [a, b] = [from[name], to[name]];
    const whole = Number.isInteger(a) && Number.isInteger(b) && name !== "count";
    row[name] = Number.isFinite(a) && Number.isFinite(b) && !whole ? a + (b - a) * share : b;
  }
  return row;
}

/**
 * A picture between two films, so that marks glide when a slider moves.
 * @param {Frame} from
 * @param {Frame} to
 * @param {number} share from 0 to 1
 * @returns {Frame}
 */
function blend(from, to, share) {
  const signals = { ...to.signals, film: blendRow(from.signals.film, to.signals.film, share) };
  const sameDraw = from.signals.now.k === to.signals.now.k;
  const now = sameDraw ? blendRow(from.signals.now, to.signals.now, share) : to.signals.now;
  const data = { ...to.data };
  for (const [name, rows] of Object.entries(to.data)) {
    const old = from.data[name];
    const fixed = name === "past" || (name === "recent" && !sameDraw);
    if (fixed || old?.length !== rows.length) continue;
    data[name] = rows.map((row, i) => blendRow(old[i], row, share));
  }
  return { signals: { ...signals, now }, data };
}
