/** Shows where the reader is in the course: ticks on finished lessons, or the link that goes on. */

import { element } from "../../../player/base/dom.js";
import { onChange } from "../../../player/base/store.js";
import { bookmarkIn, hasSeen } from "../../../player/walk/place.js";
import { goTo } from "./shared.js";

/**
 * @import { Outline } from "../../../player/walk/place.js"
 * @typedef {{ last: Record<string, string> } | { course: Outline[] }} Order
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
  return element("style", rules.join("\n"));
}

/**
 * Start or Continue, and where it leads.
 * @param {Outline[]} course
 */
function onward(course) {
  const { path, query, label, where } = bookmarkIn(course);
  const link = element("a", { href: path + query }, `${label} →`);
  link.onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    goTo(link.href);
  };
  return [link, element("span", where)];
}
