/** The host of a phone in a class: it has no Streamlit session, and follows the lecturer's step. */

import { AS_TYPED, closestTo, element, followTheme, write } from "../base/dom.js";
import { imageSource } from "../base/image_source.js";
import { fetchReply } from "../base/request_queue.js";
import { Ballot } from "../classroom/class_ballot.js";
import { ClassSocket } from "../classroom/class_socket.js";
import { Player } from "../shell/player.js";

/** @import { State } from "../classroom/class_types" */
/** @import { Page, Reply, Request, Row, Step } from "../base/types" */

const CODE = /^[0-9A-Z]{6}$/;
const SPREAD = 2000; // milliseconds over which a room's phones fetch the next film
/** @type {Page} */
const PAGE = { path: "", title: "", teaser: false, next: null, lecture: true };

/** @param {HTMLElement} parent */
export function joinClass(parent) {
  const typed = location.pathname.match(/\/class\/([^/]*)$/)?.[1] ?? "";
  const code = typed.toUpperCase();
  if (CODE.test(code)) new Phone(parent, code);
  else parent.replaceChildren(lobby(typed && "A class's code has six letters and digits.", code));
}

/**
 * A few words, and a box for a code.
 * @param {string} words
 * @param {string} code
 */
function lobby(words, code) {
  const about = { ...AS_TYPED, autocapitalize: "characters" };
  const box = element("input", { ...about, maxlength: 12, value: code.slice(0, 12) });
  const label = element("label", "The code on the screen", box);
  const form = element(
    "form",
    { class: "vl-stage vl-lobby" },
    element("h1", "Variate Lab"),
    element("p", { role: "status" }, words),
    label,
    element("button", "Join"),
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    location.assign(new URL(`class/${box.value.replace(/[^0-9a-z]/gi, "")}`, document.baseURI));
  };
  followTheme((dark) => form.classList.toggle("vl-dark", dark));
  return form;
}

class Phone {
  #news = element("span", { role: "status" });
  /** @type {State | null} */
  #state = null;

  /**
   * @param {HTMLElement} parent
   * @param {string} code
   */
  constructor(parent, code) {
    this.parent = parent;
    this.lobby = lobby("", code);
    imageSource.of = (name) => `class/${code}/image/${name}`;
    const films = new ClassFilms(code);
    this.films = films;
    const player = new Player(parent, {
      server: true,
      async send(request) {
        const reply = await films.get(request);
        if (reply) player.load({ ...reply, page: PAGE });
      },
      remember() {},
      visit() {},
    });
    this.player = player;
    followTheme((dark) => player.theme(dark));
    const name = element("b", { "data-testid": "class-code" }, code);
    const bar = element(
      "p",
      { class: "vl-class-bar" },
      element("span", "Class ", name),
      this.#news,
    );
    player.root.prepend(bar);
    player.root.addEventListener("click", (event) => this.#redirect(event));
    this.ballot = new Ballot(player, code, (message) => this.socket.send(message));
    player.views.room = this.ballot;
    /** @type {ClassSocket} */
    this.socket = new ClassSocket(
      `class/${code}/follow`,
      { device: this.ballot.device },
      {
        opened: () => this.ballot.forgetReceipt(),
        heard: (message) => this.#hear(message),
        lost: (words, final) => this.#lose(words, Boolean(final)),
      },
    );
  }

  /** @param {Row} message */
  #hear(message) {
    if ("receipt" in message) return this.ballot.receive(message);
    write(this.#news, "");
    if (message.step) this.#follow(/** @type {State} */ (message));
    else if (message.ended) {
      this.films.url = "_film"; // the class's own route ends with it
      this.ballot.update(this.#state && { ...this.#state, open: false });
    } else if (!this.#state)
      this.#wait("You have joined. The lecturer's step will appear here.", true);
  }

  /**
   * @param {string} words
   * @param {boolean} final
   */
  #lose(words, final) {
    write(this.#news, words || "Reconnecting …");
    this.ballot.forgetReceipt();
    this.player.connect(final);
    if (!this.#state) this.#wait(words || "The server isn't answering. Trying again …", false);
  }

  /**
   * @param {string} words
   * @param {boolean} joined
   */
  #wait(words, joined) {
    write(/** @type {Element} */ (this.lobby.querySelector("p")), words);
    this.lobby.classList.toggle("vl-joined-class", joined);
    if (!this.lobby.isConnected) this.parent.replaceChildren(this.lobby);
  }

  /** @param {State} state */
  #follow(state) {
    const { player } = this;
    const last = this.#state?.deck === state.deck ? this.#state : null;
    const { index, count, step } = state;
    const beat = step.beats.length - 1;
    this.#state = state;
    player.connect(true);
    this.ballot.catchUp(state);
    this.films.cut = step.beats[beat].values.phone_cut;
    this.films.expect(state.ahead, () => player.picture.name);
    if (!last) {
      // It is told one step at a time, so the others only hold places.
      const unknown = { ...step, name: "", guess: "" };
      player.begin(PAGE, Array(count).fill(unknown));
    }
    const { walk } = player.views;
    if (!walk) return;
    if (last?.index === index && last.step.beats.length === beat + 1) {
      this.ballot.update(state);
      return;
    }
    walk.steps[index] = step;
    this.ballot.state = state;
    const within = last?.index === index && last.step.beats.length === beat;
    const next = within || (last?.index === index - 1 && beat === 0);
    if (last) walk.go(index, beat, next);
    else player.open({ step: step.name, beat: String(beat + 1) });
  }

  /**
   * A link in the words opens the course in another tab, so that this one stays in class.
   * @param {MouseEvent} event
   */
  #redirect(event) {
    const link = closestTo(event, "a");
    if (!(link instanceof HTMLAnchorElement)) return;
    const written = link.getAttribute("href") ?? "";
    if (/^[?#]/.test(written)) link.href = (this.#state?.lesson || ".") + written;
    Object.assign(link, { target: "_blank", rel: "noreferrer" });
  }
}

/** @param {Pick<Request, "path" | "values" | "edits" | "scene">} request */
const nameOf = ({ path, values: { at, ...settings }, edits, scene }) =>
  JSON.stringify([path, settings, edits, scene]);

/** The next click's film is fetched early, so that a room doesn't ask all at once. */
class ClassFilms {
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
    // One that was asked for before any scene was on show brings its own.
    const names = [nameOf(request), nameOf({ ...request, scene: "" })];
    const early = names.includes(this.#early?.name ?? "") ? this.#early : null;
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
