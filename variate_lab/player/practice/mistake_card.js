/** What goes wrong: a faulty sampler beside the right one, and a prediction to make first. */

import { statusLine } from "../base/dialog.js";
import { element, markup } from "../base/dom.js";
import { onChange } from "../base/store.js";
import { choiceField } from "./answer_fields.js";
import { attemptAt, keepAttempt } from "./attempts.js";
import { stillFigure } from "./still_figure.js";

/** @import { Figure, Mistake, PracticeHost } from "./practice_types" */

const INVITATION =
  "Faulty code often runs without complaint. Open a mistake, predict what it gives, then see it run.";

/**
 * @param {{ lesson: string, mistakes: Mistake[] }} about
 * @param {PracticeHost} host
 */
export function lessonMistakes({ lesson, mistakes }, host) {
  const cards = mistakes.map((mistake, i) =>
    mistakeCard(mistake, `${lesson}/${mistake.title}`, () => host.figures(lesson, i), host.signal),
  );
  return { nodes: [element("p", INVITATION), ...cards] };
}

/** @param {Node[]} pair the right sampler's, and the mistaken one's */
function sideBySide(pair) {
  const sides = ["Right", "Mistaken"].map((name, i) => element("div", element("b", name), pair[i]));
  return element("div", { class: "vl-sides" }, ...sides);
}

/**
 * @param {Mistake} mistake
 * @param {string} entry its name among the attempts
 * @param {() => Promise<Figure[]>} run
 * @param {AbortSignal} [signal]
 */
function mistakeCard({ title, question, options, answer, explanation, code }, entry, run, signal) {
  const choices = options.map((html) => markup("span", html));
  const guess = choiceField({ label: "Your prediction", options: choices });
  const [verdict, result] = [element("p", { role: "status" }), element("div")];
  const waiting = statusLine();
  const node = element(
    "details",
    { class: "vl-mistake", "data-testid": "mistake" },
    element("summary", title),
    markup("div", question),
    sideBySide(code.map((html) => markup("div", html))),
    guess.node,
    verdict,
    waiting.node,
    result,
  );
  let shown = "";
  /** Nothing is run or given away before she has chosen. */
  async function refresh() {
    guess.fill(attemptAt(entry).typed[0] ?? "");
    const chosen = guess.read();
    if (!node.open || chosen === shown) return;
    shown = chosen;
    const lead = chosen === choices[answer].textContent ? "Yes." : "No.";
    verdict.innerHTML = chosen && `<b>${lead}</b> ${options[answer]}`;
    if (!chosen) return result.replaceChildren();
    const figures = await waiting.wait(run());
    if (!figures || !shown || result.firstChild) return;
    result.append(sideBySide(figures.map(stillFigure)), markup("div", explanation));
  }
  node.oninput = () => keepAttempt(entry, { typed: [guess.read()] });
  node.ontoggle = refresh;
  onChange(refresh, signal);
  return node;
}
