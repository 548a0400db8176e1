/** What a step puts on the page: its words so far, its buttons, and the way to the others. */

import { arrange, button, element, inRow, markup, write } from "../base/dom.js";
import { TaskCard } from "../own_work/task_card.js";
import { signposts } from "./signposts.js";
import { WordsWindow } from "./words_window.js";

/** @import { QuestionBox } from "./question.js" */
/** @import { Beat, Step } from "../base/types" */
/** @import { Walk } from "./walk.js" */

export class StepPage {
  #place = element("p", { class: "vl-place" });
  #title = element("h2");
  #beats = element("div", { class: "vl-beats", "aria-live": "polite" });
  /** @type {{ step: Step | null, inRoom: boolean, nodes: HTMLElement[] }} */
  #made = { step: null, inRoom: false, nodes: [] };
  words = element("div", { class: "vl-step vl-words" }, this.#place, this.#title, this.#beats);
  /** @type {Map<Step, TaskCard>} */
  #cards = new Map();
  #buttons = inRow();

  /** @param {Walk} walk */
  constructor(walk) {
    const { player } = walk;
    this.walk = walk;
    this.window = new WordsWindow(this.words, this.#beats, () => player.presenting);
    this.actions = {
      draw: button("", () => player.step(1)),
      play: button("", () => walk.play(), { class: "vl-run" }),
      reset: button("", () => player.seek(0)),
    };
    this.tools = element("div", { class: "vl-step-tools" }, this.#buttons, player.controls.chosen);
    this.back = button("Back", () => walk.back(), { class: "vl-back" });
    this.next = button("Next", () => walk.next(), { class: "vl-next" });
    this.pips = button("", () => this.list(), { class: "vl-pips", "aria-label": "List the steps" });
    this.way = element("nav", { class: "vl-way", "aria-label": "Steps" });
    this.way.append(this.back, this.pips, this.next);
  }

  /**
   * @param {number} index the step's
   * @param {number} upTo the last beat on show
   * @param {QuestionBox | undefined} box
   */
  show(index, upTo, box) {
    const { steps, now: beat, player, inRoom, route } = this.walk;
    const step = steps[index];
    if (this.#made.step !== step || this.#made.inRoom !== inRoom) {
      const nodes = step.beats.map(({ html, alone }) =>
        markup("div", (!inRoom && alone) || html, "vl-beat"),
      );
      this.#made = { step, inRoom, nodes };
    }
    const shown = this.#made.nodes.slice(0, upTo + 1);
    shown.forEach((node, i) => {
      node.classList.toggle("vl-lit", i === upTo && beat.light.length > 0 && i > 0);
    });
    const room = player.views.room?.node;
    const parts = shown.map((node, i) => [node, step.beats[i].question && box && [box.node, room]]);
    const card = this.#cardOf(step, shown);
    this.words.classList.toggle("vl-with-task", card !== null);
    arrange(this.#beats, card ? card.node : [parts, step.sample && room], signposts(this.walk));
    this.#showPlace();
    write(this.#title, step.title);
    const about = { testid: "step", step: index + 1, steps: steps.length, beat: upTo };
    Object.assign(this.words.dataset, about);
    this.back.disabled = upTo === 0 && route.before(index) === undefined && !this.walk.leadsBack;
    const more = upTo + 1 < step.beats.length;
    this.next.disabled = !(more || this.walk.following || this.walk.onward);
    this.nameNext(more ? beat.next || (beat.question ? "show the answer" : "") : this.#beyond);
    const offered = Object.entries(this.actions).filter(([key]) => key in beat.controls);
    for (const [key, action] of offered) write(action, beat.controls[key] || NAMES[key]);
    arrange(
      this.#buttons,
      offered.map(([, action]) => action),
    );
  }

  /** What the click after a step's last beat does. */
  get #beyond() {
    const { steps, index, now, following, leadsBack, onward } = this.walk;
    if (!following) return now.next || onward;
    if (leadsBack) return "back to the main path";
    return steps[index + 1].sample && following[0] > index + 1 ? "" : now.next;
  }

  /** The counter and the pips, which count the path that she is on. */
  #showPlace() {
    const { steps, step, index, route, player, inRoom } = this.walk;
    const [path, aside] = [route.pathOf(index), route.isAside(index)];
    const count = `${path.indexOf(index) + 1} of ${path.length}`;
    const timed = index === path[0] && !inRoom && (!player.page?.lecture || route.chapters.length);
    const chapter = aside ? `Optional: ${step.chapter}` : timed ? "" : step.chapter;
    const time = `${aside ? "" : "the main path takes "}about ${route.duration(path)}`;
    const parts = [chapter, `${chapter ? "step" : "Step"} ${count}`, timed && time];
    write(this.#place, parts.filter(Boolean).join(" · "));
    const pips = path.map((i, n) =>
      element("span", {
        class: n && steps[i].chapter !== steps[path[n - 1]].chapter ? "vl-opens" : "",
        "data-state": i < index ? "past" : i === index ? "now" : "",
      }),
    );
    this.pips.replaceChildren(...pips);
  }

  /** Fit the words, and scroll to those that the beat on show has added. */
  revealBeat() {
    const { beat, step } = this.walk;
    // The click after a question marks its answer, so the question stays in view.
    const answered =
      step.beats[beat - 1]?.question && this.#made.nodes[beat - 1].nextElementSibling;
    this.window.fit();
    this.window.reveal(
      answered instanceof HTMLElement ? answered : beat ? this.#made.nodes[beat] : null,
    );
  }

  /**
   * A task's card has the step's words above its editor.
   * @param {Step} step
   * @param {HTMLElement[]} words
   */
  #cardOf(step, words) {
    if (!step.task) return null;
    const { room, poll } = this.walk.player.views;
    const inClass = room !== poll; // a room's phones shouldn't all fetch Python at once
    const card = this.#cards.get(step) ?? new TaskCard(step.task, { lazy: inClass });
    this.#cards.set(step, card);
    arrange(card.words, words);
    return card;
  }

  /** @param {string} words what the next click does, if that needs saying */
  nameNext(words) {
    write(this.next, words ? `Next: ${words}` : "Next");
  }

  /**
   * Follow the film: name the Play button, and light the algorithm's current line.
   * @param {Beat} beat
   * @param {boolean} playing
   * @param {number} phase or −1 if there is no draw to follow
   */
  follow({ controls, lines }, playing, phase) {
    write(this.actions.play, playing ? "Pause" : controls.play || NAMES.play);
    if (!lines.length) return;
    const current = lines.findLastIndex((start) => start >= 0 && start <= phase);
    this.#beats.querySelectorAll("ol > li").forEach((line, i) => {
      line.classList.toggle("vl-lit", i === current);
    });
  }

  /** Offer every step to jump to. */
  list() {
    const { steps, player, index, route } = this.walk;
    const items = steps.flatMap(({ title, chapter, optional }, i) => {
      const path = route.paths[i];
      const number = path.includes(i) ? path.indexOf(i) + 1 : "For a class:";
      const jump = button(`${number}\u2002${title}`, () => {
        player.refocus();
        if (route.isAside(i)) this.walk.visit(route.pathOf(i), i);
        else this.walk.go(i, 0);
      });
      if (i === index) jump.ariaCurrent = "step";
      if (!chapter || chapter === steps[i - 1]?.chapter) return [jump];
      const time = route.isAside(i) ? `, ${route.duration(path)}` : "";
      return [element("h3", optional ? `${chapter} (optional${time})` : chapter), jump];
    });
    player.dialog.open("Steps", element("div", { class: "vl-step-list" }, ...items));
    items.find((item) => item.ariaCurrent)?.focus();
  }
}

/** @type {Record<string, string>} */
const NAMES = { draw: "Draw one", play: "Play", reset: "Start again" };
