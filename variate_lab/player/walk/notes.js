/** The steps as one page, each with a still of its picture. Printed, they are a handout. */

import { button, element, markup, write } from "../base/dom.js";
import { format } from "../base/format.js";
import { offerCopies } from "../controls/sampler_code.js";
import { colourTerms, fillNumbers, listenToTerms } from "./words.js";

/** @import { Beat, Question, Step } from "../base/types" */
/** @import { Walk } from "./walk.js" */

const SHARPNESS = 2; // a still's pixels for each on the page

export class Notes {
  node = element("article", { class: "vl-notes vl-words", "data-testid": "notes", hidden: "" });
  /** Stills to make, in order. @type {{ path: string, beat: Beat, image: HTMLImageElement, words: HTMLElement[] }[]} */
  #due = [];
  #progress = element("span", { role: "status" });
  #print = button("Print", () => print());
  #turn = 0;

  /** @param {Walk} walk */
  constructor(walk) {
    this.walk = walk;
  }

  /** Show the page, and make any stills that it lacks. */
  async open() {
    if (!this.node.firstChild) this.#build();
    const turn = ++this.#turn;
    const { player } = this.walk;
    while (this.#due.length) {
      const { path, beat, image, words } = this.#due[0];
      write(this.#progress, `Pictures still to come: ${this.#due.length}`);
      await this.walk.pose(path, beat);
      if (turn !== this.#turn) return;
      const scope = await player.drawn();
      if (turn !== this.#turn) return;
      const canvas = await player.picture.view?.toCanvas(SHARPNESS);
      const blob = await new Promise((done) => canvas.toBlob(done));
      if (turn !== this.#turn) return;
      image.src = URL.createObjectURL(blob);
      for (const node of words) {
        fillNumbers(node, scope);
        colourTerms(node, player.picture.parts);
      }
      this.#due.shift();
    }
    write(this.#progress, "");
    this.#print.disabled = false;
    this.node.ariaBusy = "false";
  }

  /** Stop making stills. */
  close() {
    this.#turn++;
  }

  #build() {
    const blanks = element("input", { type: "checkbox" });
    blanks.onchange = () => this.node.classList.toggle("vl-blanks", blanks.checked);
    const choice = element(
      "label",
      {},
      blanks,
      " Leave blanks for the answers, with a key at the end",
    );
    const key = element("section", { class: "vl-key" }, element("h2", {}, "Key"));
    this.#print.disabled = true;
    this.node.ariaBusy = "true";
    this.node.append(
      element("div", { class: "vl-row vl-notes-tools" }, this.#print, choice, this.#progress),
    );
    this.walk.steps.forEach((step, i, steps) => {
      if (step.chapter !== (steps[i - 1]?.chapter ?? ""))
        this.node.append(element("h2", {}, step.chapter));
      this.node.append(this.#section(step, i + 1, key));
    });
    this.node.append(key);
    listenToTerms(this.node, () => {});
    offerCopies(this.node);
  }

  /**
   * With blanks, a step ends at its question, and the rest of it stands in the key.
   * @param {Step} step
   * @param {number} number
   * @param {HTMLElement} key
   */
  #section({ name, title, path, beats, notes, anchors }, number, key) {
    const asked = beats.findIndex((beat) => beat.question);
    const question = beats[asked]?.question;
    const split = question ? asked + 1 : beats.length;
    /** @type {(some: Beat[]) => string} */
    const joined = (some) => some.map((beat) => beat.html).join("");
    const opening = markup("div", joined(beats.slice(0, split)));
    const rest = markup(
      "div",
      (question ? answerTo(question, joined(beats.slice(split))) : "") + joined(beats.slice(split)),
    );
    const more = markup("div", notes, "vl-more");
    const words = element("div", {}, opening, ...(question ? [posed(question)] : []), rest);
    const link = element("a", { href: `?step=${name}` }, `${number}\u2002${title}`);
    const marks = anchors.map((id) => element("span", { id }));
    const section = element("section", { id: name }, ...marks, element("h3", {}, link), words);
    const last = beats[beats.length - 1];
    const copies = question ? [rest, more].map((node) => markup("div", node.innerHTML)) : [];
    if (question) {
      for (const node of [rest, more]) node.classList.add("vl-answer");
      key.append(element("div", {}, element("h3", {}, `${number}\u2002${title}`), ...copies));
    }
    if (path !== null) {
      const figure = section.appendChild(element("figure"));
      /** @type {(beat: Beat, kind: string, filled: HTMLElement[]) => void} */
      const still = (beat, kind, filled) => {
        const image = element("img", {
          alt: beat.alt || title,
          class: kind,
          width: 560,
          height: 380,
        });
        this.#due.push({
          path,
          beat: { ...beat, light: [] },
          image: figure.appendChild(image),
          words: filled,
        });
      };
      if (question) still(beats[asked], "vl-blank", []);
      still(last, question ? "vl-answer" : "", [words, more, ...copies]);
    }
    section.append(more);
    return section;
  }
}

/** @param {Question} question */
function posed({ kind, prompt, options }) {
  const list = kind === "choice" ? options.map(({ html }) => markup("li", html)) : [];
  return element(
    "div",
    { class: "vl-question" },
    markup("p", prompt),
    ...(list.length ? [element("ul", {}, ...list)] : []),
    ...(kind === "number" || kind === "goal"
      ? [element("p", { class: "vl-blank" }, "Answer:")]
      : []),
  );
}

/**
 * @param {Question} question
 * @param {string} after the words that follow it, which give a number in their own way
 */
function answerTo({ options, targets }, after) {
  const right = options.filter((option) => option.right).map((option) => option.html);
  const numbers = /\d/.test(after) ? [] : targets.map(({ value }) => format(value, "g"));
  const answers = [...right, ...numbers].join("; ");
  return answers && `<p><b>Answer:</b> ${answers}</p>`;
}
