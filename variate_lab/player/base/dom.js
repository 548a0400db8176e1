/** Making elements. Children are nodes or plain text: only `markup` reads text as HTML. */

import { showImages } from "./image_source.js";

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} [attributes]
 * @param {(Node | string)[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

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

/**
 * @param {string} tag
 * @param {Record<string, string>} [attributes]
 * @param {Node[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * @param {string} label
 * @param {() => void} act
 * @param {Record<string, string>} [attributes]
 */
export function button(label, act, attributes = {}) {
  const made = element("button", { type: "button", ...attributes }, label);
  made.onclick = act;
  return made;
}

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
 * @param {Element[]} children
 */
export function arrange(parent, children) {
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
