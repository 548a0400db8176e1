/** What the room said, among a step's words: the last two votes, one beside the other. */

import { isRight } from "../base/answers.js";
import { element, markup, svg, tableOf } from "../base/dom.js";
import { format, rounded } from "../base/format.js";
import { dots, sketches } from "./room_marks.js";
import { byPlace, tallyOf, total } from "./tallies.js";

/** @import { Round, Tally } from "./class_types" */
/** @import { Child, Question, Texts } from "../base/types" */

/** @typedef {{ name: string, tally: Tally }} Vote */

const [WIDE, HIGH, EDGE] = [400, 56, 22]; // a row of dots, in its own units
const OUTLYING = 0.05; // the share at each end that may lie off the axis, if it is far away

/**
 * @param {Question} question
 * @param {Round[]} rounds one or two
 * @param {boolean} settled whether the answer has been given
 * @param {Texts} names the step's words for its controls
 * @returns {Child}
 */
export function charts(question, rounds, settled, names) {
  const several = rounds.length > 1;
  const votes = rounds.map((round, i) => ({
    name: several ? ["before", "after"][i] : "",
    tally: tallyOf(round),
  }));
  const { kind, poll, targets } = question;
  const marked = settled && !poll;
  if (kind === "choice") return bars(question, votes, marked);
  if (kind === "sketch") {
    const byHand = rounds.every(({ answers }) => !Object.keys(answers).length);
    const shapes = rounds.map((round, i) => ({ ...votes[i], tally: byPlace(round, round.hands) }));
    return byHand ? bars(question, shapes, marked) : several && sketchPair(question, votes);
  }
  const drawn = (kind !== "mark" || several) && targets.length < 2;
  const axis = drawn && numberLine(votes, marked ? targets[0].value : null);
  if (kind === "goal") return [axis, best(question, votes[votes.length - 1].tally, names)];
  if (!marked) return axis;
  const right = votes.map(({ name, tally }) => {
    const near = total(tally.filter(([answer]) => isRight(question, answer)));
    return `${near} of ${total(tally)} ${name}`.trim();
  });
  const lead = kind === "mark" ? "Near the answer" : "Right";
  return [axis, element("p", `${lead}: ${right.join(", ")}.`)];
}

/**
 * @param {Question} question
 * @param {Vote[]} votes
 * @param {boolean} marked
 */
function bars({ options }, votes, marked) {
  const counts = votes.map(({ tally }) =>
    options.map((_, i) => total(tally.filter(([answer]) => answer === i))),
  );
  const most = Math.max(1, ...counts.flat());
  /** @param {number} count */
  const bar = (count) => element("span", { style: `--vl-share: ${count / most}` });
  const rows = options.map(({ html }, i) => [
    markup("span", html),
    ...counts.map((vote) => [bar(vote[i]), format(vote[i], "i")]),
  ]);
  const heads = votes.length > 1 ? ["", ...votes.map(({ name }) => name)] : [];
  const table = tableOf({ class: "vl-bars" }, heads, rows);
  for (const [i, { right }] of options.entries())
    table.tBodies[0].rows[i].classList.toggle("vl-right", marked && right);
  return table;
}

/**
 * @param {Question} question
 * @param {Vote[]} votes
 */
function sketchPair({ span }, votes) {
  const peaks = votes.flatMap(({ tally }) => tally.map(([sketch]) => Math.max(...[sketch].flat())));
  const top = quantile(peaks, 1 - OUTLYING) || 1;
  const x = (/** @type {number} */ at) => (WIDE * (at - span[0])) / (span[1] - span[0]);
  const y = (/** @type {number} */ height) => 3 * HIGH * (1 - Math.min(1, (0.95 * height) / top));
  const figures = votes.map(({ name, tally }) => {
    const about = { viewBox: `0 0 ${WIDE} ${3 * HIGH}`, "aria-hidden": "true" };
    const drawing = svg("svg", about, sketches(tally, span, x, y));
    return element("figure", drawing, element("figcaption", name));
  });
  return element("div", { class: "vl-pair" }, ...figures);
}

/**
 * A row of dots for each vote, over one axis.
 * @param {Vote[]} votes
 * @param {number | null} aim the right value, once it may be seen
 */
function numberLine(votes, aim) {
  const values = votes.flatMap(({ tally }) => tally.flatMap(([x, n]) => Array(n).fill(Number(x))));
  const ticks = ticksFor(values, aim);
  const [low, high] = [ticks[0], ticks[ticks.length - 1]];
  const x = (/** @type {number} */ at) => EDGE + ((WIDE - 2 * EDGE) * (at - low)) / (high - low);
  const depth = votes.length > 1 ? HIGH : 1.6 * HIGH;
  /** @type {(words: string, x: number, y: number, anchor: string) => SVGElement} */
  const text = (words, x, y, anchor) => svg("text", { x, y, "text-anchor": anchor }, words);
  const rows = votes.flatMap(({ name, tally }, i) => {
    const base = (i + 1) * depth;
    const on = tally.filter(([at]) => Number(at) >= low && Number(at) <= high);
    const below = total(tally.filter(([at]) => Number(at) < low));
    const above = total(tally) - total(on) - below;
    return [
      svg("path", { class: "vl-axis", d: `M0 ${base}H${WIDE}` }),
      dots(on, x, { size: 12, depth: depth - 4 }, (along, out) => [along, base - out]),
      text(name, 0, base - depth + 16, "start"),
      text(below ? `← ${below}` : "", 0, base - 18, "start"),
      text(above ? `${above} →` : "", WIDE, base - 18, "end"),
    ];
  });
  const foot = votes.length * depth;
  const truth = aim === null ? [] : [svg("path", { class: "vl-aim", d: `M${x(aim)} 0V${foot}` })];
  const middles = votes.map(({ name, tally }) => {
    const all = tally.flatMap(([at, count]) => Array(count).fill(Number(at)));
    return `${name} the middle answer is ${rounded(quantile(all, 0.5))}`.trim();
  });
  const about = { viewBox: `0 0 ${WIDE} ${foot + 20}`, role: "img", class: "vl-number-line" };
  const numbers = ticks.map((tick) => text(format(tick, "g"), x(tick), foot + 17, "middle"));
  return svg("svg", { ...about, "aria-label": middles.join("; ") }, ...truth, ...rows, ...numbers);
}

/**
 * Round numbers that span the answers. A few wild ones would flatten the rest, and are left off.
 * @param {number[]} values
 * @param {number | null} aim
 */
function ticksFor(values, aim) {
  const [from, to] = [quantile(values, OUTLYING), quantile(values, 1 - OUTLYING)];
  const reach = to - from || Math.abs(to) / 5 || 1;
  const held = [...values.filter((x) => x >= from - reach && x <= to + reach), aim ?? from];
  const [least, most] = [Math.min(...held), Math.max(...held)];
  const pad = most - least > 1e-6 * Math.abs(most) ? 0 : Math.abs(most) / 5 || 1;
  const rough = (most - least + 2 * pad) / 4;
  const unit = 10 ** Math.floor(Math.log10(Math.max(rough, 1e-300)));
  const step = unit * ([1, 2, 5].find((times) => times * unit >= rough) ?? 10);
  const [first, last] = [Math.floor((least - pad) / step), Math.ceil((most + pad) / step)];
  const count = Math.max(2, last - first + 1);
  return Array.from({ length: count }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

/** @type {(values: number[], share: number) => number} */
const quantile = (values, share) =>
  [...values].sort((a, b) => a - b)[Math.round(share * (values.length - 1))];

/**
 * The answer nearest to a goal, and how many have reached it.
 * @param {Question} question
 * @param {Tally} tally
 * @param {Texts} names
 */
function best(question, tally, names) {
  const { targets } = question;
  const tried = tally.map(([answer]) => [answer].flat());
  /** @param {number[]} values */
  const gap = (values) =>
    Math.max(...targets.map(({ value, within }, i) => Math.abs(values[i] - value) / (within || 1)));
  const nearest = tried.reduce((a, b) => (gap(b) < gap(a) ? b : a));
  const parts = targets.map(({ name }, i) => {
    const known = name.includes(".") && !names[name] ? "" : `${names[name] || name}: `;
    return (targets.length > 1 ? known : "") + rounded(nearest[i]);
  });
  const reached = total(tally.filter(([answer]) => isRight(question, answer)));
  const words = ` ${reached} ${reached === 1 ? "has" : "have"} reached the goal.`;
  return element("p", "Best so far: ", element("b", parts.join(", ")), ".", words);
}
