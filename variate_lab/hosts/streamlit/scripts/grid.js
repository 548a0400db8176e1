/**
 * The visitor's table, as `lessons/workbench/grid.py` marks it. Its buttons edit the
 * stage's settings.
 */

/** @import { Player } from "../../../player/shell/player.js" */
/** @import { Texts } from "../../../player/base/types" */

/**
 * @typedef {{ label: string, name: string, edits: Texts, on: boolean | null }} Action
 * @typedef {{ text: string, mark: string, actions: Action[] }} Cell
 * @typedef {{ choices: Record<string, Action[]>, cells: Cell[][], more: string }} Marked
 * @typedef {object} Data
 * @property {Marked | null} grid
 * @property {Texts} along edits that go with every action
 */

/** @type {WeakMap<HTMLElement, string>} */
const drawn = new WeakMap();

/** @param {{ data: Uint8Array, parentElement: HTMLElement }} component */
export default function render({ data, parentElement }) {
  /** @type {Data} */
  const { grid, along } = JSON.parse(new TextDecoder().decode(data));
  const shape = JSON.stringify([grid, along]);
  if (drawn.get(parentElement) === shape) return;
  drawn.set(parentElement, shape);
  const old = parentElement.querySelector(".vl-cells");
  const [left, top] = [old?.scrollLeft ?? 0, old?.scrollTop ?? 0];
  const focused = parentElement.querySelector(":focus")?.getAttribute("data-place");
  parentElement.replaceChildren(...(grid ? [draw(grid, along)] : []));
  parentElement.querySelector(".vl-cells")?.scrollTo(left, top);
  const again = focused && parentElement.querySelector(`[data-place="${focused}"]`);
  if (again instanceof HTMLElement) again.focus({ preventScroll: true });
}

/** @returns {Player | undefined} */
function player() {
  return /** @type {any} */ (document.querySelector("[data-testid=stage]"))?.player;
}

/**
 * @param {string} tag
 * @param {Texts} attributes
 * @param {...(Node | string)} children
 */
function node(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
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
      const about = { type: "button", "aria-label": name, "data-place": `${place}-${i}` };
      const button = node("button", { ...about, "data-does": label }, label);
      if (on !== null) button.setAttribute("aria-pressed", String(on));
      button.addEventListener("click", () => player()?.queue.ask({ ...along, ...edits }));
      return button;
    });
  const groups = Object.entries(choices).map(([label, actions], i) =>
    node("div", { role: "group", "aria-label": label }, label, ...buttons(actions, `${i}`)),
  );
  const rows = cells.map((row, i) => {
    const parts = row.map(({ text, mark, actions }, j) => {
      if (i && j) return node("td", { "data-mark": mark }, text);
      const words = node("span", {}, text);
      const head = node("div", {}, words, ...buttons(actions, `${i}-${j}`));
      return node("th", { scope: i ? "row" : "col" }, head);
    });
    return node("tr", {}, ...parts);
  });
  const key = Object.entries({
    header: "header",
    values: "values",
    weights: "weights",
    out: "left out",
  }).map(([mark, words]) => node("span", { "data-mark": mark }, words));
  const table = node("table", { "aria-label": "Your table, as it was read" }, ...rows);
  return node(
    "div",
    { class: "vl-grid", "data-testid": "grid" },
    node("div", { class: "vl-ways" }, ...groups),
    node("div", { class: "vl-cells" }, table),
    node("p", {}, ...key, more),
  );
}
