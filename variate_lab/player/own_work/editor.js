/** The code editor: a plain box at once, which becomes CodeMirror when that has come. */

import { element } from "../base/dom.js";
import { codeFiles, once } from "./code_files.js";

/** @import { Language } from "./own_work_types" */

const LABEL = "Your code. Press Escape and then Tab to leave the editor.";

/** If this fails, the plain box serves until the next editor tries again. */
const loadLibrary = () =>
  once("library", async () => {
    const script = /** @type {BlobPart} */ ((await codeFiles("editor"))["editor.js"]);
    return import(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
  });

export class Editor {
  #box = element("textarea", {
    "aria-label": "Your code",
    rows: 10,
    wrap: "off",
    spellcheck: "false",
    autocapitalize: "off",
  });
  node = element("div", { class: "vl-code-editor" }, this.#box);
  /** @type {any} */
  #view = null;

  /**
   * @param {Language} language
   * @param {string} text
   * @param {{ changed: () => void, run: () => void }} tell
   */
  constructor(language, text, tell) {
    this.#box.value = text;
    this.#box.oninput = tell.changed;
    const runOnKeys = (/** @type {KeyboardEvent} */ event) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      event.stopPropagation();
      tell.run();
    };
    this.node.addEventListener("keydown", runOnKeys, { capture: true });
    this.node.onkeydown = (event) => event.stopPropagation(); // the player's keys don't apply
    loadLibrary().then(
      (parts) => this.#upgrade(parts, language, tell.changed),
      () => {},
    );
  }

  get text() {
    return this.#view ? String(this.#view.state.doc) : this.#box.value;
  }

  /** @param {number} line from 1, which is selected so that it stands out */
  pointAt(line) {
    const lines = this.text.split("\n");
    if (!(line >= 1 && line <= lines.length)) return;
    const end = lines.slice(0, line).join("\n").length;
    const start = end - lines[line - 1].trimStart().length;
    this.#box.setSelectionRange(start, end);
    this.#view?.dispatch({ selection: { anchor: start }, scrollIntoView: true });
    this.node.classList.add("vl-faulty");
  }

  /**
   * @param {any} parts as `editor_parts.mjs` lists them
   * @param {Language} language
   * @param {() => void} changed
   */
  #upgrade(parts, language, changed) {
    const { EditorView } = parts;
    const focused = document.activeElement === this.#box;
    this.#view = new EditorView({
      doc: this.#box.value,
      selection: { anchor: this.#box.selectionStart, head: this.#box.selectionEnd },
      extensions: [
        language === "r" ? parts.StreamLanguage.define(parts.r) : parts.pythonLanguage,
        parts.indentUnit.of(language === "r" ? "  " : "    "),
        parts.lineNumbers(),
        parts.highlightActiveLine(),
        parts.history(),
        parts.indentOnInput(),
        parts.bracketMatching(),
        parts.syntaxHighlighting(parts.classHighlighter),
        parts.keymap.of([...parts.defaultKeymap, ...parts.historyKeymap, parts.indentWithTab]),
        EditorView.contentAttributes.of({ "aria-label": LABEL, tabindex: "0" }),
        EditorView.updateListener.of((/** @type {any} */ update) => {
          if (update.selectionSet || update.docChanged) this.node.classList.remove("vl-faulty");
          if (update.docChanged) changed();
        }),
      ],
    });
    this.node.replaceChildren(this.#view.dom);
    if (focused) this.#view.focus();
  }
}
