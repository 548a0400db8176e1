/** A phone's films. The next click's is fetched early, so that a room doesn't ask all at once. */

import { fetchReply } from "../base/film_fetch.js";

/** @import { State } from "./class_types" */
/** @import { Reply, Request } from "../base/types" */

const SPREAD = 2000; // milliseconds over which a room's phones fetch it

/** @param {Pick<Request, "path" | "values" | "edits" | "scene">} request */
const nameOf = ({ path, values: { at, ...settings }, edits, scene }) =>
  JSON.stringify([path, settings, edits, scene]);

export class ClassFilms {
  /** @type {{ name: string, reply: Promise<Reply | null> } | null} */
  #early = null;
  #timer = 0;
  /** Names the cut of the film that the beat on show needs, as in `phone_film.py`. */
  cut = "";

  /** @param {string} code an address with it reaches the class's own worker, and its cache */
  constructor(code) {
    this.url = `class/${code}/_film`;
  }

  /**
   * @param {State["ahead"]} link
   * @param {() => string} scene the one on show
   */
  expect(link, scene) {
    clearTimeout(this.#timer);
    if (!link) return;
    this.#timer = setTimeout(() => {
      const request = { ...link, id: "", held: {}, edits: {}, scene: scene(), want: null };
      const name = nameOf(request);
      if (name !== this.#early?.name) this.#early = { name, reply: fetchReply(this.url, request) };
    }, SPREAD * Math.random());
  }

  /** @param {Request} request */
  async get(request) {
    const early = this.#early?.name === nameOf(request) ? this.#early : null;
    if (early) this.#early = null;
    const reply = await early?.reply;
    if (reply?.values?.phone_cut === request.values.phone_cut && reply)
      return { ...reply, id: request.id };
    const fresh = await fetchReply(this.url, request);
    // She was at another beat for a moment, so this is that beat's. The player asks again.
    const wrong = request.values.phone_cut === this.cut && fresh?.values?.phone_cut !== this.cut;
    return fresh && wrong ? { ...fresh, busy: true } : fresh;
  }
}
