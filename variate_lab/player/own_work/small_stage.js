/** A small stage for the film of her own work, with its verdict. It has no settings. */

import { button, element, followTheme, stillness, write } from "../base/dom.js";
import { format } from "../base/format.js";
import { Clock } from "../picture/clock.js";
import { FilmRows } from "../picture/film_rows.js";
import { Picture } from "../picture/picture.js";

/** @import { Film } from "../base/types" */
/** @import { Judged } from "./own_work_types" */

/** @type {any} */
const NO_FILM = { positions: [], draws: {}, tables: {}, tallies: {}, constants: {} };

export class SmallStage {
  clock = new Clock();
  picture = new Picture();
  /** @type {FilmRows | null} */
  #rows = null;
  /** @type {Promise<void> | undefined} */
  #prepared;
  #request = 0;
  #lastTick = 0;
  #drawing = false;
  #sentence = element("p", { class: "vl-own-sentence" });
  #counter = element("span", { class: "vl-counter" });
  #play = button("Play", () => this.#toggle());
  #screen = element("div", { class: "vl-own-screen", hidden: "" });
  #waiting = element("p", { class: "vl-own-empty" });
  node = element("div", { class: "vl-own-stage" }, this.#waiting, this.#screen);
  verdict = element("div", { class: "vl-own-verdict", role: "status" });

  /** @param {string} words what will appear here */
  constructor(words) {
    write(this.#waiting, words);
    const [back, step] = [button("Back", () => this.step(-1)), button("Step", () => this.step(1))];
    const finish = button("Finish", () => this.#go(this.#rows?.film.n ?? 1));
    const row = element("div", { class: "vl-row" }, back, step, this.#play, finish, this.#counter);
    this.#screen.append(this.#sentence, this.picture.node, row);
    const restyle = () => {
      this.picture.restyle();
      this.#schedule();
    };
    new ResizeObserver(restyle).observe(this.picture.node);
    followTheme(() => requestAnimationFrame(restyle));
  }

  /**
   * Make the view of a scene ahead, since that takes longer than drawing the first picture.
   * @param {string} spec
   */
  prepare(spec) {
    if (this.#prepared) return this.#prepared;
    this.picture.mount("own-work", JSON.parse(spec));
    const { frame } = new FilmRows(NO_FILM).frameAt(this.clock, this.picture.names, {});
    this.#prepared = this.picture.show(frame);
    return this.#prepared;
  }

  /**
   * @param {Film} film
   * @param {string} spec its scene
   * @param {"end" | "one" | "play"} opening all the draws, the first alone, or one after another
   */
  show(film, spec, opening) {
    this.prepare(spec);
    this.picture.restyle();
    this.#rows = new FilmRows(film);
    this.picture.canvas.ariaLabel = film.description;
    [this.#screen.hidden, this.#waiting.hidden] = [false, true];
    this.clock.least = 0;
    if (opening === "one") return this.#go(1, true);
    this.#go(opening === "play" && !stillness() ? 0 : film.n);
    if (!this.clock.draws) this.clock.play(film.n);
  }

  /** @param {Judged | null} judged */
  judge(judged) {
    const { dataset } = this.verdict;
    delete dataset.testid;
    delete dataset.ok;
    this.verdict.replaceChildren();
    if (!judged) return;
    Object.assign(dataset, { testid: "verdict", ok: judged.ok });
    const lead = element("b", {}, judged.ok ? "✓ Right. " : "Not yet. ");
    const words = `${judged.message} ${judged.more ?? ""}`;
    this.verdict.append(element("p", { class: "vl-said" }, lead, words));
  }

  /** Take away the picture of work that she has since changed. */
  clear() {
    this.clock.pause();
    this.#rows = null;
    [this.#screen.hidden, this.#waiting.hidden] = [true, false];
  }

  /** @param {1 | -1} by after the last draw, the first comes again */
  step(by) {
    if (!this.#rows) return;
    const { positions } = this.#rows.film;
    const draws = positions[this.#rows.rowAt(this.clock.draws) + by] ?? 1;
    this.#go(this.clock.draws ? draws : 1, by > 0);
  }

  #toggle() {
    if (this.clock.playing) return this.#go(this.clock.draws);
    const n = this.#rows?.film.n ?? 0;
    this.#go(this.clock.draws < n ? this.clock.draws : 0);
    this.clock.play(n);
  }

  /** @param {number} draws */
  #go(draws, animated = false) {
    this.clock.pause();
    this.clock.go(draws, animated);
    this.#schedule();
  }

  #schedule() {
    this.#request ||= requestAnimationFrame((time) => this.#tick(time));
  }

  /** @param {number} time */
  async #tick(time) {
    const { clock, picture } = this;
    const rows = this.#rows;
    this.#request = 0;
    if (!rows || !picture.node.clientWidth) return;
    if (this.#drawing) return this.#schedule();
    if (clock.moving && this.#lastTick) clock.tick((time - this.#lastTick) / 1000, rows);
    this.#lastTick = clock.moving ? time : 0;
    const { frame } = rows.frameAt(clock, picture.names, { theory: 1 });
    const { draws, playing } = clock;
    write(this.#sentence, draws && !(playing && clock.rushing) ? frame.signals.now.words : "");
    write(this.#play, playing ? "Pause" : "Play");
    write(this.#counter, `${format(draws, "i")} of ${format(rows.film.n, "i")}`);
    this.#drawing = true;
    await this.#prepared;
    await picture.show(frame).finally(() => {
      this.#drawing = false;
    });
    this.node.dataset.draws = String(draws);
    if (clock.moving) this.#schedule();
  }
}
