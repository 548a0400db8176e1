/**
 * The visitor's table, as `lessons/workbench/grid.py` marks it. Its buttons edit the
 * stage's settings.
 */

import { button, element, fill } from "../../../player/base/dom.js";
import { stagePlayer, textIn } from "./shared.js";

/** @import { Texts } from "../../../player/base/types" */

/**
 * @typedef {{ label: string, name: string, edits: Texts, on: boolean | null }} Action
 * @typedef {{ text: string, mark: string, actions: Action[] }} Cell
 * @typedef {{ choices: Record<string, Action[]>, cells: Cell[][], more: string }} Marked
 * @typedef {object} Data
 * @property {Marked | null} grid
 * @property {Texts} along edits that go with every action
 */

const MARKS = { header: "header", values: "values", weights: "weights", out: "left out" };

/** @type {WeakMap<HTMLElement, string>} */
const drawn = new WeakMap();

/** @param {{ data: Uint8Array, parentElement: HTMLElement }} component */
export default function render({ data, parentElement }) {
  /** @type {Data} */
  const { grid, along } = JSON.parse(textIn(data));
  const shape = JSON.stringify([grid, along]);
  if (drawn.get(parentElement) === shape) return;
  drawn.set(parentElement, shape);
  const old = parentElement.querySelector(".vl-cells");
  const [left, top] = [old?.scrollLeft ?? 0, old?.scrollTop ?? 0];
  const focused = parentElement.querySelector(":focus")?.getAttribute("data-place");
  fill(parentElement, grid && draw(grid, along));
  parentElement.querySelector(".vl-cells")?.scrollTo(left, top);
  const again = focused && parentElement.querySelector(`[data-place="${focused}"]`);
  if (again instanceof HTMLElement) again.focus({ preventScroll: true });
}

/**
 * @param {Marked} grid
 * @param {Texts} along
 */
function draw({ choices, cells, more }, along) {
  /**
   * @param {Action[]} actions
   * @param {string} place
   */
  const buttons = (actions, place) =>
    actions.map(({ label, name, edits, on }, i) => {
      const about = { "aria-label": name, "aria-pressed": on, "data-place": `${place}-${i}` };
      const ask = () => stagePlayer()?.queue.ask({ ...along, ...edits });
      return button(label, ask, { ...about, "data-does": label });
    });
  const groups = Object.entries(choices).map(([label, actions], i) =>
    element("div", { role: "group", "aria-label": label }, label, ...buttons(actions, `${i}`)),
  );
  const rows = cells.map((row, i) => {
    const parts = row.map(({ text, mark, actions }, j) => {
      if (i && j) return element("td", { "data-mark": mark }, text);
      const words = element("span", text);
      const head = element("div", words, ...buttons(actions, `${i}-${j}`));
      return element("th", { scope: i ? "row" : "col" }, head);
    });
    return element("tr", ...parts);
  });
  const key = Object.entries(MARKS).map(([mark, words]) =>
    element("span", { "data-mark": mark }, words),
  );
  const table = element("table", { "aria-label": "Your table, as it was read" }, ...rows);
  return element(
    "div",
    { class: "vl-grid", "data-testid": "grid" },
    element("div", { class: "vl-ways" }, ...groups),
    element("div", { class: "vl-cells" }, table),
    element("p", ...key, more),
  );
}
