/** Requests to the server: one request in flight, and the newest edits last. */

import { unpack } from "./wire.js";

/** @import { Host, Reply, Request, Row, Texts, Want } from "./types" */

const BUSY = 429;
const PATIENCE = 5000; // milliseconds before a request is sent again, doubled each time
const RESUME = 500;
const DOWNLOAD_PATIENCE = 40_000;
const PAUSE = 250; // milliseconds with no request, which end a streak
const LATE = 700; // milliseconds before the page says that it is waiting
const BUSY_PAUSE = 1000; // and up to as long again, so that a room doesn't ask again in step
const MOST_REFUSALS = 40; // of a download: about a minute's
const TOO_BUSY = "The server is busy. Try again in a minute.";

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
  /** Downloads that were asked for, in order. @type {{ want: Want, give: (made: Row) => void }[]} */
  #wants = [];
  /** @type {{ edits: Texts, link: Texts | null, path?: string | null } | null} */
  #queued = null;
  /** Settings that need no server, which a reply must not undo. @type {Texts} */
  #local = {};
  #opening = true;
  #last = "";
  #timer = 0;
  /** When the last reply came, and when the requests last began after a pause. */
  #answered = -Infinity;
  #resumed = 0;
  /** How the request in flight is getting on. @type {"" | "late" | "busy"} */
  delay = "";
  #lateness = 0;
  #sent = 0;
  #refusals = 0;
  /** Those who wait for the queued link's film, and for the one in flight. @type {(() => void)[]} */
  #awaited = [];
  /** @type {(() => void)[]} */
  #arrived = [];

  /**
   * @param {Host} host
   * @param {() => { at: number, scene: string, first: boolean }} where the player's position and
   *   scene, and whether its requests go before other visitors'
   * @param {() => void} delayed called when `delay` changes
   */
  constructor(host, where, delayed) {
    this.host = host;
    this.where = where;
    this.delayed = delayed;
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
   * @param {Want} want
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
    const want = this.#wants[0]?.want ?? null;
    const { at, scene, first } = this.where();
    this.#queued = null;
    this.#local = {};
    this.#opening = link !== null;
    this.#arrived = this.#awaited.splice(0);
    const values = link ?? { ...this.values, at: String(at) };
    this.#sent = performance.now();
    if (this.#sent > this.#answered + PAUSE) this.#resumed = this.#sent;
    this.flying = {
      id: Math.random().toString(36).slice(2),
      path: this.path,
      values,
      held: link ? {} : this.held,
      edits,
      scene,
      want,
      streak: (this.#sent - this.#resumed) / 1000,
      first,
    };
    this.#refusals = 0;
    this.#lateness = setTimeout(() => this.#report(this.delay || "late"), LATE);
    this.resend();
  }

  /** @param {number} [patience] */
  resend(patience = this.flying?.want ? DOWNLOAD_PATIENCE : PATIENCE) {
    clearTimeout(this.#timer);
    if (!this.flying || !this.connected) return;
    // The id stays, so that a slow answer to the first try still counts.
    this.#timer = setTimeout(() => this.resend(2 * patience), patience);
    this.host.send(this.flying);
  }

  /**
   * Take a reply, unless it is stale or a repeat. Says whether it starts the film anew.
   * @param {Reply} reply
   * @returns {{ fresh: boolean } | null}
   */
  accept(reply) {
    if (reply.busy) {
      if (this.flying?.id === reply.id) this.#waitForRoom(this.flying);
      return null;
    }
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
    clearTimeout(this.#lateness);
    // In a slow drag the sign stays, or it would flicker.
    if (!this.#queued || performance.now() < this.#sent + LATE) this.#report("");
    this.#answered = performance.now();
    this.flying = null;
    this.#opening = false;
    this.#last = reply.id;
    this.edition = edition;
    this.values = { ...reply.values, ...this.#local };
    this.held = reply.held;
    for (const tell of this.#arrived.splice(0)) tell();
    return { fresh };
  }

  /**
   * Ask a busy server again. A film is waited for, but a download only so long.
   * @param {Request} request
   */
  #waitForRoom(request) {
    if (request.want && ++this.#refusals > MOST_REFUSALS) {
      request.want = null;
      this.#wants.shift()?.give({ error: TOO_BUSY });
      if (this.#wants.length) this.ask();
    }
    this.#report("busy");
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.resend(), BUSY_PAUSE * (1 + Math.random()));
  }

  /** @param {RequestQueue["delay"]} delay */
  #report(delay) {
    if (delay === this.delay) return;
    this.delay = delay;
    this.delayed();
  }

  close() {
    clearTimeout(this.#lateness);
    clearTimeout(this.#timer);
    this.flying = this.#queued = null;
  }
}

/**
 * Ask `film_route.py`, which gives null if it fails. A busy server's reply says only that,
 * and the player then asks again.
 * @param {string} url
 * @param {Request} request whose `path` names a lesson
 * @returns {Promise<Reply | null>}
 */
export async function fetchReply(url, request) {
  try {
    const response = await fetch(url, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(request),
    });
    if (response.status === BUSY) return /** @type {Reply} */ ({ id: request.id, busy: true });
    return response.ok ? unpack(new Uint8Array(await response.arrayBuffer())) : null;
  } catch {
    return null;
  }
}
