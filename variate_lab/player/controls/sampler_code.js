/** "The code", below the stage: the short program first, and then the package's own source. */

import { button, element, write } from "../base/dom.js";
import { store } from "../base/store.js";

/** @import { Player } from "../shell/player.js" */
/** @import { Reply, Row } from "../base/types" */

const QUIET = 400; // milliseconds for which the settings must rest before a program is asked for
const LANGUAGES = { python: "Python", r: "R" };
const NONE_PREPARED = { error: "This copy has no program for this picture. The live app has." };
const WHOLE = "This is the code that made the draws above. It makes all of them at once.";

export const chosenLanguage = () => (store.language.read() === "r" ? "r" : "python");

/** @type {(text: string) => string} how a program's draws compare with the stage's */
export const aboutProgram = (text) =>
  text.includes("set.seed(")
    ? "It uses the same algorithm as the stage, with R's own uniforms."
    : "It makes the same draws as the stage.";

export class Source {
  #tabs = element("div", { class: "vl-languages", role: "group", "aria-label": "Language" });
  #about = element("p", { role: "status" });
  #program = element("div", { "data-testid": "program" });
  #source = element("div");
  node = element(
    "section",
    { class: "vl-source vl-reading", "data-testid": "source", hidden: "" },
    element("h2", { id: "the-code" }, "The code"),
    this.#tabs,
    this.#about,
    this.#program,
    element(
      "details",
      element("summary", "The package's source"),
      element("p", WHOLE),
      this.#source,
    ),
  );
  /** The settings of the film on show, and whether their program has been asked for. */
  #settings = { shown: "", asked: false };
  /** @type {Row} */
  #made = {};
  #inSight = false;
  #timer = 0;
  // A program is asked for only while it can be seen, so that no slider waits behind it.
  #sight = new IntersectionObserver((entries) => {
    this.#inSight = Boolean(entries.at(-1)?.isIntersecting);
    this.#draw();
    this.#ask();
  });
  #player;

  /** @param {Player} player */
  constructor(player) {
    this.#player = player;
    for (const [value, name] of Object.entries(LANGUAGES)) {
      const choose = () => {
        store.language.write("", value);
        this.#draw();
      };
      this.#tabs.append(button(name, choose, { value }));
    }
    this.#sight.observe(this.node);
  }

  /** @param {Reply} reply */
  show({ source, program, values, held, edition }) {
    const { views, host, queue } = this.#player;
    this.node.hidden = !(views.walk && source);
    if (this.node.hidden) return;
    showCode(this.#source, source);
    const settings = JSON.stringify([queue.path, edition, values, held]);
    if (settings === this.#settings.shown) return;
    this.#settings = { shown: settings, asked: false };
    this.#made = host.server ? { html: this.#made.html, stale: true } : (program ?? NONE_PREPARED);
    if (this.#inSight) this.#draw();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#ask(), QUIET);
  }

  close() {
    clearTimeout(this.#timer);
    this.#sight.disconnect();
    this.node.remove();
  }

  async #ask() {
    const settings = this.#settings;
    if (!this.#inSight || !this.#player.host.server || settings.asked) return;
    settings.asked = true;
    const made = await this.#player.fetch("code").catch(({ message }) => {
      settings.asked = false; // so that it is tried again when she next comes here
      return { error: message };
    });
    if (settings !== this.#settings) return;
    this.#made = made;
    this.#draw();
  }

  #draw() {
    const language = chosenLanguage();
    const { html, stale, error, [language]: text = "" } = this.#made;
    for (const tab of this.#tabs.children)
      tab.ariaPressed = String(tab.getAttribute("value") === language);
    const about = this.#player.host.server
      ? `This short program is for the settings above. ${aboutProgram(text)}`
      : "This short program is for the settings with which this example opens.";
    write(this.#about, error ?? (stale ? "Writing the program …" : about));
    this.#program.inert = Boolean(stale);
    showCode(this.#program, html?.[language] ?? "");
  }
}

/** @type {WeakMap<HTMLElement, string>} */
const filled = new WeakMap();

/**
 * @param {HTMLElement} node
 * @param {string} html from `markup.py`, in which a user's words are only text
 */
function showCode(node, html) {
  if (filled.get(node) === html) return;
  filled.set(node, html);
  node.innerHTML = html;
}
