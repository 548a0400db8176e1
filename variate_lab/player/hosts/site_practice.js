/** The static site's mistakes and exercises, from the data that `site/practice.py` makes. */

import { button, element, markup, write } from "../base/dom.js";
import { numberIn } from "../base/typed_answer.js";
import { offerCopies } from "../controls/sampler_code.js";

/** @import { Row } from "../base/types" */

const PROGRESS = "variate-lab/progress/1/";
// As `variate_lab/stage/exercises/progress.py` and `answers.py` have them.
const OUTCOMES = ["tried", "shown", "helped", "solved"];
const CLOSE = 3; // tolerances

/** @type {Record<string, string>} for as long as the page is open, if storage is blocked */
const unsaved = {};

/** @returns {Record<string, string>} each entry's outcome */
export function outcomes() {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PROGRESS));
    const saved = keys.map((key) => [key.slice(PROGRESS.length), localStorage.getItem(key)]);
    return { ...Object.fromEntries(saved), ...unsaved };
  } catch {
    return unsaved;
  }
}

/** @type {(exercise: Row) => string} */
const entryOf = ({ kind, seed }) => `${kind}/${seed}`;
/** @type {(exercise: Row) => number} */
const rankOf = (exercise) => OUTCOMES.indexOf(outcomes()[entryOf(exercise)]);

/**
 * @param {Row} exercise
 * @param {string} outcome
 */
function record(exercise, outcome) {
  if (OUTCOMES.indexOf(outcome) <= rankOf(exercise)) return;
  try {
    localStorage.setItem(PROGRESS + entryOf(exercise), outcome);
  } catch {
    unsaved[entryOf(exercise)] = outcome;
  }
}

/** @param {{ mistakes: Row[], kinds: Row[] }} practice */
export function showPractice({ mistakes, kinds }) {
  const node = element(
    "div",
    { class: "vl-stage vl-practice" },
    element(
      "div",
      { class: "vl-words" },
      element("h2", { id: "what-goes-wrong" }, "What goes wrong"),
      element("p", {}, "Open a mistake, predict what it gives, then see it run."),
      ...mistakes.map(mistake),
      element("h2", { id: "exercises" }, "Exercises"),
      exercises(kinds),
    ),
  );
  const dark = matchMedia("(prefers-color-scheme: dark)");
  dark.addEventListener("change", () => node.classList.toggle("vl-dark", dark.matches));
  node.classList.toggle("vl-dark", dark.matches);
  offerCopies(node);
  return node;
}

/**
 * @param {string} legend
 * @param {(Node | string)[]} options
 */
function radios(legend, options) {
  const name = Math.random().toString(36);
  const labels = options.map((option, i) =>
    element("label", {}, element("input", { type: "radio", name, value: i }), " ", option),
  );
  const node = element("fieldset", {}, element("legend", {}, legend), ...labels);
  return {
    node,
    chosen: () => [...node.querySelectorAll("input")].findIndex((box) => box.checked),
  };
}

/** @param {Row} data */
function mistake({ title, question, options, answer, explanation, sides }) {
  /** @type {(content: (side: Row) => Node[]) => HTMLElement} */
  const pair = (content) =>
    element(
      "div",
      { class: "vl-sides" },
      ...["Right", "Mistaken"].map((name, i) =>
        element("div", {}, element("b", {}, name), ...content(sides[i])),
      ),
    );
  const guess = radios(
    "Your prediction",
    options.map((/** @type {string} */ html) => markup("span", html)),
  );
  const [verdict, result] = [element("p", { role: "status" }), element("div")];
  guess.node.onchange = () => {
    const said = element("b", {}, guess.chosen() === answer ? "Yes. " : "No. ");
    verdict.replaceChildren(said, markup("span", options[answer]));
    if (result.firstChild) return;
    const chart = (/** @type {Row} */ side) =>
      element("div", { class: "vl-chart", role: "img", "aria-label": side.words });
    result.append(
      pair((side) => [chart(side), element("p", {}, side.words)]),
      markup("div", explanation),
    );
    result.querySelectorAll(".vl-chart").forEach((place, i) => {
      const spec = { width: place.clientWidth - 10, autosize: "fit-x", ...sides[i].chart };
      vegaEmbed(place.appendChild(element("div")), spec, { renderer: "svg", actions: false });
    });
  };
  const code = pair((side) => [markup("div", side.code)]);
  return element(
    "details",
    {},
    element("summary", {}, title),
    markup("div", question),
    code,
    guess.node,
    verdict,
    result,
  );
}

/** @param {Row[]} kinds */
function exercises(kinds) {
  const offered = kinds.filter(({ pool }) => pool.length);
  const place = element("div");
  /** Each kind's card, so that what she typed is there when she returns. @type {HTMLElement[]} */
  const cards = [];
  /** @type {(i: number, after?: number) => void} */
  const open = (i, after) => {
    const { pool } = offered[i];
    if (!cards[i] || after !== undefined) {
      const start = (after ?? -1) + 1;
      const ahead = [...pool.slice(start), ...pool.slice(0, start)];
      const exercise = ahead.find((each) => rankOf(each) < 1) ?? ahead[0];
      cards[i] = card(exercise, tick, () => {
        open(i, pool.indexOf(exercise));
        cards[i].querySelector("input")?.focus();
      });
    }
    place.replaceChildren(cards[i]);
    tabs.forEach((tab, j) => {
      tab.ariaPressed = String(i === j);
    });
  };
  const tabs = offered.map((_, i) => button("", () => open(i)));
  const tick = () =>
    offered.forEach(({ title, pool }, i) => {
      write(
        tabs[i],
        title + (pool.some((/** @type {Row} */ each) => rankOf(each) > 1) ? " ✓" : ""),
      );
    });
  tick();
  if (offered.length) open(0);
  const absent = kinds.filter(({ pool }) => !pool.length).map(({ title }) => `“${title}”`);
  const note = absent.length
    ? `Only the live app can check a formula, so it alone has ${absent.join(" and ")}.`
    : "";
  return element(
    "div",
    {},
    element("div", { class: "vl-row" }, ...tabs),
    place,
    element("p", {}, note),
  );
}

/**
 * @param {Row} part
 * @param {number | string | undefined} answer
 * @returns {[string, string]} the verdict, and HTML that says why
 */
function verdictOn({ type, right, mistakes }, answer) {
  if (answer === undefined) return ["Choose one of these.", ""];
  if (Number.isNaN(answer)) return ["Type a number, such as 0.25 or 1/4.", ""];
  /** @type {(known: Row, tolerances?: number) => boolean} */
  const matches = ({ value, tolerance }, tolerances = 1) =>
    type === "choice"
      ? answer === value
      : Math.abs(Number(answer) - value) <= tolerances * tolerance + 1e-9;
  if (matches(right)) return ["Right.", ""];
  const usual = matches(right, CLOSE)
    ? "That is close. If you rounded, keep more digits."
    : "Try again, or take a hint.";
  return [
    "Not yet.",
    mistakes.find((/** @type {Row} */ known) => matches(known))?.feedback ?? usual,
  ];
}

/**
 * @param {Row} exercise
 * @param {() => void} changed
 * @param {() => void} another
 */
function card(exercise, changed, another) {
  const fields = /** @type {Row[]} */ (exercise.parts).map((part) => {
    const said = element("p", { role: "status" });
    if (part.type === "choice") {
      const { node, chosen } = radios(part.label, part.options);
      return { part, said, node, read: () => part.options[chosen()] };
    }
    const box = element("input", { autocomplete: "off", maxlength: 200 });
    const read = () => numberIn(box.value.split(/[=≈]/).at(-1) ?? "", part.right.value >= 100);
    return { part, said, node: element("label", {}, `${part.label} `, box), read };
  });
  const [hint, solution] = [exercise.hint, exercise.solution].map((html) => markup("div", html));
  hint.hidden = solution.hidden = true;
  const help = button("Hint", () => {
    const hinting = help.textContent === "Hint";
    if (hinting) hint.hidden = false;
    else solution.hidden = !solution.hidden;
    record(exercise, hinting ? "tried" : "shown");
    write(help, solution.hidden ? "Solution" : "Hide solution");
  });
  const check = element("button", { type: "submit" }, "Check");
  const form = element(
    "form",
    { "data-testid": "exercise", "data-entry": entryOf(exercise) },
    element("p", {}, element("b", {}, `${exercise.title}, no. ${exercise.seed}`)),
    markup("div", exercise.question),
    ...fields.flatMap(({ node, said }) => [node, said]),
    element("div", { class: "vl-row" }, check, help, button("Another one", another)),
    hint,
    solution,
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    const verdicts = fields.map(({ part, read, said }) => {
      const [verdict, why] = verdictOn(part, read());
      said.replaceChildren(element("b", {}, `${verdict} `), markup("span", why));
      return verdict;
    });
    if (verdicts.every((verdict) => verdict === "Right.")) {
      record(exercise, rankOf(exercise) < 0 ? "solved" : "helped");
      if (solution.hidden) write(help, "Solution");
    } else if (verdicts.includes("Not yet.")) record(exercise, "tried");
    changed();
  };
  return form;
}
