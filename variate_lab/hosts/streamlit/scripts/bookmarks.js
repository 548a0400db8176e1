/** Shows where the reader is in the course: ticks on finished lessons, or the link that goes on. */

import { onChange } from "../../../player/base/store.js";
import { hasSeen, recentPaths, savedPlace } from "../../../player/walk/place.js";

/**
 * @typedef {{ path: string, title: string, steps: { name: string, title: string }[] }} Lesson
 * @typedef {{ last: Record<string, string> } | { course: Lesson[] }} Order
 */

/** @param {{ data: Order, parentElement: HTMLElement }} component */
export default function render({ data, parentElement }) {
  const node = parentElement.querySelector(".vl-bookmarks") ?? document.createElement("div");
  node.className = "vl-bookmarks";
  parentElement.append(node);
  const update = () => {
    const parts = "last" in data ? [ticks(data.last)] : onward(data.course);
    // New styles would have the whole page laid out again at every step.
    const same = parts.every((part, i) => part.isEqualNode(node.children[i] ?? null));
    if (!same) node.replaceChildren(...parts);
  };
  update();
  const listening = new AbortController();
  onChange(update, listening.signal);
  return () => listening.abort();
}

/**
 * A style sheet, since Streamlit may build its links anew at any time. `frame.css` draws the tick.
 * @param {Record<string, string>} last each lesson's last step
 */
function ticks(last) {
  const finished = Object.keys(last).filter((path) => hasSeen(path, last[path]));
  const rules = finished.map((path) => `a[href^="${path}?"] { --vl-tick: block; }`);
  return Object.assign(document.createElement("style"), { textContent: rules.join("\n") });
}

/**
 * The link to the lesson last read or, after a restored file, to the furthest; and where it leads.
 * @param {Lesson[]} course
 */
function onward(course) {
  const begun = course.filter(({ path, steps }) => steps.some(({ name }) => hasSeen(path, name)));
  const recent = recentPaths().flatMap((path) => begun.filter((lesson) => lesson.path === path));
  const { path, title, steps } = recent[0] ?? begun.at(-1) ?? course[0];
  const { step, beat } = savedPlace(() => path).read(steps);
  const at = steps.findIndex(({ name }) => name === step);
  const link = Object.assign(document.createElement("a"), {
    href: `${path}?step=${step ?? 1}${beat ? `&beat=${beat}` : ""}`,
    textContent: step ? "Continue →" : "Start →",
    onclick: openInPlace,
  });
  const where = step ? `${title}, step ${at + 1} of ${steps.length}` : `Lesson 1: ${title}`;
  return [link, Object.assign(document.createElement("span"), { textContent: where })];
}

/**
 * Streamlit follows the history, which spares a reload.
 * @this {HTMLAnchorElement}
 * @param {MouseEvent} event
 */
function openInPlace(event) {
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  history.pushState({}, "", this.href);
  dispatchEvent(new PopStateEvent("popstate"));
}
