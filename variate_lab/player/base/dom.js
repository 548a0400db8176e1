/** Making elements. Children are nodes or plain text: only `markup` reads text as HTML. */

import { showImages } from "./image_source.js";

/** @import { Attributes, Child } from "./types" */

/** The way in which each arrow key moves a value. @type {Record<string, number>} */
export const ARROWS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };
/** For a box whose text the browser must leave alone. */
export const AS_TYPED = { autocomplete: "off", autocapitalize: "off", spellcheck: false };

/** @type {(child: Child) => (Node | string)[]} */
const nodesIn = (child) => (Array.isArray(child) ? child.flatMap(nodesIn) : child ? [child] : []);

/** @type {(node: Element, attributes: Attributes) => void} */
export function setAttributes(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === null) node.removeAttribute(name);
    else node.setAttribute(name, String(value));
  }
}

/** @type {(parent: Element, ...children: Child[]) => void} */
export const fill = (parent, ...children) => parent.replaceChildren(...nodesIn(children));

/** @type {<Made extends Element>(made: Made, parts: (Attributes | Child)[]) => Made} */
function furnished(made, parts) {
  const attributes = parts[0]?.constructor === Object ? parts.shift() : {};
  setAttributes(made, /** @type {Attributes} */ (attributes));
  fill(made, /** @type {Child[]} */ (parts));
  return made;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {[(Attributes | Child)?, ...Child[]]} parts its attributes, if it has any, and its children
 */
export const element = (tag, ...parts) => furnished(document.createElement(tag), parts);

/** @type {(tag: string, ...parts: [(Attributes | Child)?, ...Child[]]) => SVGElement} */
export const svg = (tag, ...parts) =>
  furnished(document.createElementNS("http://www.w3.org/2000/svg", tag), parts);

/** @type {(...children: Child[]) => HTMLElement} */
export const inRow = (...children) => element("div", { class: "vl-row" }, children);

/**
 * @param {keyof HTMLElementTagNameMap} tag
 * @param {string} html from `markup.py`, which lets none of its author's own through
 * @param {string} [className]
 */
export function markup(tag, html, className = "") {
  const made = Object.assign(document.createElement(tag), { innerHTML: html, className });
  showImages(made);
  return made;
}

/** @param {string} html as for `markup` */
export const plainText = (html) => markup("span", html).textContent?.trim() ?? "";

/** @type {(label: Child, act: () => void, attributes?: Attributes) => HTMLButtonElement} */
export const button = (label, act, attributes) =>
  Object.assign(element("button", { type: "button", ...attributes }, label), { onclick: act });

/**
 * A table whose rows are each headed by their first cell.
 * @type {(attributes: Attributes, heads: Child[], rows: Child[][]) => HTMLTableElement}
 */
export function tableOf(attributes, heads, rows) {
  const top = heads.map((head) => (head ? element("th", { scope: "col" }, head) : element("td")));
  const lines = rows.map(([first, ...rest]) => {
    const cells = rest.map((cell) => element("td", cell));
    return element("tr", element("th", { scope: "row" }, first), cells);
  });
  const head = heads.length && element("thead", element("tr", top));
  return element("table", attributes, head, element("tbody", lines));
}

/**
 * A hidden file input, for a button to click.
 * @type {(take: (files: File[]) => Promise<unknown>, attributes?: Attributes) => HTMLInputElement}
 */
export function filePicker(take, attributes) {
  const picker = element("input", { type: "file", hidden: "", ...attributes });
  picker.onchange = async () => {
    if (picker.files?.length) await take([...picker.files]);
    picker.value = ""; // so that the same file can be chosen again
  };
  return picker;
}

/** @type {(node: HTMLElement, start: PointerEvent, follow: (event: PointerEvent) => void) => void} */
export function followDrag(node, start, follow) {
  start.preventDefault();
  node.setPointerCapture(start.pointerId);
  node.onpointermove = follow;
  node.onpointerup = node.onpointercancel = () => {
    node.onpointermove = null;
  };
}

/** @type {(event: Event, selector: string) => HTMLElement | null} */
export const closestTo = ({ target }, selector) =>
  target instanceof Element ? target.closest(selector) : null;

/**
 * Write text only if it differs, and into the same text node: a new node makes the browser
 * check the page's `:has()` styles again, which can take longer than drawing the frame.
 * @param {Node} node
 * @param {string} text
 */
export function write(node, text) {
  if (node.textContent === text) return;
  if (node.firstChild instanceof Text && text) node.firstChild.data = text;
  else node.textContent = text;
}

/**
 * Give a parent these children in order, without moving any that are in place: a moved element
 * loses the focus and the pointer.
 * @param {Element} parent
 * @param {Child[]} wanted
 */
export function arrange(parent, ...wanted) {
  const children = /** @type {Element[]} */ (nodesIn(wanted));
  for (const child of [...parent.children]) if (!children.includes(child)) child.remove();
  children.forEach((child, i) => {
    if (parent.children[i] !== child) parent.insertBefore(child, parent.children[i] ?? null);
  });
}

export const stillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

/** @param {(dark: boolean) => void} set called now, and whenever the system's theme changes */
export function followTheme(set) {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  dark.addEventListener("change", () => set(dark.matches));
  set(dark.matches);
}
