/** The walk-through: which beat of which step is on show, and the picture that goes with it. */

import { askedAt, questionOf } from "../base/answers.js";
import { store } from "../base/store.js";
import { Guess } from "./guess.js";
import { OwnAnswers } from "./own_answers.js";
import { QuestionBox } from "./question.js";
import { Route } from "./route.js";
import { StepPage } from "./step_page.js";
import { colourTerms, fillNumbers, listenToTerms } from "./words.js";

/** @import { Player } from "../shell/player.js" */
/** @import { Beat, Row, Step, Texts } from "../base/types" */

export class Walk {
  index = 0;
  beat = 0;
  /** A film that the beat needs is on its way, so the picture waits. */
  waiting = false;
  /** Questions by their step's name, with what was answered. @type {Map<string, QuestionBox>} */
  #boxes = new Map();
  /** That of an earlier step, whose guess stays on this one's picture. @type {QuestionBox | undefined} */
  #earlier;
  /** The settings last asked for, and the film's values when they came. */
  #asked = { link: "", values: /** @type {Texts} */ ({}) };
  /** What the reader had changed, by a link's word. @type {Texts} */
  #changes = {};
  #pointedAt = "";
  /** Counts the moves, so that a late film doesn't bring back an earlier beat. */
  #turn = 0;
  /** The point that the beat put on the picture. @type {object | null} */
  #point = null;
  /** Steps that she has turned aside for, and the beat that they lead back to. @type {{ path: number[], back: [number, number] } | null} */
  #detour = null;

  /**
   * @param {Player} player
   * @param {Step[]} steps
   */
  constructor(player, steps) {
    this.player = player;
    this.steps = steps;
    /** The beat on show, as it is staged. */
    this.now = steps[0].beats[0];
    /** None on a phone in a class, whose ballot keeps its own. @type {OwnAnswers | null} */
    this.answers = player.page && player.views.poll ? new OwnAnswers(player.page, steps) : null;
    this.page = new StepPage(this);
    this.guess = new Guess(player.picture);
    listenToTerms(this.page.words, (part) => {
      if (part === this.#pointedAt) return;
      this.#pointedAt = part;
      if (!this.waiting) this.#focus(this.now, true);
    });
  }

  get step() {
    return this.steps[this.index];
  }

  /** Whether this is a projector, or a phone that follows one. */
  get inRoom() {
    return this.player.presenting || !this.answers;
  }

  /** Whether the slides pass over the optional chapters. */
  get mainOnly() {
    return store.mainOnly.read() === "1";
  }

  set mainOnly(only) {
    store.mainOnly.write("", only ? "1" : "0");
    this.#detour = null;
    this.showWords();
    this.player.toolbar.update();
  }

  /** A lecture keeps its steps for the room, since its writer reads it alone too. */
  get route() {
    const { presenting, page } = this.player;
    const all = presenting ? !this.mainOnly : this.inRoom;
    return new Route(this.steps, { all, room: this.inRoom || Boolean(page?.lecture) });
  }

  /** @returns {[number, number] | undefined} the step and the beat that follow this step */
  get following() {
    if (this.index === this.#detour?.path.at(-1)) return this.#detour.back;
    const index = this.route.after(this.index);
    return index === undefined ? undefined : [index, 0];
  }

  /** Whether this step ends a detour or an optional chapter. */
  get leadsBack() {
    const { route, index } = this;
    const aside = route.isAside(index) ? route.pathOf(index) : [];
    return index === (this.#detour?.path ?? aside).at(-1);
  }

  /** Where the last Next leads. */
  get onward() {
    const { presenting, page } = this.player;
    if (page?.lecture) return "";
    return presenting ? "the end" : "what goes wrong";
  }

  /** The settings that the reader has changed in this step. */
  get #own() {
    const { values } = this.player.queue;
    const moved = Object.entries(values).filter(([key, text]) => this.#asked.values[key] !== text);
    return { ...this.#changes, ...(this.waiting ? {} : Object.fromEntries(moved)) };
  }

  /** @returns {Texts} the step, and whatever differs from how it opens */
  get link() {
    const { position, clock } = this.player;
    const staged = this.step.path !== null;
    const moved = staged && !this.waiting && position !== this.now.at && !clock.until;
    return {
      step: this.step.name,
      ...(this.beat ? { beat: String(this.beat + 1) } : {}),
      ...(staged ? this.#own : {}),
      ...(moved ? { at: String(position) } : {}),
    };
  }

  /**
   * The place of the step that a link names, or −1.
   * @param {string} name or its number from 1
   */
  find(name) {
    const index = this.steps.findIndex((step) => step.name === name);
    return index < 0 && /^\d+$/.test(name) && this.steps[Number(name) - 1]
      ? Number(name) - 1
      : index;
  }

  next() {
    if (this.page.window.page(1) || this.player.views.room?.takes("next")) return;
    const { following } = this;
    if (this.beat + 1 < this.step.beats.length) this.go(this.index, this.beat + 1, true);
    else if (following) this.go(...following, following[0] > this.index && !following[1]);
    else this.player.views.finish();
  }

  back() {
    if (this.page.window.page(-1) || this.player.views.room?.takes("back")) return;
    const index = this.route.before(this.index);
    if (this.beat > 0) this.go(this.index, this.beat - 1);
    else if (this.index === this.#detour?.path[0]) this.go(...this.#detour.back);
    else if (index !== undefined) {
      const step = this.steps[index];
      this.go(index, this.player.views.poll?.furthest(step) ?? step.beats.length - 1);
    }
  }

  /**
   * Turn aside for these steps, which then lead back to where she left the main path.
   * @param {number[]} path
   * @param {number} [index] the one to begin at
   */
  visit(path, index = path[0], beat = 0) {
    /** @type {[number, number] | undefined} */
    const here = this.route.isAside(this.index) ? undefined : [this.index, this.beat];
    const back = this.#detour?.back ?? here;
    this.#detour = back ? { path, back } : null;
    this.go(index, beat);
  }

  /**
   * Ask a step's question as if for the first time.
   * @param {number} index
   */
  tryAgain(index) {
    const step = this.steps[index];
    this.#boxes.delete(step.name);
    this.answers?.keep(step, null);
    // A guess that a later step puts to the test is judged only there.
    const tested = this.steps.findIndex(({ guess }) => guess === step.name);
    const path = this.route.pathOf(index).filter((i) => i === index || (i > index && i <= tested));
    this.visit(path, index, askedAt(step));
  }

  /** The step's own Play, which begins again from no draws. */
  play() {
    const { player } = this;
    if (!player.clock.playing && player.position === player.filmRows?.film.n) player.seek(0);
    player.toggle();
  }

  /**
   * @param {number} index
   * @param {number} beat
   * @param {boolean} [onward] by one click, so that the picture moves rather than jumps
   * @param {Texts} [changes] a link's own settings and position
   */
  async go(index, beat, onward = false, changes = {}) {
    const { player } = this;
    const within = index === this.index && onward;
    const before = this.now;
    const skips = index > this.index + 1;
    if (!this.#detour?.path.includes(index)) this.#detour = null;
    // The button that led here may be about to leave the page, and take the focus with it.
    if (document.activeElement?.closest(".vl-signpost")) player.root.focus({ preventScroll: true });
    const { at, ...settings } = changes;
    // Within a step, what the reader has set stays until a beat sets it.
    const kept = Object.entries(within ? this.#own : settings).filter(([key]) => {
      return !within || this.steps[index].beats[beat].values[key] === before.values[key];
    });
    const reaches = within && before.question?.kind === "goal";
    [this.index, this.beat, this.#pointedAt] = [index, beat, ""];
    // What was answered on later slides was a rehearsal.
    if (player.presenting)
      for (const { name } of this.steps.slice(index + 1)) this.#boxes.delete(name);
    const { step } = this;
    this.now = player.views.room?.adapt(step, step.beats[beat]) ?? step.beats[beat];
    const { now } = this;
    const turn = ++this.#turn;
    player.root.classList.toggle("vl-wordy", step.path === null);
    this.showWords();
    this.page.revealBeat();
    player.views.moved();
    if (step.path === null) {
      this.waiting = false;
      player.root.dataset.testid = "stage";
      return player.pause();
    }
    const unmoved = !this.waiting && onward && !skips && !now.move && !player.clock.until;
    const position = /^\d{1,7}$/.test(at) ? Number(at) : unmoved ? player.position : now.at;
    const own = reaches ? {} : Object.fromEntries(kept);
    await this.#fetch(step.path, now.values, own, onward, position);
    if (turn !== this.#turn) return;
    this.waiting = false;
    this.#stage(now, position, onward, within ? before : null);
  }

  /**
   * Show a step's picture as a beat leaves it, with no words. Notes take their stills so.
   * @param {string} path
   * @param {Beat} beat
   */
  async pose(path, beat) {
    const turn = ++this.#turn;
    await this.#fetch(path, beat.values, {}, false, beat.at);
    if (turn !== this.#turn) return;
    this.waiting = false;
    this.#stage(beat, beat.at, false, null, false);
  }

  /** Give the picture back to the stage. */
  leave() {
    this.#turn++;
    this.waiting = false;
    this.#asked.link = "";
    this.player.picture.focus(null, true);
    this.player.controls.choose(null);
    this.guess.show(null, false);
  }

  /**
   * Keep the words in step with a frame.
   * @param {Row} scope the film's constants, and the last draw that has landed
   * @param {Row} now
   */
  follow(scope, now) {
    const { clock, queue, whatif, filmRows } = this.player;
    const box = this.#boxes.get(this.step.name);
    /** @param {string} name a setting, a number of the film's, or "table.column.row" */
    const read = (name) => {
      const [table, column, row] = name.split(".");
      const cell = filmRows?.film.tables[table]?.[column]?.[Number(row)];
      return Number(now[name] ?? scope[name] ?? cell ?? queue.values[name]);
    };
    const tried = whatif !== this.#point || Object.keys(this.#own).length > 0;
    const { question } = this.now;
    const reached =
      question?.kind === "goal" && tried ? question.targets.map(({ name }) => read(name)) : null;
    box?.follow(reached);
    this.player.views.room?.follow(reached);
    fillNumbers(this.page.words, scope);
    const followed = clock.draws > 0 && !(clock.playing && clock.rushing);
    this.page.follow(this.now, clock.playing, followed ? clock.phase : -1);
    const asked = this.step.beats.slice(0, this.beat + 1).some((beat) => beat.question?.panel);
    const shown = asked ? box : this.#earlier;
    this.guess.show(shown ?? null, asked && Boolean(box?.open && !box.locked));
  }

  /** Slides open with no answers, since hers would show the room which is right. */
  askAfresh() {
    this.#boxes.clear();
    this.#detour = null;
    if (this.player.views.walking) this.showWords();
  }

  /** Show the answers that the browser holds, which she may have cleared or restored. */
  recallAnswers() {
    if (!this.answers || this.player.presenting) return;
    for (const step of this.steps) {
      const box = this.#boxes.get(step.name);
      const answer = box ? this.answers.recall(step) : null;
      const effort = box && this.answers.effort(step);
      if (!box || JSON.stringify([answer, effort]) === JSON.stringify([box.answer, box.effort]))
        continue;
      box.restore(answer, effort);
      this.player.redraw();
    }
    if (this.player.views.walking && !this.following) this.showWords(); // for what she has missed
  }

  /** Write the words, and again whenever slides or a class change what goes with them. */
  showWords() {
    const { step, player } = this;
    const asked = askedAt(step);
    const box = this.#boxOf(step);
    box?.show(this.beat <= asked);
    this.#earlier = this.#boxOf(this.steps.find(({ name }) => step.guess && name === step.guess));
    this.page.show(this.index, this.beat, box);
    player.views.room?.moved(box);
    colourTerms(this.page.words, player.picture.parts);
  }

  /** @param {Step | undefined} step */
  #boxOf(step) {
    const question = step && questionOf(step);
    if (!step || !question) return undefined;
    let box = this.#boxes.get(step.name);
    if (!box) {
      const top = () => this.player.picture.scale(question.panel, "y").domain()[1];
      box = new QuestionBox(question, (given, answered) => this.#keep(step, given, answered), top);
      if (this.answers && !this.player.presenting)
        box.restore(this.answers.recall(step), this.answers.effort(step));
      this.#boxes.set(step.name, box);
    }
    box.question = question; // a phone is told the answer only later
    box.deferred = this.steps.some(({ guess }) => guess === step.name);
    return box;
  }

  /**
   * @param {Step} step
   * @param {QuestionBox} box
   * @param {boolean} answered or else only her effort has changed
   */
  #keep(step, box, answered) {
    this.answers?.keep(step, box.answer, box.effort);
    if (answered) this.player.views.room?.answered?.(box);
    colourTerms(this.page.words, this.player.picture.parts);
    this.player.redraw();
  }

  /**
   * Get the film for these settings, unless it is on show.
   * @param {string} path
   * @param {Texts} values
   * @param {Texts} changes
   * @param {boolean} glides
   * @param {number} at
   */
  async #fetch(path, values, changes, glides, at) {
    const { player } = this;
    const all = { ...values, ...changes };
    const link = JSON.stringify([path, all]);
    const same = link === this.#asked.link && JSON.stringify(this.#own) === JSON.stringify(changes);
    if (same && !this.waiting && !player.queue.busy) return;
    this.waiting = true;
    this.#changes = changes;
    const turn = this.#turn;
    await player.fetchFilm(
      { ...all, at: String(Math.max(1, at)) },
      glides && path === (player.queue.path ?? path),
      path,
    );
    if (turn === this.#turn) this.#asked = { link, values: { ...player.queue.values } };
  }

  /**
   * @param {Beat} beat
   * @param {number} at
   * @param {boolean} onward
   * @param {Beat | null} before the beat that this one goes on from, in the same step
   * @param {boolean} [eases]
   */
  #stage(beat, at, onward, before, eases = true) {
    const { player } = this;
    const { whatif } = player;
    const dragged =
      before && !beat.move && JSON.stringify(before.point) === JSON.stringify(beat.point);
    if (onward && beat.move === "draw") {
      if (!before || player.clock.until) player.seek(at - 1);
      player.step(1);
    } else if (onward && beat.move === "play") player.playTo(at, before?.at ?? 0);
    else if (!dragged || player.position !== at) player.seek(at);
    const whatIf = player.filmRows?.film.what_ifs[0];
    const placed =
      whatIf && Object.keys(beat.point).length ? { label: whatIf.label, point: beat.point } : null;
    player.whatif = dragged ? whatif : placed;
    this.#point = player.whatif;
    player.controls.choose(beat.controls);
    const { classList } = player.root;
    classList.toggle("vl-whole", !beat.show.length);
    classList.toggle("vl-with-sentence", !beat.show.length || beat.show.includes("sentence"));
    classList.toggle("vl-with-verdict", beat.show.includes("verdict"));
    classList.toggle("vl-with-drag", "drag" in beat.controls);
    player.picture.canvas.ariaLabel = beat.alt || this.step.title;
    colourTerms(this.page.words, player.picture.parts);
    this.#focus(beat, eases);
  }

  /**
   * @param {Beat} beat
   * @param {boolean} eases
   */
  #focus({ show, light, axes }, eases) {
    const lit = this.#pointedAt ? [this.#pointedAt] : light;
    this.player.picture.focus({ show: show.length ? show : null, light: lit, axes }, eases);
    this.player.redraw();
  }
}
