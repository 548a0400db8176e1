/** A class's websocket, which comes back after a break, a restart or a phone's sleep. */

/** @import { Row } from "../base/types" */

const [FIRST_WAIT, LONGEST_WAIT] = [400, 3000]; // milliseconds between tries, and up to as many more
const SILENCE = 15_000; // the server says something every four seconds
const MOST_TRIES = 400; // about half an hour. Looking at the page again starts anew.
const FINAL = 4001; // codes to close with, as in sockets.py
export const REPLACED = 4002;

/**
 * @typedef {object} Listener
 * @property {() => void} opened
 * @property {(message: Row) => void} heard
 * @property {(words: string, final: number) => void} lost `words` are the server's, if it gave any,
 *   and `final` is its code for not coming back, or 0
 */

export class ClassSocket {
  /** @type {WebSocket | null} */
  #socket = null;
  #timer = 0;
  #tries = 0;
  #listening = new AbortController();

  /**
   * @param {string} path from the course's root
   * @param {Row} greeting
   * @param {Listener} listener
   */
  constructor(path, greeting, listener) {
    this.url = new URL(path, document.baseURI).href.replace(/^http/, "ws");
    this.greeting = greeting;
    this.listener = listener;
    // A socket that slept looks open long after it has died.
    const wake = () => {
      this.#tries = 0;
      if (!document.hidden) this.reconnect();
    };
    const { signal } = this.#listening;
    document.addEventListener("visibilitychange", wake, { signal });
    addEventListener("online", wake, { signal });
    this.reconnect();
  }

  /** @param {Row} message */
  send(message) {
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(JSON.stringify(message));
  }

  reconnect() {
    this.#drop();
    const socket = new WebSocket(this.url);
    this.#socket = socket;
    this.#expect();
    socket.onopen = () => {
      this.send(this.greeting);
      this.listener.opened();
    };
    socket.onmessage = ({ data }) => {
      this.#tries = 0;
      this.#expect();
      const message = JSON.parse(data);
      if (message) this.listener.heard(message);
    };
    socket.onclose = ({ code, reason }) =>
      this.#lose(code >= 4000 ? reason : "", code >= FINAL ? code : 0);
  }

  close() {
    this.#listening.abort();
    this.#drop();
  }

  #expect() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#lose("", 0), SILENCE);
  }

  /**
   * @param {string} words
   * @param {number} final
   */
  #lose(words, final) {
    if (final) this.close();
    else {
      this.#drop();
      const wait = Math.min(LONGEST_WAIT, FIRST_WAIT * 1.5 ** this.#tries++);
      // At random, so that a whole room doesn't come back in one instant.
      if (this.#tries < MOST_TRIES)
        this.#timer = setTimeout(() => this.reconnect(), wait * (1 + Math.random()));
    }
    this.listener.lost(words, final);
  }

  #drop() {
    clearTimeout(this.#timer);
    if (!this.#socket) return;
    Object.assign(this.#socket, { onopen: null, onmessage: null, onclose: null }).close();
    this.#socket = null;
  }
}
