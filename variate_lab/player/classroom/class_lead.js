/** The lecturer's end of a class. It holds the record, and outlives a page, a reload and a worker. */

import { store } from "../base/store.js";
import { ClassSocket } from "./class_socket.js";

/** @import { Order, Round } from "./class_types" */
/** @import { Row } from "../base/types" */

const MOST_ROUNDS = 500;
const SAVE = 500; // milliseconds between two savings while answers arrive
const CHECK = 5000; // and between two checks that she is on the class's worker
const NOT_KEPT =
  "This browser can't keep the answers through a reload. Download the tallies first.";

class Lead {
  /** @type {{ code: string, key: string, order: Order | null, rounds: Round[], opened: number }} */
  #kept = { code: "", key: "", order: null, rounds: [], opened: 0 };
  /** @type {ClassSocket | null} */
  #socket = null;
  /** The deck that the server has been sent. */
  #sent = "";
  #saving = 0;
  #checking = 0;
  #unsaved = "";
  #trouble = "";
  phones = 0;
  /** Counts the changes to the record, so that pictures of it are drawn only when it changes. */
  version = 0;
  /** The page on show hears of each. @type {() => void} */
  onchange = () => {};

  constructor() {
    Object.assign(this.#kept, store.leading.parse());
    addEventListener("pagehide", () => this.#saving && this.#save());
    if (this.code) this.#connect();
  }

  /** The class's, or empty if none is running. */
  get code() {
    return this.#kept.code;
  }

  get rounds() {
    return this.#kept.rounds;
  }

  /** What she should know, if something is wrong. */
  get problem() {
    return this.#trouble || this.#unsaved;
  }

  async start() {
    const response = await fetch("_class", { method: "POST" }).catch(() => null);
    if (!response?.ok) throw new Error("The server isn't answering. Try again in a moment.");
    const started = await response.json();
    if (this.code) return; // she pressed twice
    Object.assign(this.#kept, started, { order: null });
    this.#connect();
    this.changed();
  }

  end() {
    this.#socket?.send({ end: true });
    this.#socket?.close();
    clearInterval(this.#checking);
    this.#socket = null;
    [this.phones, this.#trouble] = [0, ""];
    Object.assign(this.#kept, { code: "", key: "", order: null });
    this.changed();
  }

  /** @param {Order} order */
  show(order) {
    if (!this.code || JSON.stringify(order) === JSON.stringify(this.#kept.order)) return;
    this.#kept.order = order;
    this.#save();
    this.#tell();
  }

  /**
   * @param {Pick<Round, "about" | "lesson" | "title" | "words" | "question" | "vote">} what
   * @returns {Round}
   */
  open(what) {
    const id = ++this.#kept.opened;
    /** @type {Round} */
    const round = { id, code: this.code, ...what, stage: "asked", answers: {}, hands: [] };
    this.#kept.rounds = [...this.rounds, round].slice(-MOST_ROUNDS);
    return round;
  }

  /** @param {Round} round one that nobody has answered */
  drop(round) {
    this.#kept.rounds = this.rounds.filter((each) => each !== round);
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
    this.#unsaved = store.leading.write("", JSON.stringify(this.#kept)) ? "" : NOT_KEPT;
  }

  #tell() {
    if (!this.#kept.order) return;
    const { deck, ...place } = this.#kept.order;
    this.#socket?.send(deck === this.#sent ? place : { deck, ...place });
    this.#sent = deck;
  }

  #connect() {
    const { code, key } = this.#kept;
    const opened = () => {
      this.#sent = "";
      this.#tell();
    };
    /** @type {(words: string, final: boolean) => void} */
    const lost = (words, final) => {
      if (final) clearInterval(this.#checking);
      this.#trouble = final ? words : `${words} Reconnecting …`.trim();
      this.#announce();
    };
    const heard = (/** @type {Row} */ report) => this.#take(report);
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
  #take({ phones, answers }) {
    [this.phones, this.#trouble] = [phones, ""];
    for (const [id, given] of Object.entries(answers)) {
      const round = this.rounds.find((each) => each.id === Number(id));
      for (const [device, answer] of Object.entries(round ? given : {})) {
        if (round && answer === null) delete round.answers[device];
        else if (round) round.answers[device] = answer;
      }
      this.#saving ||= setTimeout(() => this.#save(), SAVE);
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
