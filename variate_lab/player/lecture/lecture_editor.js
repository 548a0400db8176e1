/** The lecture page's editor: the draft as Markdown, and its outline. The player previews it. */

import { button, element, write } from "../base/dom.js";
import { onChange, store } from "../base/store.js";
import { deleteDrafts, isSaved, noteSaved, readDraft, writeDraft } from "./drafts.js";
import { downloadDraft, listDrafts } from "./drafts_dialog.js";
import { exportLecture } from "./lecture_export.js";
import { canMove, moved, removed } from "./outline.js";

/** @import { Player } from "../shell/player.js" */
/** @import { Edit, Section } from "./outline.js" */
/** @import { Step, Texts } from "../base/types" */

/** @typedef {{ title: string, steps: Step[], outline: Section[], doubts: string[] }} Lecture */

const PAUSE = 500; // milliseconds without typing, after which the draft is read
const MOST_BYTES = 400_002; // as in saved.py
const MOST_UNDOS = 50;
const SAVED = "This draft is saved to a file.";
const UNSAVED = "This draft is kept in this browser only. Download it to save it to a file.";

export class LectureEditor {
  #box = element("textarea", { "aria-label": "Your lecture, in Markdown", spellcheck: "false" });
  #fault = element("p", { class: "vl-fault", role: "alert" });
  #storage = element("p", { class: "vl-alarm", role: "alert" });
  #saved = element("p", { class: "vl-saved", "data-testid": "saved" });
  #outline = element("ol", { class: "vl-outline", "aria-label": "Outline" });
  /** The last text that could be read, and what it gave. @type {{ text: string, lecture: Lecture } | null} */
  #read = null;
  /** Texts from before a button changed them. @type {string[]} */
  #undos = [];
  #undo = button("Undo", () => this.#put(this.#undos.pop() ?? this.#box.value));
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
      button("Download", () => downloadDraft(this.#box.value, this.#read?.lecture.title)),
      button("Export as one file", () => exportLecture(player, this.#box.value)),
      button("The 50-minute lecture", () => this.#fetch("example lecture", "fifty-minutes")),
      button("Earlier drafts", () => listDrafts(player.dialog, this)),
      this.#undo,
    ];
    this.#undo.disabled = true;
    const parts = [this.#storage, this.#box, this.#saved, this.#fault, this.#outline, picker];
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
    onChange(() => this.#showSaved(), signal);
    this.#load();
  }

  get #caretLine() {
    return this.#box.value.slice(0, this.#box.selectionStart).split("\n").length;
  }

  async #load() {
    const starter = async () => (await this.player.fetch("example lecture", "starter")).text;
    const text = readDraft() ?? (await starter());
    this.#box.value = readDraft() ?? text;
    this.#showSaved();
    this.#preview();
  }

  /** @param {boolean} [replaces] as `writeDraft` takes it */
  #keep(replaces) {
    const problem = writeDraft(this.#box.value, replaces);
    write(this.#storage, problem && `${problem} Download it before you leave.`);
    this.#showSaved();
  }

  #showSaved() {
    const words = isSaved(this.#box.value) ? SAVED : UNSAVED;
    write(this.#saved, readDraft() === null ? "" : words);
  }

  /** Let Undo return to the text as it stands. */
  #remember() {
    this.#undos = [...this.#undos, this.#box.value].slice(-MOST_UNDOS);
  }

  /**
   * @param {string} text
   * @param {boolean} [replaces] as `writeDraft` takes it
   * @param {number} [line] the one to preview
   */
  #put(text, replaces, line = 1) {
    this.#undo.disabled = !this.#undos.length;
    this.#box.value = text;
    this.#keep(replaces);
    return this.#preview(line);
  }

  /** @param {string} text another lecture, or an earlier draft */
  reopen(text) {
    this.#remember();
    this.#put(text, true);
  }

  deleteAll() {
    deleteDrafts();
    this.#undos = [];
    this.#undo.disabled = true;
    this.#box.value = "";
    write(this.#storage, "");
    this.#load();
  }

  /** @param {[kind: string, arg: string]} want something that gives a text */
  async #fetch(...want) {
    try {
      this.reopen((await this.player.fetch(...want)).text);
      return true;
    } catch (error) {
      this.#say(`${/** @type {Error} */ (error).message} Your draft is unchanged.`);
      return false;
    }
  }

  /** @param {File} file */
  async #open(file) {
    const bytes = new Uint8Array(await file.slice(0, MOST_BYTES + 1).arrayBuffer());
    const letters = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
    if (await this.#fetch("decode", btoa(letters))) noteSaved(this.#box.value);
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
    const lines = text.split("\n");
    this.#outline.replaceChildren(...lecture.outline.map((_, i) => this.#item(lecture, lines, i)));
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
   * @param {Lecture} lecture
   * @param {string[]} lines its text
   * @param {number} i
   */
  #item({ outline, steps }, lines, i) {
    const { title, first, step } = outline[i];
    /** @type {(sign: string, name: string, way?: 1 | -1) => HTMLButtonElement} */
    const tool = (sign, name, way) => {
      const edit = () => (way ? moved(lines, outline, i, way) : removed(lines, outline, i));
      const made = button(sign, () => this.#apply(edit(), sign), {
        "aria-label": `${name}: ${title}`,
      });
      made.disabled = way !== undefined && !canMove(lines, outline, i, way);
      return made;
    };
    const tools = [tool("↑", "Move up", -1), tool("↓", "Move down", 1), tool("×", "Remove")];
    const { chapter } = steps[step];
    return element(
      "li",
      chapter === (steps[step - 1]?.chapter ?? "") ? {} : { "data-chapter": chapter },
      button(title, () => this.#goTo(first)),
      ...tools,
    );
  }

  /**
   * @param {Edit} edit
   * @param {string} sign the button's, which keeps the focus
   */
  async #apply({ text, line, place }, sign) {
    if (this.#read?.text !== this.#box.value) return; // the outline is about to change
    this.#remember();
    await this.#put(text, sign === "×" ? undefined : false, line);
    const buttons = this.#outline.children[place]?.querySelectorAll("button") ?? [];
    [...buttons].find((each) => each.textContent === sign)?.focus({ preventScroll: true });
  }
}
