/** The ways to give an answer. Each keeps it as text, so that any draft is stored alike. */

import { AS_TYPED, element, fill } from "../base/dom.js";
import { LONGEST_ANSWER } from "../base/typed_answer.js";

/** @typedef {{ node: HTMLElement, read(): string, fill(text: string): void }} Field */

let groups = 0;

/** @type {(about: { label: string }) => Field} */
export function textField({ label }) {
  // One character more, so that a longer text is refused, and not cut short.
  const box = element("input", { ...AS_TYPED, maxlength: LONGEST_ANSWER + 1 });
  return {
    node: element("label", { class: "vl-typed" }, label, box),
    read: () => box.value,
    fill(text) {
      if (box.value !== text) box.value = text;
    },
  };
}

/** @type {(about: { label: string, options: (Node | string)[] }) => Field} */
export function choiceField({ label, options }) {
  const name = `vl-choice-${groups++}`;
  const texts = options.map((each) => (typeof each === "string" ? each : (each.textContent ?? "")));
  const boxes = options.map(() => element("input", { type: "radio", name }));
  const rows = boxes.map((box, i) => element("label", box, options[i]));
  return {
    node: element("fieldset", element("legend", label), ...rows),
    read: () => texts[boxes.findIndex((box) => box.checked)] ?? "",
    fill(text) {
      const chosen = texts.includes(text) ? String(texts.indexOf(text)) : text; // 0.1 kept its index
      for (const [i, box] of boxes.entries()) box.checked = String(i) === chosen;
    },
  };
}
