/** The two ways to choose what the card shows: a lesson's kinds, and a mixed set. */

import { button, closestTo, element, write } from "../base/dom.js";
import { onChange, onCleared, store } from "../base/store.js";
import { keepOpen, openAt } from "./attempts.js";
import { ExerciseCard } from "./exercise_card.js";
import { entryOf, isSolved, nextOpen, solvedOf } from "./progress.js";

/** @import { Exercise, Kind, MixedSet, PracticeHost } from "./practice_types" */

const MOST_REPEATS = 20; // exercises that "Another one" passes over, since they ask the very same

/** @param {string} className */
function tabRow(className) {
  const node = element("div", { class: `vl-row ${className}` });
  /**
   * @param {{ label: string, done: boolean }[]} tabs
   * @param {number} current
   * @param {(i: number) => void} choose
   */
  function show(tabs, current, choose) {
    if (node.children.length !== tabs.length) {
      node.replaceChildren(...tabs.map((_, i) => button("", () => choose(i))));
    }
    tabs.forEach(({ label, done }, i) => {
      write(node.children[i], done ? `${label} ✓` : label);
      node.children[i].setAttribute("aria-pressed", String(i === current));
    });
  }
  return { node, show };
}

/** @param {Exercise} exercise */
const asks = ({ question, parts }) => question + parts.map(({ label }) => label);

/**
 * @param {{ lesson: string, kinds: Kind[] }} about
 * @param {PracticeHost} host
 */
export function lessonExercises({ lesson, kinds }, host) {
  const tabs = tabRow("vl-kinds");
  const tally = element("span");
  const link = element("a", "Link to this exercise");
  let [at, seed] = [0, 0];
  const begin = (/** @type {Exercise} */ shown) => keepOpen(`seed/${shown.kind}`, shown.seed);
  const card = new ExerciseCard(host, { goOn, begin });
  write(card.onward, "Another one");

  /** Until she works on one of a kind, the card opens at the first that is still open. */
  function open(i = (openAt(`kind/${lesson}`) ?? 0) % kinds.length) {
    const { name, title, edition, seeds = Number.POSITIVE_INFINITY } = kinds[i];
    const held = openAt(`seed/${name}`);
    [at, seed] = [i, held && held <= seeds ? held : nextOpen(kinds[i])];
    card.show(name, seed, `${title}, no. ${seed}`);
    link.href = `practice?seed=${seed}&n=1&edition=${edition}&only=${name}`;
    refresh();
  }

  async function goOn() {
    const [from, kind, shown] = [at, kinds[at], card.exercise];
    let next = nextOpen(kind, seed);
    for (let i = 0; i < MOST_REPEATS; i++) {
      const coming = await card.fetch(kind.name, next);
      if (!shown || !coming || asks(coming) !== asks(shown)) break;
      next = nextOpen(kind, next);
    }
    keepOpen(`seed/${kind.name}`, next);
    if (at === from) open(at);
  }

  function refresh() {
    const { all, done } = solvedOf(kinds.map(({ name }) => name));
    const labels = kinds.map(({ name, title }) => ({ label: title, done: done.has(name) }));
    tabs.show(labels, at, (i) => {
      keepOpen(`kind/${lesson}`, i);
      open(i);
    });
    write(tally, `Solved: ${all}. Kinds done: ${done.size} of ${kinds.length}. `);
  }

  open();
  onChange(refresh, host.signal);
  onCleared(() => open(), host.signal);
  const links = host.judge
    ? [link, " · ", element("a", { href: "practice?resume=1" }, "Mixed practice and your progress")]
    : [element("a", { href: "index.html#your-progress" }, "Your progress")];
  return { nodes: [tabs.node, card.node, element("p", { class: "vl-small" }, tally, ...links)] };
}

/**
 * @param {MixedSet} first
 * @param {PracticeHost} host
 */
export function mixedSet(first, host) {
  const tabs = tabRow("vl-numbers");
  const [tally, source] = [element("span"), element("a")];
  let [set, at] = [first, 0];
  const begin = () => set.items.length > 1 && keepOpen(`set/${set.query}`, at);
  const goOn = () =>
    set.items.length > 1 ? move((at + 1) % set.items.length) : host.openSet?.(set.next);
  const card = new ExerciseCard(host, { goOn, begin });
  const done = () => set.items.map(({ kind, seed }) => isSolved(entryOf(kind, seed)));

  function open(i = openAt(`set/${set.query}`) ?? Math.max(0, done().indexOf(false))) {
    const { length } = set.items;
    at = i % length;
    const { kind, seed, lesson } = set.items[at];
    card.show(kind, seed, `Exercise ${at + 1} of ${length}`);
    write(card.onward, length > 1 ? "Next" : "Another one");
    write(source, lesson);
    source.href = kind.split(".")[0];
    refresh();
  }

  /** @param {number} i */
  function move(i) {
    open(i);
    begin();
  }

  function refresh() {
    const ticks = done();
    const labels = ticks.map((tick, i) => ({ label: String(i + 1), done: tick }));
    tabs.show(labels.length > 1 ? labels : [], at, move);
    const count = `Solved: ${ticks.filter(Boolean).length} of ${ticks.length}.`;
    write(tally, ticks.includes(false) ? count : "The whole set is solved.");
  }

  /** @param {MixedSet} given */
  function begun(given) {
    set = given;
    // Neither the default set nor a link to one exercise displaces the set that she is on.
    if (set.asked && set.items.length > 1) store.lastSet.write("", set.query);
    open();
  }

  begun(first);
  onChange(refresh, host.signal);
  onCleared(() => open(), host.signal);
  const footer = element("p", { class: "vl-small" }, tally, " This one is from ", source, ".");
  // A lesson opens beside the set, and not in its place.
  for (const node of [card.node, footer])
    node.onclick = (event) => closestTo(event, "a")?.setAttribute("target", "_blank");
  /** @param {MixedSet} given */
  const update = (given) =>
    (given.query === set.query && given.asked === set.asked) || begun(given);
  return { nodes: [tabs.node, card.node, footer], update };
}
