/** The projector's side of a question: how many have answered, then the room, then a second vote. */

import { askedAt } from "../base/answers.js";
import { arrange, button, element, fill, write } from "../base/dom.js";
import { randomHex } from "../base/format.js";
import { reachable } from "../controls/share.js";
import { openClass } from "./class_dialog.js";
import { lead } from "./class_lead.js";
import { optionsOf } from "./class_records.js";
import { MOST_SAMPLED, sampled } from "./class_sample.js";
import { labelOf } from "./labels.js";
import { charts } from "./room_charts.js";
import { RoomOverlay } from "./room_marks.js";
import { answered, tallyOf } from "./tallies.js";

/** @import { Asked, ClassRecord, Room, Round } from "./class_types" */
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
  #missing = element("p", { class: "vl-alarm", role: "alert" });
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
  /** The steps as the record knows them. @type {{ steps: Step[], record: ClassRecord, final: boolean, all: Asked[] } | null} */
  #known = null;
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
      else if (walking) walking.showWords();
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
    const asked = askedAt(step);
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
    const asked = askedAt(step);
    const round = live && (this.asking || step.sample) ? this.round : this.#rounds().at(-1);
    const past = asked >= 0 && beat > asked && this.player.presenting;
    if (round && past && this.#rounds().some(answered)) round.stage = "settled";
    const closed = round?.stage === "settled" || (round?.stage === "shown" && !isGoal(round));
    const open = Boolean(step.sample) || (this.asking && !closed);
    const [id, vote] = [round?.id ?? 0, round?.vote ?? 0];
    if (live) {
      const options = this.#asked(step).options.map((option) => option.id);
      const voting = { round: id, vote, first: this.#rounds()[0]?.id ?? 0, options, open };
      this.#lead.show({ deck, step: index, beat, ...voting });
    }
    queueMicrotask(() => this.#endRehearsal()); // a page that opens as slides shows its step first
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
   * With no class, hands stay on the slides until she leaves them or starts again from the first.
   * They are then kept with the past classes.
   */
  #endRehearsal() {
    const { presenting, views } = this.player;
    const { code, rounds, record } = this.#lead;
    const walk = views.walking;
    if (code || !rounds.length || !walk || !this.#overlay.node.parentNode) return;
    const again =
      walk.index + walk.beat === 0 && walk.steps.slice(1).some((step) => this.#rounds(step).length);
    if (again || record.presenting !== presenting) this.#lead.end();
  }

  /**
   * A step as the record knows it.
   * @param {Step} step
   * @param {boolean} [final] whether the steps are to be remembered as they stand
   */
  #asked(step, final = this.player.presenting) {
    const { views, page } = this.player;
    const [steps, { record }, known] = [views.walk?.steps ?? [], this.#lead, this.#known];
    if (known?.steps === steps && known.record === record && (known.final || !final))
      return known.all[steps.indexOf(step)];
    const described = steps.map((each) => describe(each, page?.title ?? ""));
    const all = this.#lead.revise(`/${page?.path}`, described, final);
    this.#known = { steps, record, final, all };
    return all[steps.indexOf(step)];
  }

  /**
   * Each asking of a step's question in this class.
   * @param {Step} [step]
   */
  #rounds(step = this.player.views.walk?.step) {
    if (!step || !this.#lead.rounds.length) return [];
    const { about } = this.#asked(step);
    return this.#lead.rounds.filter((round) => round.about === about);
  }

  /** @param {number} vote */
  #open(vote) {
    const { views, presenting } = this.player;
    this.#lead.record.presenting = presenting;
    return this.#lead.open(this.#asked(/** @type {Step} */ (views.walk?.step), true), vote);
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
    const counting =
      round && (this.asking || !round.question) && Boolean(code || count || round.vote > 1);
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
      const question = votes.length && round?.question;
      fill(this.#results, question && charts(question, votes, settled, walk.now.controls));
    }
    write(this.#missing, round ? missingFrom(round) : "");
    const filled = [this.#results, this.#missing].filter((node) => node.firstChild);
    arrange(this.node, filled, counting && this.#count, this.asking && votes.length && this.#again);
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

/**
 * @param {Step} step
 * @param {string} lesson
 * @returns {Asked}
 */
function describe(step, lesson) {
  const at = Math.max(0, askedAt(step));
  const { question, html, values } = step.beats[at];
  const lead = step.beats.slice(0, at + 1).map((beat) => beat.html);
  return {
    about: randomHex(6),
    lesson,
    title: step.title,
    words: step.sample?.button ?? labelOf(question?.prompt || html),
    question,
    options: optionsOf(question),
    text: labelOf([...lead, question?.prompt].join(" ")),
    picture: `${step.path}?${new URLSearchParams(values)}`,
    sample: step.sample?.kind,
  };
}

/** @param {Round} round */
function missingFrom({ late = [], answers, cutOff }) {
  const count = late.filter((device) => !(device in answers)).length;
  const [some, are] = count === 1 ? ["1 answer", "isn't"] : [`${count} answers`, "aren't"];
  if (count) return `${some} came after the vote had closed, and ${are} counted.`;
  return cutOff ? "The server was away when the vote closed, so answers may be missing." : "";
}
