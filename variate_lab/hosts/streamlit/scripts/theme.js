/** Streamlit's theme, which it tells only to a component's own element. */

/** @param {HTMLElement} parent */
export function isDark(parent) {
  const paper = getComputedStyle(parent).getPropertyValue("--st-background-color").trim();
  return Number.parseInt(paper.slice(1, 3), 16) < 128;
}
