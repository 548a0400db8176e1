/** The projector's side of a question: how many have answered, then the room, then a second vote. */

import { arrange, button, element, plainText, write } from "../base/dom.js";
import { reachable } from "../controls/share.js";
import { aboutOf } from "../walk/own_answers.js";
import { openClass } from "./class_dialog.js";
import { lead } from "./class_lead.js";
import { MOST_SAMPLED, sampled } from "./class_sample.js";
import { charts } from "./room_charts.js";
import { RoomOverlay } from "./room_marks.js";
import { answered, tallyOf } from "./tallies.js";

/** @import { Room, Round } from "./class_types" */
/** @import { Player } from "../shell/player.js" */
/** @import { QuestionBox } from "../walk/question.js" */
/** @import { Beat, Step } from "../base/types" */

/** @implements {Room} */
export class Poll {
  #lead = lead();
  #number = element("b", { "data-testid": "answered" });
  #of = element("span");
  #count = element("p", { class: "vl-count" }, this.#number, this.#of);
  #results = element("div", { class: "vl-results", "data-testid": "room" });
  #again = button("Discuss and vote again", () => this.voteAgain());
  node = element("div", { class: "vl-poll", hidden: "" });
  #address = element("span");
  #code = element("b", { "data-testid": "class-code" });
  #problem = element("em", { role: "status" });
  #badge = button("", () => openClass(this.player), { class: "vl-badge" });
  #overlay = new RoomOverlay();
  /** @type {QuestionBox | undefined} */
  #box;
  #charted = "";
  /** The rounds whose marks lie on the picture. @type {Round | undefined} */
  #overlaid;
  /** How many of the room's draws the picture has, and whether it is taking in more. */
  #sample = { size: 0, busy: false };
  /** Whoever else shows the class, such as its dialog. @type {() => void} */
  onchange = () => {};

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.#badge.append(this.#address, this.#code, this.#problem);
    player.picture.node.append(this.#overlay.node);
    let code = this.#lead.code;
    this.#lead.onchange = () => {
      if (!this.#overlay.node.parentNode) return; // this page has closed
      const { walking } = player.views;
      const began = code !== this.#lead.code;
      code = this.#lead.code;
      if (began && walking?.step.sample) walking.go(walking.index, walking.beat);
      else if (walking) walking.relabel();
      this.#showBadge();
      player.toolbar.update();
      this.onchange();
    };
  }

  /** Whether the step's question is on show and still open. */
  get asking() {
    return Boolean(this.player.views.walking?.now.question);
  }

  /** The latest asking of the step's question. It is begun if there has been none. */
  get round() {
    return this.#rounds().at(-1) ?? this.#open(1);
  }

  /** Phones follow only what she presents, and not what she looks up or edits. */
  get #live() {
    return Boolean(this.#lead.code) && this.player.presenting;
  }

  /**
   * The beat at which Back may enter a step: not past a question that the class has yet to settle.
   * @param {Step} step
   */
  furthest(step) {
    const asked = step.beats.findIndex(({ question }) => question);
    const unsettled = this.#live && asked >= 0 && this.#rounds(step).at(-1)?.stage !== "settled";
    return unsettled ? asked : step.beats.length - 1;
  }

  /** @param {"next" | "back"} way */
  takes(way) {
    const round = this.asking && this.player.presenting ? this.#rounds().at(-1) : undefined;
    if (way === "back" && round && round.vote > 1 && !answered(round)) {
      this.#lead.drop(round);
      return true;
    }
    const [from, to] = way === "next" ? ["asked", "shown"] : ["shown", "asked"];
    if (round?.stage !== from || !answered(round)) return false;
    Object.assign(round, { stage: to });
    this.#lead.changed();
    return true;
  }

  voteAgain() {
    const last = this.asking ? this.#rounds().at(-1) : undefined;
    if (!last || last.stage === "asked") return;
    this.#open(last.vote + 1);
    this.#lead.changed();
  }

  /**
   * @param {Step} step
   * @param {Beat} beat
   */
  adapt(step, beat) {
    if (!step.sample || !this.#lead.code) return beat;
    const given = Object.values(this.#rounds(step).at(-1)?.answers ?? {});
    this.#sample.size = given.length;
    return sampled(step, beat, given);
  }

  /** @param {QuestionBox | undefined} box */
  moved(box) {
    const { walking, deck } = this.player.views;
    if (!walking) return;
    const { step, index, beat } = walking;
    const live = this.#live;
    const asked = step.beats.findIndex(({ question }) => question);
    const round = live && (this.asking || step.sample) ? this.round : this.#rounds().at(-1);
    const past = asked >= 0 && beat > asked && this.player.presenting;
    if (round && past && this.#rounds().some(answered)) round.stage = "settled";
    const closed = round?.stage === "settled" || (round?.stage === "shown" && !isGoal(round));
    const open = Boolean(step.sample) || (this.asking && !closed);
    const [id, vote] = [round?.id ?? 0, round?.vote ?? 0];
    if (live) this.#lead.show({ deck, step: index, beat, round: id, vote, open });
    this.#box = box;
    if (live) box?.restore(null); // the verdict on her own rehearsal would give the answer away
    this.#showRound(beat >= asked ? round : undefined, beat > asked && !box?.deferred);
    this.#showBadge();
    this.player.toolbar.update();
    if (live && step.sample) this.#takeInSample();
  }

  follow() {
    const round = this.#overlaid;
    const version = `${round?.id} ${this.#lead.version}`;
    const tally = () => (round ? tallyOf(round) : []);
    this.#overlay.show(this.player.picture, round?.question, tally, version);
  }

  close() {
    this.#overlay.node.remove();
  }

  /**
   * Each asking of a step's question in this class.
   * @param {Step} [step]
   */
  #rounds(step = this.player.views.walk?.step) {
    const { rounds, code } = this.#lead;
    const about = step && aboutOf(step);
    return rounds.filter((round) => round.code === code && round.about === about);
  }

  /** @param {number} vote */
  #open(vote) {
    const { views, page } = this.player;
    const step = /** @type {Step} */ (views.walk?.step);
    const { question, html } = step.beats.find((beat) => beat.question) ?? step.beats[0];
    const words = step.sample?.button ?? plainText(question?.prompt || html);
    const names = { lesson: page?.title ?? "", title: step.title, words };
    return this.#lead.open({ about: aboutOf(step), ...names, question, vote });
  }

  /**
   * @param {Round | undefined} round
   * @param {boolean} settled whether its answer is on show
   */
  #showRound(round, settled) {
    const { walk } = this.player.views;
    const { code, phones, version } = this.#lead;
    if (!walk) return;
    const count = round ? answered(round) : 0;
    const hidden = this.asking && round?.stage === "asked";
    const seen = (/** @type {Round[]} */ rounds) => rounds.filter(answered).slice(-2);
    const votes = round?.question && !hidden ? seen(this.#rounds()) : [];
    const tested = walk.steps.find(({ name }) => name === walk.step.guess);
    this.#overlaid = votes.at(-1) ?? (tested && seen(this.#rounds(tested)).at(-1));
    this.#box?.lock(this.#live || votes.length > 0);
    const counting = round && (this.asking || !round.question) && (code || count || round.vote > 1);
    write(this.#number, String(count));
    const verb = round?.question ? "answered" : "taken part";
    const among = code && phones >= count ? ` of ${phones}` : "";
    const again = round && round.vote > 1 ? " again" : "";
    const cut =
      !round?.question && count > MOST_SAMPLED ? `; the first ${MOST_SAMPLED} are shown` : "";
    write(this.#of, `${among} ${count === 1 ? "has" : "have"} ${verb}${again}${cut}`);
    const state = String([votes.map((vote) => [vote.id, answered(vote)]), settled, version]);
    if (state !== this.#charted) {
      this.#charted = state;
      const drawn = round?.question && votes.length;
      const names = walk.now.controls;
      this.#results.replaceChildren(
        ...(drawn && round.question ? charts(round.question, votes, settled, names) : []),
      );
    }
    const tools = this.asking && votes.length ? [this.#again] : [];
    const foot = counting ? [this.#count, ...tools] : tools;
    arrange(this.node, [...(this.#results.firstChild ? [this.#results] : []), ...foot]);
    this.node.hidden = !this.node.firstChild;
    if (hidden && count && this.player.presenting) walk.page.nameNext("show the room");
    this.follow();
  }

  #showBadge() {
    const { code, problem } = this.#lead;
    if (!code && !problem) return this.#badge.remove();
    const { host, pathname } = reachable(this.player, "class/");
    write(this.#address, code && `${host}${pathname}`);
    write(this.#code, code);
    write(this.#problem, problem);
    if (!this.#badge.parentNode) this.player.root.append(this.#badge);
  }

  /** Each batch of draws travels through the picture before the next sets out. */
  async #takeInSample() {
    const { views } = this.player;
    if (this.#sample.busy) return;
    this.#sample.busy = true;
    for (;;) {
      await this.player.drawn();
      const walk = views.walking;
      if (!walk?.step.sample || !this.#lead.code) break;
      if (Math.min(answered(this.round), MOST_SAMPLED) <= this.#sample.size) break;
      await walk.go(walk.index, walk.beat, true);
    }
    this.#sample.busy = false;
  }
}

/** @type {(round: Round) => boolean} */
const isGoal = ({ question }) => question?.kind === "goal";
