/** The player: it joins the parts, and takes commands. It knows no lesson and no Streamlit. */

import { Dialog } from "../base/dialog.js";
import { element, stillness, write } from "../base/dom.js";
import { RequestQueue } from "../base/request_queue.js";
import { onChange } from "../base/store.js";
import { unpack } from "../base/wire.js";
import { Controls } from "../controls/controls.js";
import { keepInView } from "../controls/peek.js";
import { Readout } from "../controls/readout.js";
import { Source } from "../controls/sampler_code.js";
import { Transport } from "../controls/transport.js";
import { CheckMine } from "../own_work/check_mine.js";
import { Clock } from "../picture/clock.js";
import { FilmRows } from "../picture/film_rows.js";
import { Handles } from "../picture/handles.js";
import { Picture } from "../picture/picture.js";
import { RenderLoop } from "../picture/render_loop.js";
import { SlideShow } from "./present.js";
import { Toolbar } from "./toolbar.js";
import { Views } from "./views.js";

/** @import { Point } from "../picture/handles.js" */
/** @import { Host, Page, Reply, Step, Texts } from "../base/types" */

const SETTLE = 150; // milliseconds of quiet before the settings are remembered
const KEEP_UP = 400; // and between two rememberings in play; Safari allows 100 in 30 seconds
// Milliseconds for marks to follow a slider, to move on to a step's settings, and for its dials.
const [GLIDE, STEP_GLIDE, DIAL] = [110, 700, 1600];

const WAITING = {
  "": "",
  late: "Waiting for the server …",
  busy: "The server is busy. Waiting …",
  away: "Sliders are waiting for the server. The film still plays.",
};
// A page on the server's own machine is the lecturer's.
const AT_HOME = ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname);

export class Player {
  clock = new Clock();
  picture = new Picture();
  readout = new Readout();
  transport = new Transport(this);
  views = new Views(this);
  toolbar = new Toolbar(this);
  dialog = new Dialog();
  source = new Source(this);
  mine = new CheckMine(this);
  presenting = false;
  #waiting = element("p", { class: "vl-waiting", role: "status" });
  #listening = new AbortController();
  notices = element("div", { class: "vl-notices", role: "status" });
  /** @type {FilmRows | null} */
  filmRows = null;
  /** @type {Page | null} */
  page = null;
  /** A position that waits for its window of single draws. */
  #wanted = 0;
  /** @type {{ label: string, point: Point } | null} */
  whatif = null;
  #announce = false;
  /** The film on its way carries on from the one on show. */
  #carriesOn = false;
  #memory = 0;
  #remembered = 0;
  #loop = new RenderLoop(this, {
    drawn: () => {
      this.#speak();
      this.#keepUp();
    },
    ended: () => {
      if (!this.page?.teaser) this.changed();
    },
  });

  /**
   * @param {HTMLElement} parent
   * @param {Host} host
   */
  constructor(parent, host) {
    this.host = host;
    this.queue = new RequestQueue(
      host,
      () => ({ at: this.position, scene: this.picture.name, first: this.presenting || AT_HOME }),
      () => this.#showWaiting(),
    );
    this.controls = new Controls(this);
    this.handles = new Handles(
      this.picture,
      ({ label }, point) => {
        this.#stop();
        this.clock.go(this.clock.draws);
        this.whatif = { label, point };
        this.changed();
      },
      (key, text) => this.controls.edit(key, text),
    );
    const { top, side, foot } = this.controls.places;
    const { sentence, verdict, figures } = this.readout;
    this.picture.node.append(this.handles.node);
    const main = [sentence, this.picture.node, verdict, this.transport.node];
    this.root = element(
      "section",
      { class: "vl-stage", "aria-label": "Stage", tabindex: -1 },
      this.toolbar.node,
      this.notices,
      top,
      element("div", { class: "vl-main" }, ...main),
      element("div", { class: "vl-side" }, side, figures, foot),
      this.#waiting,
      this.dialog.node,
    );
    keepInView(this.root, this.picture.node);
    this.show = new SlideShow(this, this.#listening.signal);
    onChange(() => this.views.walk?.recallAnswers(), this.#listening.signal);
    Object.assign(this.root, { player: this });
    this.parent = parent;
    this.resizes = new ResizeObserver(() => this.restyle());
    this.resizes.observe(this.picture.node);
    document.fonts.ready.then(() => this.restyle());
  }

  /** The draws on show, or about to be. */
  get position() {
    return this.#wanted || this.clock.draws;
  }

  /** Whether draws that the film skips can be fetched. */
  get live() {
    return this.host.server && this.queue.connected;
  }

  /** Every setting and the position, as a link holds them. */
  get link() {
    return this.views.link;
  }

  /** The link that a reload should open. A copied one doesn't make the room's phones present. */
  get address() {
    return this.presenting ? { ...this.link, present: "1" } : this.link;
  }

  /** @param {Uint8Array} bytes */
  receive(bytes) {
    this.load(unpack(bytes));
  }

  /**
   * Show a page's steps, which need no film. New steps replace the old.
   * @param {Page} page
   * @param {Step[]} steps
   */
  begin(page, steps) {
    this.page = page;
    this.views.begin(steps);
    this.toolbar.update();
    this.#mount();
  }

  #mount() {
    if (this.root.parentNode !== this.parent)
      this.parent.replaceChildren(this.root, this.mine.node, this.source.node);
  }

  /** @param {Reply} reply */
  load(reply) {
    const { axes, example } = this.queue.values;
    const accepted = this.queue.accept(reply);
    if (!accepted) return;
    // A reply that says nothing of the page leaves that as it is. A lecture has its own title.
    const page = this.page?.lecture || !reply.page ? (this.page ?? reply.page) : reply.page;
    this.page = page;
    if (reply.steps && !this.views.walk) this.views.begin(JSON.parse(reply.steps));
    if (reply.spec) this.picture.mount(reply.scene, JSON.parse(reply.spec));
    if (reply.scene !== this.picture.name) {
      this.queue.open({ ...reply.values, at: String(reply.at) }); // the reply was another player's
      return;
    }
    const first = !this.filmRows;
    const filmRows = new FilmRows(reply.film);
    const alike = !reply.spec && axes === reply.values.axes && !stillness();
    const carriesOn = accepted.fresh && this.#carriesOn && example === reply.values.example;
    this.#loop.change(alike && carriesOn ? STEP_GLIDE : alike && !accepted.fresh ? GLIDE : 0);
    this.filmRows = filmRows;
    if (accepted.fresh && !carriesOn) {
      this.#stop();
      this.clock.go(reply.at);
    } else if (!accepted.fresh && this.#wanted)
      this.seek(this.#wanted, this.#wanted === this.clock.draws + 1);
    if (!filmRows.has(this.clock.draws)) {
      const lost = this.clock.draws;
      this.clock.go(filmRows.film.positions[filmRows.rowAt(lost)]);
      if (!this.clock.playing && !this.#wanted) this.seek(lost);
    }
    this.controls.update(reply.controls, reply.refused);
    if (alike && carriesOn) this.#loop.turnDials(DIAL);
    if (reply.notices.length || this.views.current === "explore") this.notify(reply.notices);
    this.mine.update(reply);
    this.source.show(reply);
    this.toolbar.update();
    if (!this.views.walking) this.picture.canvas.ariaLabel = reply.film.description;
    this.root.classList.toggle("vl-teaser", page.teaser);
    this.#mount();
    if (first && page.teaser && reply.at === 1 && !stillness()) this.clock.play();
    if (first) this.host.begun?.();
    this.queue.flush();
    if (first) this.#loop.schedule();
    else this.changed();
  }

  /**
   * Open a link, in whichever view it names.
   * @param {Texts} link
   * @param {string} [heading]
   */
  open(link, heading) {
    this.views.open(link, heading);
  }

  /**
   * Get the film for a link's settings.
   * @param {Texts} link
   * @param {boolean} carriesOn from the film on show: at its position, and gliding
   * @param {string | null} [path] its lesson
   */
  fetchFilm(link, carriesOn, path) {
    this.#carriesOn = carriesOn;
    this.#loop.schedule();
    return this.queue.open(link, path);
  }

  /** @param {string[]} notices */
  notify(notices) {
    this.notices.replaceChildren(...notices.map((notice) => element("p", notice)));
  }

  /**
   * Play up to a position, from an earlier one if the film is there already.
   * @param {number} draws
   * @param {number} from
   */
  playTo(draws, from) {
    if (stillness()) return this.seek(draws);
    this.seek(this.position < draws ? this.position : from);
    this.clock.play(draws);
  }

  /** Close any dialog, and give the stage the focus, so that a clicker works. */
  refocus() {
    this.dialog.node.close();
    this.root.focus({ preventScroll: true });
  }

  redraw() {
    this.#loop.schedule();
  }

  drawn() {
    return this.#loop.atRest();
  }

  /** @param {boolean} on */
  present(on) {
    if (on && (this.filmRows || this.views.walking)) this.show.guardBack();
    if (on === this.presenting || !(on || this.host.server || this.views.walk)) return;
    this.presenting = on;
    this.parent.classList.toggle("vl-present", on);
    document.documentElement.classList.toggle("vl-presenting", on);
    this.toolbar.update();
    (on ? this.root : this.toolbar.buttons.present).focus({ preventScroll: true });
    this.views.walk?.askAfresh();
    this.show.turned(on);
    this.restyle();
    if (this.filmRows || this.views.walking) this.changed();
  }

  /**
   * The film plays on while the server is away, and edits wait for it.
   * @param {boolean} connected
   */
  connect(connected) {
    if (connected === this.queue.connected) return;
    // A restarted server builds the rest of the page from the address that the page first had.
    if (connected && this.page?.follows) this.queue.ask();
    this.queue.connect(connected);
    this.#showWaiting();
    if (!connected && this.#wanted) this.scrub(this.#wanted);
  }

  #showWaiting() {
    const { connected, delay } = this.queue;
    write(this.#waiting, WAITING[connected ? (this.host.server ? delay : "") : "away"]);
  }

  /**
   * Ask the server for something made from the film on show.
   * @param {string} kind as `attachments.py` lists them
   * @param {(string | number)[]} args
   */
  async fetch(kind, ...args) {
    if (!this.live) throw new Error("This needs the server, which isn't answering just now.");
    const attachment = await this.queue.fetch({ kind, args: args.map(String) });
    if (attachment.error) throw new Error(attachment.error);
    return attachment;
  }

  /** Hold the picture as it stands, with the current draw landed. */
  pause() {
    this.clock.pause();
    this.clock.go(this.clock.draws);
    this.changed();
  }

  toggle() {
    const playing = this.clock.playing;
    this.#stop();
    if (!playing) {
      if (this.clock.draws === this.filmRows?.film.n) this.clock.go(1);
      this.clock.play();
    }
    this.changed();
  }

  /** @param {number} by */
  step(by) {
    const target = this.position + by;
    if (!this.filmRows) return;
    this.#announce = true;
    if (this.live || this.filmRows.has(target)) this.seek(target, by === 1);
    else if (this.filmRows.rowAt(target) === this.filmRows.rowAt(this.position)) this.nudge(1);
    else this.scrub(target);
  }

  /**
   * Show exactly this many draws, fetching them if the film skips that far out.
   * @param {number} draws
   * @param {boolean} [animated]
   */
  seek(draws, animated = false) {
    if (!this.filmRows) return;
    const target = Math.max(this.clock.least, Math.min(draws, this.filmRows.film.n));
    this.#stop();
    if (this.filmRows.has(target)) this.clock.go(target, animated && target !== this.clock.draws);
    else if (this.live) {
      this.#wanted = target;
      this.queue.ask();
    }
    this.changed();
  }

  /**
   * Go to the nearest position at hand, at or before this one.
   * @param {number} draws
   */
  scrub(draws) {
    if (this.filmRows) this.seek(this.filmRows.film.positions[this.filmRows.rowAt(draws)]);
  }

  /**
   * Go to the next or the last position at hand.
   * @param {number} rows
   */
  nudge(rows) {
    const draws = this.filmRows?.film.positions[this.filmRows.rowAt(this.clock.draws) + rows];
    if (draws) this.seek(draws);
  }

  /** @param {boolean} dark */
  theme(dark) {
    if (this.root.classList.contains("vl-dark") === dark) return;
    for (const node of [this.root, this.mine.node]) node.classList.toggle("vl-dark", dark);
    this.restyle();
  }

  restyle() {
    this.picture.restyle();
    this.#loop.schedule();
  }

  close() {
    this.filmRows = null;
    this.#loop.close();
    clearTimeout(this.#memory);
    this.resizes.disconnect();
    this.#listening.abort();
    this.queue.close();
    this.picture.close();
    this.views.close();
    this.root.remove();
    this.mine.node.remove();
    this.source.close();
    if (!document.querySelector(".vl-host .vl-stage"))
      delete document.documentElement.dataset.vlView;
    this.parent.classList.remove("vl-present");
    const another = document.querySelector(".vl-present") !== null; // the next lesson's
    document.documentElement.classList.toggle("vl-presenting", another);
    this.show.screen.release();
  }

  #stop() {
    this.clock.pause();
    this.#wanted = 0;
    this.whatif = null;
  }

  /** Draw again, and have the host remember the settings. */
  changed() {
    this.mine.follow();
    clearTimeout(this.#memory);
    this.#memory = setTimeout(() => {
      this.host.remember(this.address);
      const exploring = this.views.walk !== null && this.views.current === "explore";
      if (exploring && !this.queue.busy) this.host.place?.write({ exploring, link: this.link });
    }, SETTLE);
    this.#loop.schedule();
  }

  /** Have the host remember the position now and then during play, for a reload or Back. */
  #keepUp() {
    if (!this.clock.playing || this.page?.teaser || performance.now() < this.#remembered + KEEP_UP)
      return;
    this.#remembered = performance.now();
    this.host.remember(this.address);
  }

  #speak() {
    if (!this.#announce || this.#wanted) return;
    this.readout.announce(`Draw ${this.clock.draws}`);
    this.#announce = false;
  }
}
