/** Joins the player's sheet of marks to Streamlit. */

import { isDark, runtime, textIn } from "./shared.js";

/** @type {WeakMap<HTMLElement, { text: string, node: HTMLElement }>} */
const shown = new WeakMap();

/** @param {{ data: Uint8Array, parentElement: HTMLElement }} component */
export default async function render({ data, parentElement }) {
  const { showMarks } = await runtime();
  const text = textIn(data);
  let sheet = shown.get(parentElement);
  // The same marks stay as they are, with the verdicts on any code that she has run.
  if (sheet?.text !== text) {
    sheet?.node.remove();
    sheet = { text, node: showMarks(JSON.parse(text)) };
    shown.set(parentElement, sheet);
    parentElement.append(sheet.node);
  }
  sheet.node.classList.toggle("vl-dark", isDark(parentElement));
}
