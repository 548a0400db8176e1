/** The steps as one page, each with a still of its picture. Printed, they are a handout. */

import { askedAt } from "../base/answers.js";
import { button, element, markup, write } from "../base/dom.js";
import { format } from "../base/format.js";
import { needsRoom } from "./route.js";
import { colourTerms, fillNumbers, listenToTerms } from "./words.js";

/** @import { Beat, Question, Step } from "../base/types" */
/** @import { Walk } from "./walk.js" */

/**
 * A beat that is still to be staged: for the numbers in its `words`, and perhaps for a still in a
 * `figure`, whose colours the step's `terms` take.
 * @typedef {{ path: string, beat: Beat, words: HTMLElement[], figure?: HTMLElement, terms?: HTMLElement[] }} Due
 */

export class Notes {
  node = element("article", { class: "vl-notes vl-words", "data-testid": "notes", hidden: "" });
  /** @type {Due[]} */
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
      const { path, beat, words, figure, terms = [] } = this.#due[0];
      const pictures = this.#due.filter((due) => due.figure).length;
      write(this.#progress, `Pictures still to come: ${pictures}`);
      await this.walk.pose(path, { ...beat, light: [] });
      if (turn !== this.#turn) return;
      const scope = await player.drawn();
      if (turn !== this.#turn) return;
      for (const node of words) fillNumbers(node, scope);
      for (const node of terms) colourTerms(node, player.picture.parts);
      if (figure) await this.#takeStill(figure);
      if (turn !== this.#turn) return;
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

  /**
   * Copy the picture, with the arithmetic above it and the verdict below it if the beat shows them.
   * @param {HTMLElement} figure
   */
  async #takeStill(figure) {
    const { picture, readout, root } = this.walk.player;
    const image = /** @type {HTMLImageElement} */ (figure.querySelector("img"));
    const [above, below] = /** @type {const} */ (["sentence", "verdict"]).map((name) => {
      const line = name === "verdict" ? readout.verdict : readout.sentence.firstElementChild;
      const shown = root.classList.contains(`vl-with-${name}`) && !line?.querySelector(".vl-later");
      return markup("p", (shown && line?.innerHTML) || "", "vl-caption");
    });
    image.src = URL.createObjectURL(await picture.toPng());
    figure.replaceChildren(above, image, below);
  }

  #build() {
    const blanks = element("input", { type: "checkbox" });
    blanks.onchange = () => this.node.classList.toggle("vl-blanks", blanks.checked);
    const choice = element("label", blanks, " Leave blanks for the answers, with a key at the end");
    const key = element("section", { class: "vl-key" }, element("h2", "Key"));
    this.#print.disabled = true;
    this.node.ariaBusy = "true";
    this.node.append(
      element("div", { class: "vl-row vl-notes-tools" }, this.#print, choice, this.#progress),
    );
    this.walk.steps.forEach((step, i, steps) => {
      if (step.chapter !== (steps[i - 1]?.chapter ?? ""))
        this.node.append(element("h2", step.chapter, step.optional && aside("optional")));
      this.node.append(this.#section(step, i + 1, key));
    });
    this.node.append(key);
    listenToTerms(this.node, () => {});
  }

  /**
   * With blanks, a step ends at its question, and the rest of it stands in the key.
   * @param {Step} step
   * @param {number} number
   * @param {HTMLElement} key
   */
  #section(step, number, key) {
    const { name, title, path, beats, notes, anchors, task } = step;
    const asked = askedAt(step);
    const question = beats[asked]?.question;
    const split = question ? asked + 1 : beats.length;
    const html = beats.map((beat) => beat.alone || beat.html);
    if (question) {
      const answer = answerTo(question, html.slice(split).join(""));
      html[split] = worked(question.hints, question.solution) + answer + (html[split] ?? "");
    }
    if (task) html.push(worked(task.hints, solutionsTo(task)));
    /** Each beat's words, wherever they stand. They get that beat's own numbers. */
    const said = html.map((each) => [markup("div", each)]);
    if (question) said[asked][0].append(posed(question));
    const rest = said.slice(split).flat();
    const more = markup("div", notes, "vl-more");
    const words = element("div", ...said.flat());
    const link = element("a", { href: `?step=${name}` }, `${number}\u2002${title}`);
    const marks = anchors.map((id) => element("span", { id }));
    const heading = element("h3", link, needsRoom(step) && aside("for a class"));
    const section = element("section", { id: name }, marks, heading, words);
    said[said.length - 1].push(more);
    if (question || rest.some((node) => node.firstChild)) {
      const entry = key.appendChild(element("div", element("h3", link.textContent ?? "")));
      for (const nodes of said.slice(split))
        nodes.push(...nodes.map((node) => entry.appendChild(markup("div", node.innerHTML))));
      for (const node of [...rest, more]) node.classList.add("vl-answer");
    }
    if (path !== null) {
      beats.forEach((beat, i) => {
        const last = i === beats.length - 1;
        const live = said[i].some((node) => node.querySelector("[data-live]"));
        if (!last && i !== asked) {
          if (live) this.#due.push({ path, beat, words: said[i] });
          return;
        }
        const image = element("img", { alt: beat.alt || title, width: 560, height: 380 });
        const figure = section.appendChild(element("figure", image));
        if (question) figure.className = last ? "vl-answer" : "vl-blank";
        this.#due.push({ path, beat, words: said[i], figure, terms: said.flat() });
      });
    }
    section.append(more);
    return section;
  }
}

/** @param {string} words a remark beside a heading */
const aside = (words) => element("span", { class: "vl-aside" }, ` (${words})`);

/**
 * @param {string[]} hints
 * @param {string[]} solution
 */
function worked(hints, solution) {
  const lines = [
    ...hints.map((hint) => `<b>Hint.</b> ${hint}`),
    ...solution.map((line, i) => (i ? line : `<b>Solution.</b> ${line}`)),
  ];
  return lines.length ? `<div class="vl-help"><div>${lines.join("</div><div>")}</div></div>` : "";
}

/** @param {NonNullable<Step["task"]>} task */
function solutionsTo({ starters }) {
  return Object.entries({ Python: starters.python, R: starters.r })
    .filter(([, { lines }]) => lines.length)
    .map(([language, { before, lines, after }]) => {
      const code = element("code", [...before, ...lines, ...after].join("\n").trim());
      return `In ${language}:${element("pre", code).outerHTML}`;
    });
}

/** @param {Question} question */
function posed({ kind, prompt, options }) {
  const list =
    kind === "choice" &&
    element(
      "ul",
      options.map(({ html }) => markup("li", html)),
    );
  const blank = /number|goal/.test(kind) && element("p", { class: "vl-blank" }, "Answer:");
  return element("div", { class: "vl-question" }, markup("p", prompt), list, blank);
}

/**
 * @param {Question} question
 * @param {string} after the words that follow it, which give a number in their own way
 */
function answerTo({ options, targets, formula }, after) {
  if (formula) return `<p><b>Answer:</b> ${element("code", formula.right.text).outerHTML}</p>`;
  const right = options.filter((option) => option.right).map((option) => option.html);
  const numbers = /\d/.test(after) ? [] : targets.map(({ value }) => format(value, "g"));
  const answers = [...right, ...numbers].join("; ");
  return answers && `<p><b>Answer:</b> ${answers}</p>`;
}
