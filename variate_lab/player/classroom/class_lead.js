/** The lecturer's end of a class. It holds the record, and outlives a page, a reload and a worker. */

import { imageSource } from "../base/image_source.js";
import {
  allKept,
  askedIn,
  currentRecord,
  keepRecord,
  newRecord,
  setCurrent,
} from "./class_records.js";
import { ClassSocket, REPLACED } from "./class_socket.js";
import { revised } from "./revisions.js";

/** @import { Asked, ClassRecord, Order, Round } from "./class_types" */
/** @import { Row } from "../base/types" */

const SAVE = 500; // milliseconds between two savings while answers arrive
const CHECK = 5000; // and between two checks that she is on the class's worker
const RESEND = 20_000; // and before an image that the class still wants is sent again
export const NOT_KEPT = "This browser can't keep the tallies. Download them before you close it.";

class Lead {
  /** Of the class that is running or, with none, of her shows of hands. */
  record = currentRecord() ?? newRecord();
  /** @type {ClassSocket | null} */
  #socket = null;
  /** The deck that the server has been sent. */
  #sent = "";
  /** When each image was last sent. @type {Map<string, number>} */
  #imagesSent = new Map();
  #saving = 0;
  #checking = 0;
  #trouble = "";
  /** What she is told until her next click. */
  #news = "";
  phones = 0;
  /** Counts the changes to the record, so that pictures of it are drawn only when it changes. */
  version = 0;
  /** The page on show hears of each. @type {() => void} */
  onchange = () => {};

  constructor() {
    addEventListener("pagehide", () => this.#saving && this.#save());
    if (this.record.code && !this.record.key) this.record = newRecord(); // another tab ended it
    setCurrent(this.record);
    if (this.code) this.#connect();
  }

  /** The class's, or empty if none is running. */
  get code() {
    return this.record.code;
  }

  get rounds() {
    return this.record.rounds;
  }

  /** What she should know, if something is wrong. */
  get problem() {
    return this.#trouble || this.#news || (allKept() ? "" : NOT_KEPT);
  }

  /** @returns {Promise<string | undefined>} why it couldn't begin */
  async start() {
    const response = await fetch("_class", { method: "POST" }).catch(() => null);
    if (!response?.ok) return "The server isn't answering. Try again in a moment.";
    const started = await response.json();
    if (!this.code) this.takeUp(newRecord(started)); // unless she pressed twice
  }

  /** @param {ClassRecord} record a new class's, or that of one whose tab was closed */
  takeUp(record) {
    this.#close();
    this.#switchTo(record);
    if (this.code) this.#connect();
    this.changed();
  }

  /** The record joins those of past classes. */
  end() {
    this.takeUp(newRecord());
  }

  /** @param {Order} order */
  show(order) {
    const last = this.record.order;
    if (!this.code || JSON.stringify(order) === JSON.stringify(last)) return;
    for (const round of this.rounds) {
      if (round.id === order.round && order.open) round.cutOff = false;
      else if (round.id === last?.round && last.open) round.cutOff = Boolean(this.#trouble);
    }
    this.record.order = order;
    this.#news = "";
    this.#save();
    this.#tell();
  }

  /**
   * Recognise a deck's steps, which she may have edited, and bring their rounds up to date.
   * @param {string} path its page's
   * @param {Asked[]} steps
   * @param {boolean} final false while she may be halfway through typing another question
   * @returns {Asked[]} the steps, as the record knows them
   */
  revise(path, steps, final) {
    const { outlines } = this.record;
    const unplaced = outlines[""]?.filter(({ lesson }) => lesson === steps[0].lesson);
    const all = revised(outlines[path] ?? unplaced ?? [], steps);
    for (const round of this.rounds) {
      const asked = all.find(({ about }) => about === round.about);
      if (asked) Object.assign(round, askedIn(asked));
    }
    const voted = new Set(this.rounds.map(({ about }) => about));
    if (final) outlines[path] = all.filter(({ gone, about }) => !gone || voted.has(about));
    this.version++;
    this.#save();
    return all;
  }

  /**
   * @param {Asked} asked
   * @param {number} vote
   * @returns {Round}
   */
  open(asked, vote) {
    const id = ++this.record.opened;
    /** @type {Round} */
    const round = { id, ...askedIn(asked), vote, stage: "asked", answers: {}, hands: [] };
    this.rounds.push(round);
    return round;
  }

  /** @param {Round} round one that nobody has answered */
  drop(round) {
    this.record.rounds = this.rounds.filter((each) => each !== round);
    this.changed();
  }

  changed() {
    this.#save();
    this.#announce();
  }

  #announce() {
    this.version++;
    this.onchange();
  }

  #save() {
    clearTimeout(this.#saving);
    this.#saving = 0;
    this.record.changed = Date.now();
    keepRecord(this.record);
  }

  #close() {
    this.#socket?.send({ end: true });
    Object.assign(this.record, { key: "", order: null, outlines: {} });
    this.#save();
  }

  /** @param {ClassRecord} record */
  #switchTo(record) {
    this.#socket?.close();
    clearInterval(this.#checking);
    clearTimeout(this.#saving);
    [this.#socket, this.#saving, this.phones, this.#trouble, this.#news] = [null, 0, 0, "", ""];
    this.record = record;
    setCurrent(record);
  }

  #tell() {
    if (!this.record.order) return;
    const { deck, ...place } = this.record.order;
    this.#socket?.send(deck === this.#sent ? place : { deck, ...place });
    this.#sent = deck;
  }

  /** @param {string[]} names of her own images */
  #sendImages(names) {
    for (const image of names) {
      const url = imageSource.of(image);
      if (!url || Date.now() < (this.#imagesSent.get(image) ?? 0) + RESEND) continue;
      this.#imagesSent.set(image, Date.now());
      this.#socket?.send({ image, url });
    }
  }

  #connect() {
    const { code, key } = this.record;
    const opened = () => {
      this.#sent = "";
      this.#imagesSent.clear();
      this.#tell();
    };
    /** @type {(words: string, final: number) => void} */
    const lost = (words, final) => {
      if (final) clearInterval(this.#checking);
      this.#trouble = final ? words : `${words} Reconnecting …`.trim();
      if (final === REPLACED) {
        this.#switchTo(newRecord()); // or this tab would write over the other's tallies
        this.#news = words;
        this.#save();
      }
      this.#announce();
    };
    const heard = (/** @type {Row} */ report) => {
      this.#sendImages(report.wanted ?? []);
      this.#take(report);
    };
    this.#socket = new ClassSocket(`class/${code}/lead`, { key }, { opened, heard, lost });
    // When a stopped worker returns, a proxy sends new phones to it. She follows, and so do the rest.
    this.#checking = setInterval(async () => {
      if (this.#trouble) return;
      const led = await fetch(`class/${code}/led`)
        .then((r) => r.json(), String)
        .catch(String);
      if (led === false && !this.#trouble) this.#socket?.reconnect();
    }, CHECK);
  }

  /** @param {Row} report */
  #take({ phones, answers, late = {} }) {
    [this.phones, this.#trouble] = [phones, ""];
    for (const round of this.rounds) {
      for (const [device, answer] of Object.entries(answers[round.id] ?? {})) {
        if (answer === null) delete round.answers[device];
        else round.answers[device] = answer;
      }
      const missed = Object.keys(late).filter(
        (device) =>
          late[device] === round.id && !(device in round.answers || round.late?.includes(device)),
      );
      if (missed.length) {
        round.late = [...(round.late ?? []), ...missed];
        this.#news = `Too late for “${round.title}”: ${round.late.length}.`;
      }
      if (answers[round.id] || missed.length) this.#saving ||= setTimeout(() => this.#save(), SAVE);
    }
    this.#announce();
  }
}

/** @type {Lead | null} */
let only = null;

/** The one for this tab. */
export function lead() {
  only ??= new Lead();
  return only;
}
