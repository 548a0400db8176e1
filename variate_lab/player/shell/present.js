/** Presenting: the stage fills the screen, and answers to a clicker as a slide program does. */

import { button, element, fill } from "../base/dom.js";
import { countHands } from "../classroom/hands.js";
import { HallScreen } from "./hall_screen.js";
import { commandOf, keysOf } from "./keys.js";

/** @import { Situation } from "./keys.js" */
/** @import { Player } from "./player.js" */
/** @import { Texts } from "../base/types" */

const POINTING = 2500; // milliseconds for which a moved mouse brings the slides' buttons into sight
const TYPING = "input:not([type]), textarea";
/** @type {[Situation["focus"], string][]} */
const CONTROLS = [
  ["text", TYPING],
  ["list", "select"],
  ["checkbox", "[type=checkbox]"],
  ["slider", "[type=range], [role=slider]"],
];

/** @type {Record<string, (player: Player) => void>} by the names in `keys.js` */
const COMMANDS = {
  start: ({ show }) => show.start(),
  resume: ({ show }) => show.resume(),
  leave: (player) => player.present(false),
  blank: ({ show }) => show.cover(show.covered === "blank" ? "" : "blank"),
  next: ({ show, views }) => show.covered || views.walk?.next(),
  back: ({ show, views }) => (show.covered ? show.cover("") : views.walk?.back()),
  first: ({ views }) => views.walk?.go(0, 0),
  play: ({ views }) => views.walk?.play(),
  steps: ({ views }) => views.walk?.page.list(),
  vote: ({ views }) => views.poll?.voteAgain(),
  hands: countHands,
  toggle: (player) => player.toggle(),
  step: (player) => player.step(1),
  unstep: (player) => player.step(-1),
  reset: (player) => player.seek(1),
  theory({ controls }) {
    if ("theory" in controls.shown) controls.edit("theory", controls.shown.theory ? "0" : "1");
  },
  keys: listKeys,
  close: (player) => player.refocus(),
};

/** @param {Player} player */
export function listKeys(player) {
  const rows = keysOf(Boolean(player.views.walking))
    .filter(({ command }) => command !== "leave" || player.host.server || player.views.walk)
    .flatMap(({ name, meaning }) => [element("dt", name), element("dd", meaning)]);
  player.dialog.open("Keys", element("dl", ...rows));
}

export class SlideShow {
  /** What hides the slide: a blank screen, or the one after the last slide. @type {"" | "blank" | "end"} */
  covered = "";
  #cover = element("div", { class: "vl-cover", "data-testid": "cover", role: "status" });
  /** The beat at which the slides were last left, unless they had ended. */
  #leftAt = "";
  /** Where F5 found her, until she moves on from the first slide. @type {Texts | null} */
  #found = null;
  /** Whether the history has an entry for this lesson behind the slides. */
  #backStays = false;

  /**
   * @param {Player} player
   * @param {AbortSignal} signal
   */
  constructor(player, signal) {
    this.player = player;
    this.screen = new HallScreen(signal);
    this.#cover.onclick = () => this.cover("");
    this.#listen(signal);
  }

  get #beat() {
    const { walking } = this.player.views;
    return walking ? `${walking.index} ${walking.beat}` : "";
  }

  /** Present from the first slide. A clicker sends F5 and Esc in turn, so after Esc it resumes. */
  start() {
    const { walking } = this.player.views;
    const found = walking && this.#beat !== this.#leftAt ? walking.link : null;
    this.resume();
    if (found) walking?.go(0, 0);
    this.#found = found;
  }

  resume() {
    if (this.player.presenting) this.screen.take();
    else this.player.dialog.node.close();
    this.player.present(true);
  }

  /** @param {boolean} on whether the player has begun presenting, or has stopped */
  turned(on) {
    const found = this.#found;
    this.#leftAt = this.covered === "end" ? "" : this.#beat;
    this.#found = null;
    this.cover("");
    if (on) this.screen.take();
    else this.screen.release();
    // Someone who pressed F5 to reload the page doesn't lose her place.
    if (found) this.player.open(found);
  }

  /** Another beat or view is on show. */
  moved() {
    this.#found = null;
    if (this.covered === "end") this.cover("");
  }

  /** Put an entry in the history, so that the browser's Back doesn't leave the lesson. */
  guardBack() {
    if (this.#backStays) return;
    this.#backStays = true;
    const { host, link } = this.player;
    host.remember(link, true);
    host.remember({ ...link, present: "1" });
  }

  /**
   * The browser's Back or Forward has led to this lesson. Back from the slides only leaves them.
   * @param {Texts} link
   * @param {string} heading
   */
  retrace(link, heading) {
    this.#backStays = link.present === "1";
    if (this.player.presenting && !this.#backStays) this.player.present(false);
    else this.player.open(link, heading);
  }

  /** @param {SlideShow["covered"]} covered */
  cover(covered) {
    const { root, page, host } = this.player;
    if (covered === this.covered) return;
    this.covered = covered;
    this.player.refocus();
    if (!covered) return this.#cover.remove();
    const next = page?.lecture ? null : page?.next;
    const visit = () => host.visit(next?.path ?? "", { step: "1", present: "1" });
    const ending = [
      element("p", "That was the last slide. Page Up goes back to it."),
      next && button(`Next lesson: ${next.title}`, visit),
      button("Leave the slides", () => this.player.present(false)),
    ];
    root.append(this.#cover);
    fill(this.#cover, covered === "end" && ending);
  }

  /**
   * @param {KeyboardEvent} event
   * @param {Element} target
   */
  #press(event, target) {
    const { player } = this;
    const { root, presenting, views } = player;
    const { key } = event;
    const dialog = player.dialog.node.open;
    const leavesBox = /^(Escape|Page|F5)/.test(key) || (key === "Enter" && target.matches("input"));
    if (presenting && !dialog && leavesBox && target.matches(TYPING)) {
      root.focus({ preventScroll: true }); // which sends what was typed, and frees the clicker
    }
    const command = commandOf(event, {
      presenting,
      presentable: player.toolbar.buttons.present.offsetWidth > 0,
      walking: Boolean(views.walking),
      inReach: root.contains(target) || target.contains(root),
      dialog,
      blank: this.covered === "blank",
      focus: CONTROLS.find(([, selector]) => target.matches(selector))?.[0] ?? "",
    });
    if (!command) return;
    event.preventDefault();
    if (!event.repeat || key.length > 1) COMMANDS[command](player);
  }

  /** @param {AbortSignal} signal */
  #listen(signal) {
    const { player } = this;
    const { root } = player;
    let pointing = false;
    /** @param {KeyboardEvent} event */
    const press = (event) => {
      pointing = false;
      if (event.target instanceof Element) this.#press(event, event.target);
    };
    // A control used with the mouse gives the focus back, so that a clicker still steps.
    /** @param {Event} event */
    const release = ({ type, target }) => {
      if (type === "pointerup") pointing = true;
      if (!player.presenting || !pointing || player.dialog.node.open) return;
      const waits = type === "change" ? TYPING : `${TYPING}, select, option, label`;
      if (target instanceof Element && !target.matches(waits)) root.focus({ preventScroll: true });
    };
    let timer = 0;
    const stir = () => {
      if (!player.presenting) return;
      clearTimeout(timer);
      root.classList.add("vl-pointing");
      timer = setTimeout(() => root.classList.remove("vl-pointing"), POINTING);
    };
    document.addEventListener("keydown", press, { signal });
    for (const type of ["pointermove", "click"]) root.addEventListener(type, stir, { signal });
    for (const type of ["pointerup", "change"]) root.addEventListener(type, release, { signal });
  }
}
