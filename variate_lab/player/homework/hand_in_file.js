/** The hand-in as one HTML file, which can be read and printed, and has no script. */

import { element, markup } from "../base/dom.js";
import { outcomeNodes } from "./code_outcome.js";
import { HAND_IN, packed } from "./hand_in.js";

/** @import { Given, Outcome, Question } from "./homework_types" */

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";
const MARKED_FROM = "The marks come from these lines, so editing the answers above changes none.";
const STYLE = `
body { max-width: 178mm; margin: 1em auto; padding: 0 1em; font: 11pt/1.4 system-ui, sans-serif }
h1 { font-size: 1.4em }
h2 { font-size: 1.05em }
section { border-top: 1px solid #888; break-inside: avoid }
pre { padding: 0.5em; border: 1px solid #bbb; white-space: pre-wrap; overflow-wrap: anywhere }
pre button { display: none }
img { max-width: 100%; max-height: 85mm }
th, td { padding: 0.1em 0.6em }
.answer { color: #58208f; overflow-wrap: anywhere }
footer { color: #555; font-size: 7pt }
@media print { footer { display: none } }`;

/**
 * @param {Question} question
 * @param {Given} given
 * @param {Outcome | undefined} outcome
 */
function answerNodes({ parts }, given, outcome) {
  if ("typed" in given) {
    return parts.map(({ label }, i) => {
      const answer = element("b", { class: "answer" }, given.typed[i].trim() || "(no answer)");
      return element("p", label.endsWith("=") ? `${label} ` : `${label}: `, answer);
    });
  }
  if (!given.code) return [element("p", { class: "answer" }, "(no code)")];
  const after = outcome ? outcomeNodes(outcome) : [element("p", "This code was not run.")];
  return [element("pre", { class: "answer" }, given.code), ...after];
}

/**
 * @param {ReturnType<typeof import("./hand_in.js").handInData>} data
 * @param {{ introduction: string, questions: Question[] }} homework
 * @param {Map<Question, Outcome>} outcomes
 */
export async function handInFile(data, { introduction, questions }, outcomes) {
  const { homework, name, number } = data;
  const when = new Date(data.saved).toLocaleString([], { dateStyle: "long", timeStyle: "short" });
  const head = element(
    "head",
    element("meta", { charset: "utf-8" }),
    element("meta", { name: "generator", content: HAND_IN }),
    element("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    element("meta", { "http-equiv": "Content-Security-Policy", content: POLICY }),
    element("title", `${name}: ${homework}`),
    element("style", STYLE),
  );
  const sections = questions.map((question, i) =>
    element(
      "section",
      element("h2", `${i + 1}. ${question.title}`),
      markup("div", question.question),
      ...answerNodes(question, data.answers[question.kind], outcomes.get(question)),
    ),
  );
  const about = [number, `version ${data.homework_version}`, when].filter(Boolean).join(" · ");
  const body = element(
    "body",
    element("h1", homework),
    element("p", element("b", name), ` · ${about}`),
    markup("div", introduction),
    ...sections,
    element("footer", element("p", MARKED_FROM), element("pre", await packed(data))),
  );
  const page = element("html", { lang: "en" }, head, body);
  return `<!doctype html>\n${page.outerHTML}\n`;
}
