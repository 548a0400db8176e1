/**
 * Shows a part of the reading. Streamlit's own `st.html` would strip its MathML.
 *
 * @param {{ data: string, parentElement: HTMLElement }} component HTML from `markup.py`
 */
export default function render({ data, parentElement }) {
  if (parentElement.querySelector(".vl-reading")) return; // a part never changes: its key names it
  const node = Object.assign(document.createElement("div"), { className: "vl-reading" });
  node.innerHTML = data;
  parentElement.replaceChildren(node);
}
