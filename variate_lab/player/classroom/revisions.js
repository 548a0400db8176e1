/** Telling which question is which, and which option, after a lecture is edited during a class. */

/** @import { Asked, Choice } from "./class_types" */

const ALIKE = 0.5; // the share of their words that two wordings of one thing have in common

/**
 * The steps of a lecture, each with the `about` and the options' ids that it had before. Those
 * that have gone follow them, so that one which is put back gets its votes back.
 * @param {Asked[]} before
 * @param {Asked[]} after
 * @returns {Asked[]}
 */
export function revised(before, after) {
  const key = (/** @type {Asked} */ each) =>
    JSON.stringify([each.title, each.text, each.picture, formOf(each), labelsOf(each)]);
  const earlier = align(before, after, key, likeness);
  const present = after.map((each, i) => {
    const old = earlier[i];
    return old ? { ...each, about: old.about, options: revisedOptions(old, each) } : each;
  });
  return [...present, ...goneFrom(before, earlier)];
}

/**
 * An option keeps its id if it is moved or reworded, and keeps it when it is removed.
 * @param {Asked} before
 * @param {Asked} after
 * @returns {Choice[]}
 */
function revisedOptions({ options: before }, { options: after }) {
  const earlier = align(
    before,
    after,
    ({ label }) => label,
    (a, b, inPlace) => {
      const shared = overlap(a.label, b.label);
      return a.label === b.label ? 3 : inPlace ? 1 + shared : 0;
    },
  );
  let next = before.length; // ids count from 0, and none is ever dropped
  const present = after.map((each, i) => ({ ...each, id: earlier[i]?.id ?? next++ }));
  return [...present, ...goneFrom(before, earlier)];
}

/**
 * How surely two steps are one, or 0 if they aren't. If a question and its answer have both
 * changed, it is another question.
 * @param {Asked} a
 * @param {Asked} b
 * @param {boolean} inPlace
 */
function likeness(a, b, inPlace) {
  if (formOf(a) !== formOf(b)) return 0;
  const titled = a.title === b.title;
  const pictured = (a.picture ?? b.picture) === b.picture;
  const options = labelsOf(a).filter((label) => labelsOf(b).includes(label)).length;
  if (titled && pictured && a.text === b.text) return 4 + options / (b.options.length || 1);
  const shared = overlap(a.words || a.title, b.words || b.title);
  const signs = Number(titled) + Number(inPlace) + Number(shared >= ALIKE);
  const retitled = pictured && a.text && a.text === b.text;
  if (!(retitled || (signs >= 2 && (pictured || inPlace)))) return 0;
  if (b.options.length && !options) return 0;
  const ticks = options && signs === 3 && pictured; // she has mended both its words and its tick
  const kept = answerOf(a, a.options) === answerOf(b, revisedOptions(a, b));
  return kept || ticks ? signs + shared / 2 : 0;
}

/**
 * For each item, the earlier one that it is. Those that haven't changed are paired first, and then
 * the most alike. An item is in place if its neighbour has been paired with the other's neighbour.
 * @template {{ gone?: boolean }} Item
 * @param {Item[]} before
 * @param {Item[]} after
 * @param {(item: Item) => string} keyOf
 * @param {(a: Item, b: Item, inPlace: boolean) => number} score
 * @returns {(Item | undefined)[]}
 */
function align(before, after, keyOf, score) {
  const [old, keys] = [before.map(keyOf), after.map(keyOf)];
  /** @type {(list: string[], key: string) => boolean} */
  const once = (list, key) => list.indexOf(key) === list.lastIndexOf(key);
  const from = keys.map((key) => (once(old, key) && once(keys, key) ? old.indexOf(key) : -1));
  const placed = before.filter(({ gone }) => !gone).length;
  /** @type {(i: number, j: number) => number} */
  const neighbours = (i, j) =>
    i >= placed
      ? 0
      : Number(i && j ? from[j - 1] === i - 1 : i === j) +
        Number(j + 1 < after.length ? from[j + 1] === i + 1 : i + 1 === placed);
  for (;;) {
    let best = { i: -1, j: -1, worth: 0 };
    const free = [...before.keys()].filter((i) => !from.includes(i));
    for (const j of [...after.keys()].filter((j) => from[j] < 0)) {
      for (const i of free) {
        const near = neighbours(i, j);
        const alike = score(before[i], after[j], near > 0);
        if (alike && alike + near / 100 > best.worth) best = { i, j, worth: alike + near / 100 };
      }
    }
    if (!best.worth) return from.map((i) => before[i]);
    from[best.j] = best.i;
  }
}

/** @type {<Item>(before: Item[], kept: (Item | undefined)[]) => Item[]} */
const goneFrom = (before, kept) =>
  before.filter((each) => !kept.includes(each)).map((each) => ({ ...each, gone: true }));

/** @type {(asked: Asked) => string[]} */
const labelsOf = ({ options }) => options.filter(({ gone }) => !gone).map(({ label }) => label);

/** @type {(asked: Asked) => string} what an answer to it is: a sketch across some span, say */
const formOf = ({ question: q, sample }) =>
  String(q ? [q.kind, q.panel, q.axis, q.span, q.targets.map(({ name }) => name)] : (sample ?? ""));

/** @type {(asked: Asked, options: Choice[]) => string} */
const answerOf = ({ question }, options) =>
  String([
    question?.options.flatMap(({ right }, i) => (right ? [options[i].id] : [])).sort(),
    question?.targets.map(({ value }) => value),
  ]);

/**
 * The share of their words and signs that two texts have in common.
 * @param {string} a
 * @param {string} b
 */
function overlap(a, b) {
  const [first, second] = [a, b].map(
    (text) => new Set(text.toLowerCase().match(/[\p{L}\d]+|\S/gu)),
  );
  const common = [...first].filter((word) => second.has(word)).length;
  return (2 * common) / (first.size + second.size || 1);
}
