/** Requests to the server: one request in flight, and the newest edits last. */

/** @import { Host, Reply, Request, Row, Texts } from "./types" */

const PATIENCE = 5000; // milliseconds before a request is sent again, doubled each time
const RESUME = 500;
const DOWNLOAD_PATIENCE = 40_000;

export class RequestQueue {
  /** The settings of the film on show. @type {Texts} */
  values = {};
  /** Refused edits, which stay in their boxes. @type {Texts} */
  held = {};
  /** @type {Request | null} */
  flying = null;
  connected = true;
  /** The lesson whose stage is on show, or null for the page's own. @type {string | null} */
  path = null;
  /** Names the file that the page has given the lesson, if any. */
  edition = "";
  /** Downloads that were asked for, in order. @type {{ want: string, give: (made: Row) => void }[]} */
  #wants = [];
  /** @type {{ edits: Texts, link: Texts | null, path?: string | null } | null} */
  #queued = null;
  /** Settings that need no server, which a reply must not undo. @type {Texts} */
  #local = {};
  #opening = true;
  #last = "";
  #timer = 0;
  /** Those who wait for the queued link's film, and for the one in flight. @type {(() => void)[]} */
  #awaited = [];
  /** @type {(() => void)[]} */
  #arrived = [];

  /**
   * @param {Host} host
   * @param {() => { at: number, scene: string }} where the player's position and scene
   */
  constructor(host, where) {
    this.host = host;
    this.where = where;
  }

  get busy() {
    return this.flying !== null;
  }

  /**
   * Whether an edit of this setting is still on its way.
   * @param {string} key
   */
  awaits(key) {
    return key in { ...this.#queued?.edits, ...this.flying?.edits };
  }

  /** @param {Texts} [edits] */
  ask(edits = {}) {
    const queued = this.#queued ?? { edits: {}, link: null };
    // Edits made for the old example mean nothing in the new one.
    const earlier = "example" in edits ? {} : queued.edits;
    this.#queued = { ...queued, edits: { ...earlier, ...edits } };
    this.flush();
  }

  /**
   * @param {string} want
   * @returns {Promise<Row>} the reply's attachment
   */
  fetch(want) {
    return new Promise((give) => {
      this.#wants.push({ want, give });
      this.ask();
    });
  }

  /** @param {boolean} connected */
  connect(connected) {
    this.connected = connected;
    clearTimeout(this.#timer);
    // A restarted server must first build the page, and drops what comes before that.
    if (connected) this.#timer = setTimeout(() => this.resend(2 * RESUME), RESUME);
  }

  /**
   * Start again from a link's settings.
   * @param {Texts} link
   * @param {string | null} [path]
   * @returns {Promise<void>} when its film, or that of a later link, has come
   */
  open(link, path = this.path) {
    return new Promise((tell) => {
      this.#awaited.push(tell);
      this.#queued = { edits: {}, link, path };
      this.flush();
    });
  }

  /**
   * @param {string} key
   * @param {string} text
   */
  setLocally(key, text) {
    this.values[key] = this.#local[key] = text;
  }

  /** Send what is queued, unless a request is in flight. */
  flush() {
    if (this.flying || !this.#queued) return;
    const { edits, link, path } = this.#queued;
    this.path = path ?? this.path;
    const want = this.#wants[0]?.want ?? "";
    const { at, scene } = this.where();
    this.#queued = null;
    this.#local = {};
    this.#opening = link !== null;
    this.#arrived = this.#awaited.splice(0);
    const values = link ?? { ...this.values, at: String(at) };
    this.flying = {
      id: "",
      path: this.path,
      values,
      held: link ? {} : this.held,
      edits,
      scene,
      want,
    };
    this.resend();
  }

  /** @param {number} [patience] */
  resend(patience = this.flying?.want ? DOWNLOAD_PATIENCE : PATIENCE) {
    clearTimeout(this.#timer);
    if (!this.flying || !this.connected) return;
    // The id stays, so that a slow answer to the first try still counts.
    this.flying.id ||= Math.random().toString(36).slice(2);
    this.#timer = setTimeout(() => this.resend(2 * patience), patience);
    this.host.send(this.flying);
  }

  /**
   * Take a reply, unless it is stale or a repeat. Says whether it starts the film anew.
   * @param {Reply} reply
   * @returns {{ fresh: boolean } | null}
   */
  accept(reply) {
    const edition = reply.edition ?? "";
    const first = !Object.keys(this.values).length && !this.flying;
    const renewed = !this.flying && reply.id === this.#last && edition !== this.edition;
    if (!first && !renewed && reply.id !== this.flying?.id) return null;
    const fresh = renewed || this.#opening || reply.values.example !== this.values.example;
    clearTimeout(this.#timer);
    if (this.flying?.want) {
      this.#wants.shift()?.give(reply.attachment ?? {});
      // One more request, so that Streamlit doesn't keep the download or make it again.
      if (reply.page || this.#wants.length) this.#queued ??= { edits: {}, link: null };
    }
    this.flying = null;
    this.#opening = false;
    this.#last = reply.id;
    this.edition = edition;
    this.values = { ...reply.values, ...this.#local };
    this.held = reply.held;
    for (const tell of this.#arrived.splice(0)) tell();
    return { fresh };
  }

  close() {
    clearTimeout(this.#timer);
    this.flying = this.#queued = null;
  }
}
