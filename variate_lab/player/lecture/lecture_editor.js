/** The lecture page's editor: the draft as Markdown, and its outline. The player previews it. */

import { button, element, filePicker, fill, inRow, write } from "../base/dom.js";
import { imageSource } from "../base/image_source.js";
import { onChange, store } from "../base/store.js";
import {
  deleteDrafts,
  earlierDrafts,
  isSaved,
  noteSaved,
  readDraft,
  writeDraft,
} from "./drafts.js";
import { downloadDraft, listDrafts } from "./drafts_dialog.js";
import { exportLecture, setHomework } from "./lecture_export.js";
import { MOST_CHARACTERS, textOf } from "./lecture_file.js";
import { canMove, moved, removed } from "./outline.js";
import {
  addImage,
  bytesOfImages,
  deleteImages,
  imagesIn,
  imageUrl,
  inPlaceOfFile,
  keepsImages,
  loadImages,
  MOST_IN_ALL,
  withoutImages,
} from "./own_images.js";

/** @import { Player } from "../shell/player.js" */
/** @import { Edit, Section } from "./outline.js" */
/** @import { Step, Texts } from "../base/types" */

/** @typedef {{ lines: number[], message: string }} Doubt */
/** @typedef {{ title: string, steps: Step[], outline: Section[], doubts: Doubt[], missing: string[] }} Lecture */

const PAUSE = 500; // milliseconds without typing, after which the draft is read
const MOST_LISTED = 100; // doubts, and lines for each
const MOST_UNDOS = 50;
const SAVED = "This draft is saved to a file.";
const UNSAVED = "This draft is kept in this browser only. Download it to save it to a file.";
const IMAGES_NOT_KEPT = "This browser isn't keeping your pictures: its storage is blocked or full.";
const IMAGE_GONE = "This browser doesn't have this picture. Add it again, or open the saved file.";
const TOO_MANY_IMAGES = `A lecture's pictures can have ${MOST_IN_ALL / 1e6} MB in all.`;

export class LectureEditor {
  #box = element("textarea", { "aria-label": "Your lecture, in Markdown", spellcheck: "false" });
  #fault = element("p", { class: "vl-fault", role: "alert" });
  #doubts = element("ul", { class: "vl-plain vl-doubts", "aria-label": "Left out or in doubt" });
  #storage = element("p", { class: "vl-alarm", role: "alert" });
  #saved = element("p", { class: "vl-saved", "data-testid": "saved" });
  #outline = element("ol", { class: "vl-plain vl-outline", "aria-label": "Outline" });
  /** The last text that could be read, and what it gave. @type {{ text: string, lecture: Lecture } | null} */
  #read = null;
  /** Texts from before a button changed them. @type {string[]} */
  #undos = [];
  #undo = button("Undo", () => this.#put(this.#undos.pop() ?? this.#box.value));
  #timer = 0;
  /** Why the draft isn't being kept, if it isn't. */
  #problem = "";
  /** Settles when the draft's images are at hand, with why one can't be used. */
  #images = Promise.resolve("");

  /**
   * @param {Player} player
   * @param {Texts} link the step to open at
   * @param {AbortSignal} signal
   */
  constructor(player, link, signal) {
    this.player = player;
    this.link = link;
    const picker = filePicker(([file]) => this.#open(file).catch(this.#refuse), {
      "aria-label": "A lecture file",
    });
    const about = { multiple: "", accept: "image/*", "aria-label": "Picture files" };
    const chooser = filePicker((files) => this.#addImages(files), about);
    imageSource.of = imageUrl;
    const tools = [
      button("Open a file", () => picker.click()),
      button("Add pictures", () => chooser.click()),
      button("Download", () => downloadDraft(this.#box.value, this.#read?.lecture.title)),
      this.#undo,
      button("Export as one file", () => exportLecture(player, this.#box.value)),
      button("Set as homework", () => setHomework(player, this.#box.value)),
      button("The 50-minute lecture", () => this.#openExample("fifty-minutes")),
      button("Earlier drafts", () => listDrafts(player.dialog, this)),
    ];
    this.#undo.disabled = true;
    const parts = [this.#storage, this.#box, this.#saved, this.#fault, this.#doubts, this.#outline];
    this.node = element("section", { class: "vl-stage vl-editor", "aria-label": "Editor" });
    fill(this.node, inRow(tools), parts, picker, chooser);
    /** @type {(event: Event, data: DataTransfer | null) => void} */
    const receive = (event, data) => {
      // A word processor offers a picture of the words that were copied, as well as the words.
      const words = data?.types.includes("text/rtf") && data.getData("text/plain").trim();
      if (!data?.files.length || words) return;
      event.preventDefault();
      this.#addImages([...data.files]);
    };
    this.#box.onpaste = (event) => receive(event, event.clipboardData);
    this.#box.ondrop = (event) => receive(event, event.dataTransfer);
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
    this.#await(loadImages([this.#box.value, ...earlierDrafts().map((draft) => draft.text)]));
    this.#showSaved();
    this.#preview();
  }

  /** @param {boolean} [replaces] as `writeDraft` takes it */
  #keep(replaces) {
    const box = this.#box;
    const { text, stored } = withoutImages(box.value); // she may have pasted a saved lecture
    if (text !== box.value) {
      const caret = Math.max(0, box.selectionEnd + text.length - box.value.length);
      box.value = text;
      box.setSelectionRange(caret, caret);
      this.#await(stored);
    }
    this.#problem = writeDraft(text, replaces);
    this.#showSaved();
  }

  /** @param {Promise<unknown>} job with images, for which the preview is to wait */
  #await(job) {
    const refusal = job.then(
      () => "",
      (error) => `A picture was left out. ${error.message}`,
    );
    this.#images = Promise.all([this.#images, refusal]).then(([old, now]) => now || old);
  }

  #showSaved() {
    const problem = this.#problem || (keepsImages(this.#box.value) ? "" : IMAGES_NOT_KEPT);
    write(this.#storage, problem && `${problem} Download the lecture before you leave.`);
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
    deleteImages();
    this.#undos = [];
    this.#undo.disabled = true;
    this.#box.value = "";
    this.#problem = "";
    this.#load();
  }

  /** @param {Error} error */
  #refuse = ({ message }) => this.#say(`${message} Your draft is unchanged.`);

  /** @param {string} name */
  #openExample(name) {
    this.player.fetch("example lecture", name).then(({ text }) => this.reopen(text), this.#refuse);
  }

  /** @param {File} file */
  async #open(file) {
    const { text, stored } = await textOf(this.player, file);
    this.#await(stored);
    this.reopen(text);
    noteSaved(this.#box.value);
  }

  /**
   * Each goes where the draft names its file, or else at the caret.
   * @param {File[]} files
   */
  async #addImages(files) {
    const box = this.#box;
    const refusals = [];
    this.#remember();
    for (const file of files) {
      try {
        const image = await addImage(file);
        const named = inPlaceOfFile(box.value, this.#read?.lecture.missing ?? [], file.name, image);
        if (bytesOfImages(named ?? box.value + image) > MOST_IN_ALL)
          throw new Error(`“${file.name}” wasn't added. ${TOO_MANY_IMAGES}`);
        const caret = box.selectionEnd;
        // A box that she hasn't clicked in has its caret at the very start or end.
        const end = `${box.value}\n`.indexOf("\n", caret || box.value.length);
        if (named) box.value = named;
        else box.setRangeText(`\n\n![](${image})\n`, end, end, "end");
        const place = box.value.indexOf(image) + image.length;
        if (named) box.setSelectionRange(place, place);
        this.#keep(false);
      } catch (error) {
        refusals.push(/** @type {Error} */ (error).message);
      }
    }
    await this.#put(box.value, false, this.#caretLine);
    if (refusals.length) this.#say(refusals.join(" "));
  }

  /**
   * A draft with a fault leaves the last good preview.
   * @param {number} [line] the one whose step to show; without it, the step stays
   */
  async #preview(line) {
    const text = this.#box.value;
    const { player } = this;
    const sent = text.slice(0, MOST_CHARACTERS + 1); // one character too many is enough to be refused
    const answer = await player
      .fetch("read lecture", sent)
      .catch((error) => ({ fault: error.message, line: 0, lecture: "" }));
    const images = this.#images;
    const refusal = await images;
    if (text !== this.#box.value) return;
    if (images === this.#images) this.#images = Promise.resolve("");
    if (bytesOfImages(text) > MOST_IN_ALL) answer.fault ||= `${TOO_MANY_IMAGES} Remove some.`;
    this.#showSaved();
    this.#say(answer.fault || refusal, answer.line);
    this.#outline.inert = this.#doubts.inert = Boolean(answer.fault);
    if (answer.fault) return;
    /** @type {Lecture} */
    const lecture = JSON.parse(answer.lecture);
    const lines = text.split("\n");
    this.#list(lecture.doubts, lines);
    const { walk } = player.views;
    const last = lecture.steps.length - 1;
    const stays =
      this.#read && walk
        ? { ...player.address, step: String(Math.min(walk.index, last) + 1) }
        : this.link;
    this.#read = { text, lecture };
    player.views.lectureText = text;
    if (player.page) player.begin({ ...player.page, title: lecture.title }, lecture.steps);
    this.#outline.replaceChildren(...lecture.outline.map((_, i) => this.#item(lecture, lines, i)));
    if (line) this.#goTo(line, true);
    else player.open({ step: "1", ...stays });
  }

  /**
   * @param {string} message
   * @param {number} [line]
   */
  #say(message, line) {
    const show = line && button("Show me", () => this.#select(line));
    fill(this.#fault, message && [element("span", message), show]);
    this.#box.ariaInvalid = String(Boolean(line));
  }

  /**
   * @param {Doubt[]} doubts
   * @param {string[]} lines
   */
  #list(doubts, lines) {
    const gone = lines.flatMap((line, i) => (imagesIn(line).every(imageUrl) ? [] : [i + 1]));
    const all = gone.length ? [{ lines: gone, message: IMAGE_GONE }, ...doubts] : doubts;
    /** @param {number} line */
    const show = (line) =>
      button(`Line ${line}`, () => this.#select(line, true), { class: "vl-link" });
    const items = all.slice(0, MOST_LISTED).map(({ lines, message }) => {
      const more = lines.length > MOST_LISTED ? ` and ${lines.length - MOST_LISTED} more` : "";
      return element("li", `${message} `, ...lines.slice(0, MOST_LISTED).map(show), more);
    });
    const unlisted = all.length - items.length;
    if (unlisted) items.push(element("li", `There are ${unlisted} more.`));
    this.#doubts.replaceChildren(...items);
  }

  /** @param {number} line */
  #select(line, previews = false) {
    const box = this.#box;
    const lines = box.value.split("\n");
    const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    box.setSelectionRange(start, start);
    box.blur();
    box.focus(); // which scrolls to the caret
    box.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    if (previews) this.#goTo(line);
  }

  /**
   * Preview the beat that holds a line.
   * @param {number} line
   * @param {boolean} [anew]
   */
  #goTo(line, anew = false) {
    if (this.#read?.text !== this.#box.value) return;
    const { outline } = this.#read.lecture;
    const { pauses, step } = outline.findLast((section) => section.first <= line) ?? outline[0];
    const beat = pauses.filter((pause) => pause <= line).length;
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
    const opens = chapter === (steps[step - 1]?.chapter ?? "") ? null : chapter;
    return element(
      "li",
      { "data-chapter": opens },
      button(title, () => this.#goTo(first)),
      tools,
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
