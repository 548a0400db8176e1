/** A task: she writes a sampler, runs it, and sees it played and judged. */

import { button, element, write } from "../base/dom.js";
import { givenIn, Help, withNextHint } from "../base/help.js";
import { onCleared, store } from "../base/store.js";
import { record } from "../practice/progress.js";
import { arrived, codeFiles, codeJson, Unavailable } from "./code_files.js";
import { CodeFault, prepare, runCode } from "./code_run.js";
import { Editor } from "./editor.js";
import { LinePuzzle } from "./line_puzzle.js";
import { SmallStage } from "./small_stage.js";

/** @import { Judged, Language, Starter, TargetData, Task, Written } from "./own_work_types" */

/** @type {Record<Language, string>} */
const LANGUAGES = { python: "Python", r: "R" };
const HOLE = "# your code";

/** @type {(starter: Starter) => string} what the editor opens with */
function starterText({ before, lines, after }) {
  const indent = lines[0]?.match(/^ */)?.[0] ?? "";
  return [...before, ...(lines.length ? [indent + HOLE, indent] : []), ...after].join("\n");
}

/** @type {(name: string) => string | null} a lesson's task's entry in her progress */
export const taskEntry = (name) =>
  /^\w+\.\w+$/.test(name) ? `${name.replace(".", ".write_")}/0` : null;

export class TaskCard {
  #stage = new SmallStage("Your draws will appear here when you press Run.");
  words = element("div");
  #code = element("div", { "data-testid": "code" });
  #output = element("pre", {
    class: "vl-output",
    hidden: "",
    tabindex: 0,
    role: "log",
    "aria-label": "Printed output",
  });
  #status = element("p", { role: "status" });
  #bar = element("progress", { "aria-label": "Loading", hidden: "" });
  #help = button("", () => this.#toggleHelp());
  #hints = new Help(({ hint }) => this.#giveHints(hint));
  /** The code that last earned a hint. */
  #failed = "";
  #languages = element("div", { class: "vl-tabs", role: "group", "aria-label": "Language" });
  /** @type {Editor | LinePuzzle | null} */
  #source = null;
  /** @type {Written} */
  #written = {};
  /** The code whose film is on show. */
  #shown = "";
  #busy = false;

  /**
   * @param {Task} task
   * @param {object} [options]
   * @param {string | null} [options.language] in place of the one that she last used
   * @param {boolean} [options.lazy] fetch nothing until Run is pressed
   * @param {() => Promise<TargetData>} [options.target] in place of the task's file
   */
  constructor(task, { language, lazy = false, target } = {}) {
    this.task = task;
    this.lazy = lazy;
    this.target = target ?? (() => codeJson(task.file));
    for (const key of /** @type {Language[]} */ (["python", "r"]))
      this.#languages.append(button(LANGUAGES[key], () => this.#open(key), { value: key }));
    const run = button("Run", () => this.#run("end"), { class: "vl-primary", title: "Ctrl+Enter" });
    const one = button("One draw", () =>
      this.#shown === this.#source?.text ? this.#stage.step(1) : this.#run("one"),
    );
    const tools = element("div", { class: "vl-row" }, run, one, this.#help, this.#hints.button);
    const top = element("div", { class: "vl-row" }, this.#languages, this.#bar);
    const writing = element("div", { class: "vl-own-input" }, this.words, top, this.#code, tools);
    writing.append(this.#stage.verdict, this.#hints.node, this.#status, this.#output);
    this.node = element("div", { class: "vl-own vl-task", "data-task": task.name });
    this.node.append(writing, this.#stage.node);
    const begin = (/** @type {string | null | undefined} */ wanted) => {
      this.#written = store.code.parse(task.name) ?? {};
      this.#hints.show(this.#hintTexts, givenIn(this.#written));
      const usual = this.#written.language ?? store.language.read();
      this.#open((wanted ?? usual) === "r" ? "r" : "python", false);
    };
    begin(language);
    onCleared(() => begin(null));
  }

  get #language() {
    return this.#written.language ?? "python";
  }

  get #hintTexts() {
    return { hints: this.task.hints, solution: [] };
  }

  /** @param {number} hint how many she should have */
  #giveHints(hint) {
    this.#save({ hint });
    this.#hints.show(this.#hintTexts, givenIn(this.#written));
  }

  get #starter() {
    return this.task.starters[this.#language];
  }

  get #typed() {
    return this.#written.typed?.[this.#language] ?? starterText(this.#starter);
  }

  /** @param {Language} language */
  #open(language, chosen = true) {
    const written = this.#written;
    written.language = language;
    if (chosen) store.language.write("", language);
    const starter = this.#starter;
    const onPhone = matchMedia("(max-width: 700px)").matches;
    const ordering =
      starter.lines.length > 0 && (written.ordering ?? (onPhone && !written.typed?.[language]));
    const changed = () => this.#keep();
    this.#source = ordering
      ? new LinePuzzle(starter, written.ordered?.[language] ?? [], changed)
      : new Editor(language, this.#typed, { changed, run: () => this.#run("end") });
    this.#code.replaceChildren(this.#source.node);
    write(this.#help, ordering ? "Type it myself" : "Help me");
    this.#help.hidden = !starter.lines.length;
    for (const tab of this.#languages.children)
      tab.ariaPressed = String(tab.getAttribute("value") === language);
    if (chosen) this.#save({ language });
    if (!this.lazy) this.#load().catch(() => {});
  }

  #toggleHelp() {
    const [source, language, { typed }] = [this.#source, this.#language, this.#written];
    const hasTyped = this.#typed !== starterText(this.#starter);
    // The lines that she has placed go with her, unless that would replace code of her own.
    if (source instanceof LinePuzzle && source.order.length && !hasTyped)
      this.#save({ typed: { ...typed, [language]: source.text } });
    this.#save({ ordering: source instanceof Editor });
    this.#open(language, false);
  }

  #keep() {
    const [source, language] = [this.#source, this.#language];
    const { typed, ordered } = store.code.parse(this.task.name) ?? {};
    if (source instanceof LinePuzzle)
      this.#save({ ordered: { ...ordered, [language]: source.order } });
    else this.#save({ typed: { ...typed, [language]: source?.text } });
  }

  /** @param {Written} changes which leave alone what another tab has written */
  #save(changes) {
    this.#written = { ...store.code.parse(this.task.name), language: this.#language, ...changes };
    store.code.write(this.task.name, JSON.stringify(this.#written));
  }

  /** Get the language and the target, and say how that is going. */
  async #load() {
    const language = this.#language;
    const follow = () => {
      const parts = [...new Set([language, "python"])].map((key) => arrived[key] ?? [0, 1]);
      const [got, size] = [0, 1].map((i) => parts.reduce((sum, part) => sum + part[i], 0));
      this.#bar.hidden = false;
      this.#bar.value = (0.9 * got) / size;
      const doing = got < size ? "Fetching" : "Starting";
      write(this.#status, `${doing} ${LANGUAGES[language]}. You can write meanwhile.`);
    };
    const timer = setInterval(follow, 200);
    try {
      const [target] = await Promise.all([this.#setStage(language), prepare(language)]);
      if (language === this.#language) this.node.dataset.ready = language;
      this.#status.replaceChildren();
      return target;
    } catch (error) {
      this.#explain(error);
      throw error;
    } finally {
      clearInterval(timer);
      this.#bar.hidden = true;
    }
  }

  /** @param {Language} language whose files come first, since without them there is no target */
  async #setStage(language) {
    const target = await codeFiles(language).then(this.target);
    // Not for Check mine's task, which has no file: each move of a slider makes a new card.
    if (this.task.file && this.node.isConnected) await this.#stage.prepare(target.spec);
    return target;
  }

  /** @param {any} error */
  #explain(error) {
    this.#status.replaceChildren(String(error.message).replaceAll("`", ""));
    if (!(error instanceof Unavailable)) return;
    const served = document.querySelector("[data-testid=stApp]") && this.task.link;
    const check = served
      ? element("a", { href: this.task.link }, "Check mine")
      : "Check mine, in the app";
    this.#status.append(" Meanwhile, run your code at home and paste its draws into ", check, ".");
  }

  /** @param {"end" | "one"} opening */
  async #run(opening) {
    const [source, language, stage] = [this.#source, this.#language, this.#stage];
    if (this.#busy || !source) return;
    const code = source.text;
    this.#busy = true;
    this.#shown = "";
    stage.judge(null);
    this.#output.replaceChildren();
    this.#output.hidden = true;
    this.#save({ ran: { language, code } });
    try {
      const target = await this.#load();
      if (source instanceof LinePuzzle && !source.order.length)
        throw new CodeFault("Tap some lines first.");
      if (this.#starter.lines.length && code === starterText(this.#starter))
        throw new CodeFault(`Write your lines where it says “${HOLE}”.`);
      write(this.#status, "Running …");
      /** @param {string} line */
      const print = (line) => {
        this.#output.hidden = false;
        this.#output.append(`${line}\n`);
      };
      /** @param {Partial<Judged>} judged */
      const first = ({ film }) => (film ? stage.show(film, target.spec, opening) : stage.clear());
      const task = { ...target, allow: this.task.allow };
      const judged = await runCode({ language, code, task }, { print, first });
      first(judged);
      this.#shown = code;
      if (!judged.ok && code !== this.#failed) {
        this.#failed = code;
        this.#giveHints(withNextHint(this.#hintTexts, givenIn(this.#written)).hint);
      }
      this.#judge(judged, source instanceof LinePuzzle);
    } catch (error) {
      if (!(error instanceof CodeFault)) return this.#explain(error);
      stage.clear();
      source.pointAt(error.line);
      const place = error.line ? `Line ${error.line}: ` : "";
      const tapped = source instanceof LinePuzzle && error.line;
      const order = tapped ? " Are your lines in the right order?" : "";
      this.#judge({ ok: false, message: place + error.message + order }, false);
    } finally {
      this.#busy = false;
    }
  }

  /**
   * @param {Judged} judged
   * @param {boolean} helped
   */
  #judge(judged, helped) {
    this.#status.replaceChildren();
    this.#stage.judge(judged);
    this.#stage.verdict.scrollIntoView({ block: "nearest" });
    const entry = taskEntry(this.task.name);
    if (entry) record(entry, !judged.ok ? "tried" : helped ? "helped" : "solved");
  }
}
