/** What makes a step's words live: terms that point at the picture or explain, and numbers. */

import { closestTo, element } from "../base/dom.js";
import { Template } from "../base/template.js";

/** @import { Row, Texts } from "../base/types" */

/** @type {WeakMap<Element, Template>} */
const templates = new WeakMap();

/**
 * @param {HTMLElement} words
 * @param {Row} scope the film's constants, and the last draw that has landed
 */
export function fillNumbers(words, scope) {
  for (const slot of words.querySelectorAll("[data-live]")) {
    if (!(slot instanceof HTMLElement)) continue;
    const source = slot.dataset.live ?? "";
    const noneYet = !scope.k && /\|i\b/.test(source) ? { [source.slice(1).split("|")[0]]: 0 } : {};
    if (!templates.has(slot)) templates.set(slot, new Template(slot));
    templates.get(slot)?.fill(source, { ...noneYet, ...scope });
  }
}

/**
 * Give each term its mark's colour.
 * @param {HTMLElement} words
 * @param {Texts} colours
 */
export function colourTerms(words, colours) {
  for (const term of words.querySelectorAll("[data-part]")) {
    const colour = colours[term.getAttribute("data-part") ?? ""] ?? "ink";
    if (term instanceof HTMLElement) term.style.color = `var(--vl-${colour})`;
  }
}

/**
 * Light a term's part while it is pointed at, focused or tapped, and give a meaning when asked.
 * @param {HTMLElement} words
 * @param {(part: string) => void} light with "" for none
 */
export function listenToTerms(words, light) {
  const note = element("span", { class: "vl-meaning", role: "status" });
  /** @param {Event} event */
  const point = (event) => light(closestTo(event, "[data-part]")?.dataset.part ?? "");
  /** @param {Event} event */
  const explain = (event) => {
    const term = closestTo(event, "[data-meaning]");
    const again = note.previousElementSibling === term;
    note.remove();
    if (!term || again) return;
    term.after(note);
    note.textContent = term.dataset.meaning ?? "";
  };
  for (const type of ["pointerover", "focusin", "click"]) words.addEventListener(type, point);
  words.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && light(""));
  words.addEventListener("focusout", () => {
    light("");
    note.remove();
  });
  words.addEventListener("click", explain);
  words.addEventListener("keydown", (event) => {
    if (event.key === "Escape") note.remove();
    if ((event.key !== "Enter" && event.key !== " ") || !closestTo(event, "[data-meaning]")) return;
    event.preventDefault();
    event.stopPropagation();
    explain(event);
  });
}
