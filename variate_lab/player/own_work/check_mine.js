/** Check mine: her own draws, formula, c or code, against what the stage draws from. */

import { button, element, markup, write } from "../base/dom.js";
import { onCleared, store } from "../base/store.js";
import { SmallStage } from "./small_stage.js";
import { TaskCard } from "./task_card.js";

/** @import { Player } from "../shell/player.js" */
/** @import { Reply } from "../base/types" */

/** Each kind's name, its box's label, and an example. @type {Record<string, string[]>} */
const KINDS = {
  draws: [
    "My draws",
    "Paste your draws, as R, Python or a spreadsheet shows them",
    "[1] 0.31 1.72 0.08",
  ],
  inverse: ["My inverse", "Your inverse, as a formula in u", "-ln(1 - u) / 2"],
  cdf: ["My cdf", "Your cdf, as a formula in x", "1 - e^(-2x), x > 0"],
  density: ["My density", "Your density, as a formula in x", "2 e^(-2x), x > 0"],
  c: ["My c", "Your constant c", "3/2"],
  code: ["Write it yourself"],
};
const MOST_BYTES = 10 * 2 ** 20;
const MOST_KEPT = 200_000; // characters. More would crowd her other work out of the store.

export class CheckMine {
  #stage = new SmallStage("Your work will be drawn here, in violet.");
  #about = element("p");
  #tabs = element("div", { class: "vl-row", role: "group", "aria-label": "What to check" });
  #label = element("span");
  #box = element("textarea", {
    spellcheck: "false",
    autocapitalize: "off",
    "aria-describedby": "vl-mine-fault",
  });
  #fault = element("p", { class: "vl-alarm", id: "vl-mine-fault", role: "alert" });
  #reading = element("p");
  #picker = element("input", { type: "file", hidden: "" });
  #choose = button("Choose a file", () => this.#picker.click());
  #check = button("Check", () => this.#send(), { class: "vl-primary" });
  #hides = element("input", { type: "checkbox" });
  #hiding = element("label", {}, this.#hides, " Hide the answers on this page until I have tried");
  #saving = element(
    "details",
    {},
    element("summary", {}, "How to save your draws"),
    element("p", {}, "Python: ", element("code", {}, 'np.savetxt("draws.csv", x, fmt="%s")')),
    element("p", {}, "R: ", element("code", {}, 'write.csv(x, "draws.csv", row.names = FALSE)')),
    element("p", {}, "A spreadsheet: Copy the column and paste it here, or choose the workbook."),
  );
  #body = element("div");
  #form = element("div", { class: "vl-own" });
  node = element("section", {
    class: "vl-stage vl-practice vl-mine",
    "data-testid": "check-mine",
    hidden: "",
  });
  #kind = "draws";
  /** The settings that the verdict on show is for. */
  #settings = "";
  #turn = 0;
  /** What she has typed, by kind. @type {Record<string, string>} */
  #typed = {};

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    const field = element("label", { class: "vl-mine-field" }, this.#label, this.#box);
    const tools = element("div", { class: "vl-row" }, this.#check, this.#choose, this.#picker);
    const parts = [field, this.#fault, tools, this.#reading, this.#stage.verdict, this.#saving];
    this.#form.append(element("div", { class: "vl-own-input" }, ...parts), this.#stage.node);
    const title = element("h2", { id: "check-mine" }, "Check mine");
    const words = [title, this.#about, this.#hiding, this.#tabs, this.#body];
    this.node.append(element("div", { class: "vl-words" }, ...words));
    this.#box.oninput = () => {
      const text = this.#box.value;
      this.#typed[this.#kind] = text;
      store.mine.write(this.#key, JSON.stringify(text.length > MOST_KEPT ? "" : text));
    };
    this.#box.onkeydown = (event) => {
      if (event.key !== "Enter" || event.shiftKey || this.#kind === "draws") return;
      event.preventDefault();
      this.#send();
    };
    this.#picker.onchange = () => this.#upload();
    this.#hides.onchange = () => player.controls.edit("theory", this.#hides.checked ? "0" : "1");
    onCleared(() => {
      this.#typed = {};
      this.#open(this.#kind);
    });
  }

  get #key() {
    return `${this.player.page?.path}/${this.#kind}`;
  }

  /** @param {Reply} reply */
  update({ sampled, values, controls }) {
    const { host, page } = this.player;
    this.node.hidden = !sampled || !host.server || Boolean(page?.teaser || page?.lecture);
    if (!sampled || this.node.hidden) return;
    this.#hiding.hidden = !controls.some(({ key }) => key === "theory");
    const { theory, axes, seed, n, ...rest } = values;
    const settings = JSON.stringify([rest, this.player.queue.edition]);
    if (settings === this.#settings) return;
    const first = !this.#settings;
    this.#settings = settings;
    const about = `Try it yourself, for the settings above. You are checked against ${sampled.what}.`;
    write(this.#about, about);
    const tabs = sampled.kinds.map((kind) =>
      button(KINDS[kind][0], () => this.#open(kind), { value: kind }),
    );
    this.#tabs.replaceChildren(...tabs);
    this.#open(sampled.kinds.includes(this.#kind) ? this.#kind : "draws");
    if (first && location.hash === "#check-mine") requestAnimationFrame(() => this.reveal());
  }

  /** Keep the tick in step with the stage's own "Show the theory". */
  follow() {
    this.#hides.checked = this.player.queue.values.theory === "0";
  }

  reveal() {
    this.node.scrollIntoView();
    this.#box.focus({ preventScroll: true });
  }

  /** @param {string} kind */
  #open(kind) {
    this.#kind = kind;
    this.#forget();
    for (const tab of this.#tabs.children)
      tab.ariaPressed = String(tab.getAttribute("value") === kind);
    if (kind === "code") return void this.#openTask();
    const [, label, example] = KINDS[kind];
    write(this.#label, label);
    this.#box.value = this.#typed[kind] ?? String(store.mine.parse(this.#key) ?? "");
    this.#box.placeholder = `For example: ${example}`;
    this.#box.rows = kind === "draws" ? 6 : 2;
    this.#choose.hidden = this.#saving.hidden = kind !== "draws";
    if (this.#body.firstChild !== this.#form) this.#body.replaceChildren(this.#form);
  }

  async #openTask() {
    this.#body.replaceChildren(element("p", {}, "Waiting for the server …"));
    const { task, target, error } = await this.#fetch("task");
    if (error) this.#body.replaceChildren(element("p", { class: "vl-alarm" }, error));
    if (!task) return;
    const card = new TaskCard(task, { target: async () => JSON.parse(target) });
    card.words.append("Make draw return one value, or leave all your draws in x.");
    this.#body.replaceChildren(card.node);
  }

  /**
   * The server's reply or an `error`, or neither if she has moved on meanwhile.
   * @type {(kind: string, ...args: string[]) => Promise<any>}
   */
  #fetch = async (kind, ...args) => {
    const turn = this.#turn;
    const reply = await this.player.fetch(kind, ...args).catch((why) => ({ error: why.message }));
    return turn === this.#turn ? reply : {};
  };

  /** Take away the verdict, and ignore any that is on its way. */
  #forget() {
    this.#turn++;
    this.#stage.judge(null);
    this.#stage.clear();
    this.#reading.replaceChildren();
    this.#refuse("");
  }

  /** @param {string} cause */
  #refuse(cause) {
    write(this.#fault, cause);
    this.#box.ariaInvalid = String(Boolean(cause));
  }

  #send() {
    if (this.#box.value.length > MOST_BYTES)
      return this.#refuse("This is over the limit of 10 MB.");
    this.#ask(this.#kind, this.#box.value);
  }

  #upload() {
    const [file] = this.#picker.files ?? [];
    if (!file) return;
    if (file.size > MOST_BYTES) return this.#refuse("This file is over the limit of 10 MB.");
    const reader = new FileReader();
    reader.onload = () => {
      this.#picker.value = ""; // so that she can choose it again when she has mended it
      this.#ask("file", String(reader.result).split(",")[1] ?? "", `Read from ${file.name}.`);
    };
    reader.readAsDataURL(file);
  }

  /**
   * @param {string} kind
   * @param {string} given
   */
  async #ask(kind, given, source = "") {
    this.#forget();
    write(this.#reading, "Checking …");
    const judged = await this.#fetch("check", kind, given);
    if (judged.error) {
      this.#reading.replaceChildren();
      this.#refuse(judged.error);
    }
    if (!judged.message) return;
    const reading = judged.read_as ? ["Read as ", markup("span", judged.read_as)] : [source];
    this.#reading.replaceChildren(...reading);
    this.#stage.judge(judged);
    if (judged.film)
      this.#stage.show(judged.film, judged.spec, kind === "inverse" ? "play" : "end");
  }
}
