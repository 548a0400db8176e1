/** A phone's answer to the open round: kept on the phone, and sent until the server has it. */

import { arrange, button, element, write } from "../base/dom.js";
import { randomHex } from "../base/format.js";
import { store } from "../base/store.js";
import { sampled } from "./class_sample.js";

/** @import { Answer, Room, State } from "./class_types" */
/** @import { Player } from "../shell/player.js" */
/** @import { QuestionBox } from "../walk/question.js" */
/** @import { Beat, Row, Step } from "../base/types" */

/** @typedef {{ answer: Answer | null, counted: boolean, first: number }} Given */

const MOST_CLASSES = 5; // that a phone remembers
const REST = 350; // milliseconds without a change, after which a drag or a sketch is sent

/** @implements {Room} */
export class Ballot {
  #words = element("p", { role: "status", "data-testid": "receipt" });
  #draw = button("", () => this.#give(0), { class: "vl-tap" });
  node = element("div", { class: "vl-poll vl-ballot" });
  /** @type {State | null} */
  state = null;
  /** By round. @type {Record<number, Given>} */
  #given = {};
  /** The round that the question's box shows, and whether it is open. */
  #shown = "";
  /** @type {QuestionBox | undefined} */
  #box;
  /** Whether the connection is new, so that the last answer may never have reached her. */
  #unsure = false;
  /** The last message sent. Its round is 0 if the server may not have it. */
  #sent = { id: 0, round: 0 };
  #refusal = "";
  #timer = 0;

  /**
   * @param {Player} player
   * @param {string} code
   * @param {(message: Row) => void} send
   */
  constructor(player, code, send) {
    this.player = player;
    this.code = code;
    this.send = send;
    const kept = remembered().find((each) => each.code === code);
    /** @type {string} */
    this.device = kept?.device ?? randomHex(16);
    this.#given = kept?.given ?? {};
    this.#save();
  }

  get #own() {
    return this.#given[this.state?.round ?? 0];
  }

  /** Only the lecturer moves the class on. */
  takes() {
    return true;
  }

  /**
   * @param {Step} step
   * @param {Beat} beat
   */
  adapt(step, beat) {
    return step.sample ? sampled(step, beat, this.#own?.counted ? [this.#own.answer] : []) : beat;
  }

  /** @param {State | null} state for the beat that is on show */
  update(state) {
    this.state = state;
    this.player.views.walking?.showWords();
    this.player.redraw();
  }

  /** @param {QuestionBox | undefined} box */
  moved(box) {
    const { round = 0, open = false, first, options = [] } = this.state ?? {};
    // One who didn't vote again is judged on her first answer.
    const earlier = open
      ? null
      : Object.values(this.#given).findLast((each) => each.first === first);
    const shown = `${round} ${open}`;
    const answer = (this.#own ?? earlier)?.answer ?? null;
    const place = box?.question.kind === "choice" ? options.indexOf(Number(answer ?? -1)) : null;
    if (shown !== this.#shown || box !== this.#box || !open)
      box?.restore(place === null ? answer : place < 0 ? null : place);
    this.#box = box;
    if (shown !== this.#shown) this.#refusal = "";
    this.#shown = shown;
    box?.lock(!open);
    if (open && this.#own && this.#sent.round !== round) this.#post(round);
    this.#say();
  }

  /** @param {QuestionBox} box */
  answered({ answer, question }) {
    if (typeof answer === "string") return; // a phone is asked for a formula's value, not its text
    const id = question.kind === "choice" ? this.state?.options[Number(answer)] : undefined;
    this.#give(id ?? answer, question.panel ? REST : 0);
  }

  /** @param {number[] | null} reached */
  follow(reached) {
    if (reached?.every(Number.isFinite)) this.#give(reached, REST);
  }

  /** A new connection may be to a server that has never heard of this phone. */
  forgetReceipt() {
    this.#sent.round = 0;
    this.#unsure = true;
  }

  /**
   * If the last round closed while this phone was cut off, its answer is sent all the same. The
   * lecturer is then told if she lacks it.
   * @param {State} state
   */
  catchUp({ round, open }) {
    const [last, given] = Object.entries(this.#given).at(-1) ?? [];
    if (this.#unsure && given && !(open && round === Number(last)))
      this.send({ id: null, round: Number(last), answer: given.answer });
    this.#unsure = false;
  }

  /** @param {Row} receipt */
  receive({ receipt, round, answer, refused }) {
    const given = this.#given[round];
    if (receipt !== this.#sent.id || !given || this.#timer) return;
    const drawn = !given.counted && !refused && round === this.state?.round;
    this.#refusal = refused && this.state?.open && round === this.state.round ? refused : "";
    if (refused) this.#sent.round = 0; // she may open the vote again
    given.counted ||= !refused;
    const walk = this.player.views.walking;
    if (drawn && walk?.step.sample) {
      given.answer = answer;
      walk.go(walk.index, walk.beat, true);
    }
    this.#save();
    this.#say();
  }

  close() {}

  /**
   * @param {Answer | null} answer
   * @param {number} [wait]
   */
  #give(answer, wait = 0) {
    if (!this.state?.open) return;
    const short = Array.isArray(answer) ? answer.map((x) => Number(x.toPrecision(6))) : answer;
    if (this.#own && String(short) === String(this.#own.answer)) return;
    const { round, first } = this.state;
    this.#given[round] = { answer: short, counted: false, first };
    this.#refusal = "";
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#post(round), wait);
    this.#say();
  }

  /** @param {number} round */
  #post(round) {
    clearTimeout(this.#timer);
    this.#timer = 0;
    this.#save();
    this.#sent = { id: this.#sent.id + 1, round };
    this.send({ ...this.#sent, answer: this.#given[round].answer });
  }

  #say() {
    const step = this.state?.step;
    const own = this.#own?.answer === null ? undefined : this.#own;
    write(this.#words, this.#refusal || this.#news(own));
    write(this.#draw, step?.sample?.button ?? "");
    arrange(this.node, step?.sample && !own ? this.#draw : this.#words);
    this.node.hidden = !step?.sample && !step?.beats.at(-1)?.question && own?.counted !== false;
  }

  /** @param {Given | undefined} own */
  #news(own) {
    const { step, open, vote = 0 } = this.state ?? {};
    if (own && !own.counted) return open ? "Sending …" : "This came too late to be counted.";
    if (step?.sample?.kind === "uniforms") return `You drew ${own?.answer}. Watch the big screen.`;
    if (step?.sample) return "Your study is on the big screen too.";
    if (!open) return own ? "Counted. The vote is closed." : "The vote is closed.";
    if (own) return "Counted. You can still change it.";
    return vote > 1 ? "Talk it over with a neighbour, then answer again." : "";
  }

  #save() {
    const { code, device } = this;
    const others = remembered().filter((each) => each.code !== code);
    const all = [...others, { code, device, given: this.#given }].slice(-MOST_CLASSES);
    store.phone.write("", JSON.stringify(all));
  }
}

/** @returns {{ code: string, device: string, given: Record<number, Given> }[]} */
const remembered = () => store.phone.parse() ?? [];
