/** The lecture page's editor: the draft as Markdown, and its outline. The player previews it. */

import { save } from "../base/clipboard.js";
import { button, element, write } from "../base/dom.js";
import { store } from "../base/store.js";
import { readDraft, writeDraft } from "./draft.js";
import { exportLecture, fileName } from "./lecture_export.js";

/** @import { Player } from "../shell/player.js" */
/** @import { Step, Texts } from "../base/types" */

/**
 * @typedef {{ title: string, first: number, last: number, step: number }} Section
 * @typedef {{ title: string, steps: Step[], outline: Section[], doubts: string[] }} Lecture
 */

const PAUSE = 500; // milliseconds without typing, after which the draft is read
const MOST_BYTES = 400_002; // as in saved.py
const MOST_UNDOS = 50;

export class LectureEditor {
  #box = element("textarea", { "aria-label": "Your lecture, in Markdown", spellcheck: "false" });
  #fault = element("p", { class: "vl-fault", role: "alert" });
  #storage = element("p", { class: "vl-alarm", role: "alert" });
  #outline = element("ol", { class: "vl-outline", "aria-label": "Outline" });
  /** The last text that could be read, and what it gave. @type {{ text: string, lecture: Lecture } | null} */
  #read = null;
  /** Texts from before a button changed them. @type {string[]} */
  #earlier = [];
  #undo = button("Undo", () => this.#put(this.#earlier.pop() ?? this.#box.value, false));
  #timer = 0;

  /**
   * @param {Player} player
   * @param {Texts} link the step to open at
   * @param {AbortSignal} signal
   */
  constructor(player, link, signal) {
    this.player = player;
    this.link = link;
    const picker = element("input", { type: "file", hidden: "", "aria-label": "A lecture file" });
    picker.onchange = async () => {
      if (picker.files?.[0]) await this.#open(picker.files[0]);
      picker.value = "";
    };
    const tools = [
      button("Open a file", () => picker.click()),
      button("Download", () => this.#download()),
      button("Export as one file", () => exportLecture(player, this.#box.value)),
      button("The 50-minute lecture", () => this.#fetch("example lecture", "fifty-minutes")),
      this.#undo,
    ];
    this.#undo.disabled = true;
    const parts = [this.#storage, this.#box, this.#fault, this.#outline, picker];
    const row = element("div", { class: "vl-row" }, ...tools);
    this.node = element("section", { class: "vl-editor", "aria-label": "Editor" }, row, ...parts);
    this.#box.oninput = () => {
      this.#keep();
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => signal.aborted || this.#preview(this.#caretLine), PAUSE);
    };
    this.#box.onclick = () => this.#goTo(this.#caretLine);
    // Another tab has added a step, or changed the text.
    addEventListener("storage", ({ key }) => key === store.lecture.prefix && this.#load(), {
      signal,
    });
    this.#load();
  }

  get #caretLine() {
    return this.#box.value.slice(0, this.#box.selectionStart).split("\n").length;
  }

  async #load() {
    const starter = async () => (await this.player.fetch("example lecture", "starter")).text;
    const text = readDraft() ?? (await starter());
    this.#box.value = readDraft() ?? text;
    this.#preview();
  }

  #keep() {
    const problem = writeDraft(this.#box.value);
    write(this.#storage, problem && `${problem} Download it before you leave.`);
  }

  /**
   * @param {string} text
   * @param {boolean} undoable
   * @param {number} [line] the one to preview
   */
  #put(text, undoable, line = 1) {
    if (undoable) this.#earlier = [...this.#earlier, this.#box.value].slice(-MOST_UNDOS);
    this.#undo.disabled = !this.#earlier.length;
    this.#box.value = text;
    this.#keep();
    return this.#preview(line);
  }

  /** @param {[kind: string, arg: string]} want something that gives a text */
  async #fetch(...want) {
    try {
      await this.#put((await this.player.fetch(...want)).text, true);
    } catch (error) {
      this.#say(`${/** @type {Error} */ (error).message} Your draft is unchanged.`);
    }
  }

  /** @param {File} file */
  async #open(file) {
    const bytes = new Uint8Array(await file.slice(0, MOST_BYTES + 1).arrayBuffer());
    const letters = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
    await this.#fetch("decode", btoa(letters));
  }

  #download() {
    const name = `${fileName(this.#read?.lecture.title ?? "lecture")}.md`;
    save(name, new Blob([this.#box.value], { type: "text/markdown" }));
  }

  /**
   * A draft with a fault leaves the last good preview.
   * @param {number} [line] the one whose step to show; without it, the step stays
   */
  async #preview(line) {
    const text = this.#box.value;
    const { player } = this;
    const sent = text.slice(0, MOST_BYTES / 2); // one character too many is enough to be refused
    const answer = await player
      .fetch("read lecture", sent)
      .catch((error) => ({ fault: error.message, line: 0, lecture: "" }));
    if (text !== this.#box.value) return;
    this.#say(answer.fault ?? "", answer.line);
    this.#outline.inert = Boolean(answer.fault);
    if (answer.fault) return;
    /** @type {Lecture} */
    const lecture = JSON.parse(answer.lecture);
    this.#say(lecture.doubts.join(" "));
    const { walk } = player.views;
    const last = lecture.steps.length - 1;
    const stays =
      this.#read && walk
        ? { ...player.address, step: String(Math.min(walk.index, last) + 1) }
        : this.link;
    this.#read = { text, lecture };
    player.views.lectureText = text;
    if (player.page) player.begin({ ...player.page, title: lecture.title }, lecture.steps);
    this.#outline.replaceChildren(...lecture.outline.map((_, i) => this.#item(lecture.outline, i)));
    if (line) this.#goTo(line, true);
    else player.open({ step: "1", ...stays });
  }

  /**
   * @param {string} message
   * @param {number} [line]
   */
  #say(message, line) {
    const show = line ? [button("Show me", () => this.#select(line))] : [];
    this.#fault.replaceChildren(...(message ? [element("span", {}, message), ...show] : []));
    this.#box.ariaInvalid = String(Boolean(line));
  }

  /** @param {number} line */
  #select(line) {
    const box = this.#box;
    const lines = box.value.split("\n");
    const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    box.setSelectionRange(start, start);
    box.blur();
    box.focus(); // which scrolls to the caret
    box.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  }

  /**
   * Preview the beat that holds a line.
   * @param {number} line
   * @param {boolean} [anew]
   */
  #goTo(line, anew = false) {
    if (this.#read?.text !== this.#box.value) return;
    const { outline } = this.#read.lecture;
    const { first, step } = outline.findLast((section) => section.first <= line) ?? outline[0];
    const before = this.#box.value.split("\n").slice(first, line);
    const beat = before.filter((text) => /^(\. ?\. ?\.|…)$/.test(text.trim())).length;
    const { walking } = this.player.views;
    if (!anew && walking?.index === step && walking.beat === beat) return;
    this.player.open({ step: String(step + 1), beat: String(beat + 1) });
  }

  /**
   * @param {Section[]} outline
   * @param {number} i
   */
  #item(outline, i) {
    const { title, first } = outline[i];
    /** @type {(sign: string, name: string, to: number | null) => HTMLButtonElement} */
    const tool = (sign, name, to) => {
      const made = button(sign, () => this.#move(outline, i, to, sign), {
        "aria-label": `${name}: ${title}`,
      });
      made.disabled = to !== null && !outline[to];
      return made;
    };
    const tools = [
      tool("↑", "Move up", i - 1),
      tool("↓", "Move down", i + 1),
      tool("×", "Remove", null),
    ];
    return element(
      "li",
      {},
      button(title, () => this.#goTo(first)),
      ...tools,
    );
  }

  /**
   * Swap a section with another or, with null, remove it.
   * @param {Section[]} outline
   * @param {number} i
   * @param {number | null} to
   * @param {string} sign the button's, which keeps the focus
   */
  async #move(outline, i, to, sign) {
    if (this.#read?.text !== this.#box.value) return; // the outline is about to change
    const lines = this.#box.value.split("\n");
    const [a, b] = [Math.min(i, to ?? i), Math.max(i, to ?? i)].map((place) => outline[place]);
    /** @type {(section: Section) => string[]} */
    const linesOf = ({ first, last }) => {
      const own = lines.slice(first - 1, last);
      return own.at(-1)?.trim() ? [...own, ""] : own;
    };
    const between = lines.slice(a.last, b.first - 1);
    const middle = to === null ? [] : [...linesOf(b), ...between, ...linesOf(a)];
    const line = a.first + (to !== null && to > i ? linesOf(b).length + between.length : 0);
    const text = [...lines.slice(0, a.first - 1), ...middle, ...lines.slice(b.last)].join("\n");
    await this.#put(text, true, line);
    const buttons = this.#outline.children[to ?? i]?.querySelectorAll("button") ?? [];
    [...buttons].find((each) => each.textContent === sign)?.focus({ preventScroll: true });
  }
}
