/** The card that sets one exercise and answers back. What it shows follows from the store. */

import { statusLine } from "../base/dialog.js";
import { button, element, fill, inRow, markup, write } from "../base/dom.js";
import { judgeFormula } from "../base/formula_verdict.js";
import { Help, withNextHint } from "../base/help.js";
import { onChange } from "../base/store.js";
import { choiceField, textField } from "./answer_fields.js";
import { attemptAt, keepAttempt } from "./attempts.js";
import { entryOf, isBegun, isSolved, record } from "./progress.js";
import { stillFigure } from "./still_figure.js";
import { allRight, earned, judgeChoice, judgeNumber } from "./verdicts.js";

/** @import { Field } from "./answer_fields.js" */
/** @import { Attempt, Exercise, Part, PracticeHost, Verdict } from "./practice_types" */

/**
 * How each type of part is answered and judged. A new type needs only its row here.
 * @type {Record<string, {
 *   field: (part: Part) => Field,
 *   judge: (exercise: Exercise, i: number, typed: string, host: PracticeHost) => any,
 * }>}
 */
const PART_TYPES = {
  number: {
    field: textField,
    judge: ({ parts, given }, i, typed) => judgeNumber(parts[i], typed, given),
  },
  choice: { field: choiceField, judge: ({ parts }, i, typed) => judgeChoice(parts[i], typed) },
  formula: {
    field: textField,
    judge: ({ kind, seed, parts }, i, typed, host) =>
      host.judge?.(kind, seed, i, typed) ?? (parts[i].table && judgeFormula(parts[i].table, typed)),
  },
};

export class ExerciseCard {
  /** The one on show. @type {Exercise | null} */
  exercise = null;
  #entry = "";
  /** The one that was last asked for. */
  #wanted = "";
  /** @type {(Field & { said: HTMLElement })[]} */
  #fields = [];
  /** @type {Verdict[]} */
  #verdicts = [];
  /** The exercise and the answers that the verdicts are on. */
  #judged = "";
  #title = element("b");
  #solved = element("span");
  #body = element("div");
  #waiting = statusLine();
  // The buttons outlast the exercise, so that the keyboard's focus stays put.
  #help = new Help((given) => {
    this.#keep(given);
    record(this.#entry, given.solution ? "shown" : "tried");
    this.#showHelp();
  });
  onward = button("", () => this.#owner.goOn());
  node = element(
    "form",
    { class: "vl-exercise", "data-testid": "exercise" },
    element("p", { "aria-live": "polite" }, this.#title, this.#solved),
    this.#body,
    this.#help.node,
    inRow(element("button", { type: "submit" }, "Check"), this.#help.button, this.onward),
    this.#waiting.node,
  );
  #host;
  #owner;

  /**
   * @param {PracticeHost} host
   * @param {{ goOn(): void, begin(exercise: Exercise): void }} owner told when she starts to work
   */
  constructor(host, owner) {
    this.#host = host;
    this.#owner = owner;
    this.node.oninput = () => this.#keep({ typed: this.#typed });
    this.node.onsubmit = (event) => {
      event.preventDefault();
      const repeated = this.#aboutAnswers(this.#typed) === this.#judged;
      this.#keep({ typed: this.#typed, checked: this.#typed });
      this.#judge(this.#typed, !repeated);
    };
    onChange(() => this.#refresh(), host.signal);
  }

  /**
   * @param {string} kind
   * @param {number} seed
   * @param {string} title
   */
  async show(kind, seed, title) {
    const entry = entryOf(kind, seed);
    this.#wanted = entry;
    const exercise = await this.fetch(kind, seed);
    if (!exercise || entry !== this.#wanted) return;
    write(this.#title, title);
    if (entry === this.#entry) return;
    this.exercise = exercise;
    this.node.dataset.entry = this.#entry = entry;
    this.#fields = exercise.parts.map((part) => ({
      ...PART_TYPES[part.type].field(part),
      said: element("div", { role: "status" }),
    }));
    const rules = [...new Set(exercise.parts.map(({ rule }) => rule))].join(" ");
    this.#body.replaceChildren(
      markup("div", exercise.question),
      ...this.#fields.flatMap(({ node, said }) => [node, said]),
      element("p", { class: "vl-small" }, rules),
    );
    this.#refresh();
  }

  /** @type {(kind: string, seed: number) => Promise<Exercise | null>} */
  fetch = (kind, seed) => this.#waiting.wait(this.#host.exercise(kind, seed));

  get #typed() {
    return this.#fields.map((field) => field.read());
  }

  /** @param {Partial<Attempt>} changes */
  #keep(changes) {
    if (!this.exercise) return;
    keepAttempt(this.#entry, changes);
    this.#owner.begin(this.exercise);
  }

  #showHelp() {
    if (this.exercise)
      this.#help.show(this.exercise, attemptAt(this.#entry), allRight(this.#verdicts));
  }

  /** Show the attempt as it is stored, whether it changed here, in another tab or from a file. */
  #refresh() {
    if (!this.exercise) return;
    const { typed, checked } = attemptAt(this.#entry);
    for (const [i, field] of this.#fields.entries()) field.fill(typed[i] ?? "");
    if (this.#aboutAnswers(checked) !== this.#judged) this.#judge(checked);
    write(this.#solved, isSolved(this.#entry) ? " · solved ✓" : "");
    this.#showHelp();
  }

  /** @param {string[]} answers */
  #aboutAnswers(answers) {
    return JSON.stringify([this.#entry, answers.some(Boolean) && answers]);
  }

  /**
   * @param {string[]} answers one for each part, or none to take the verdicts away
   * @param {boolean} [isNewTry] which earns the next hint if it is wrong
   */
  async #judge(answers, isNewTry = false) {
    const [exercise, entry, about] = [this.exercise, this.#entry, this.#aboutAnswers(answers)];
    const begun = isBegun(entry);
    this.#judged = about;
    this.#tell([]);
    if (exercise?.parts.length !== answers.length) return;
    const judging = exercise.parts.map(({ type }, i) =>
      PART_TYPES[type].judge(exercise, i, answers[i], this.#host),
    );
    const verdicts = (await this.#waiting.wait(Promise.all(judging))) ?? [];
    record(entry, earned(verdicts, begun));
    if (isNewTry && verdicts.some(({ mark, problem }) => mark === "wrong" && !problem))
      keepAttempt(entry, withNextHint(exercise, attemptAt(entry)));
    if (about === this.#judged) this.#tell(verdicts);
  }

  /** @param {Verdict[]} verdicts */
  #tell(verdicts) {
    this.#verdicts = verdicts;
    for (const [i, { said }] of this.#fields.entries())
      fill(said, verdicts[i] && telling(verdicts[i]));
    this.#showHelp();
  }
}

/** @param {Verdict} verdict */
function telling({ mark, words = "", read_as, problem, figure }) {
  const tone = problem ? "unread" : mark;
  const note = element("div", { class: "vl-remark", "data-tone": tone });
  if (mark !== "unread") {
    const wrong = problem ? "Not right, as it was read." : "Not yet.";
    const lead = { right: "Right.", valid: "Nearly.", wrong }[mark];
    const usual = tone === "wrong" ? "Try again." : "";
    note.append(markup("p", `<b>${lead}</b> ${words || usual}`));
  }
  if (read_as) note.append(markup("p", `Read as ${read_as}`));
  const free = mark === "wrong" ? " This doesn't count as a try." : "";
  if (problem) note.append(element("p", problem + free));
  return [note, figure && stillFigure(figure)];
}
