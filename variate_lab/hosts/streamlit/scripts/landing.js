/**
 * Keeps a link's heading at the top while the page around it is still taking shape. Streamlit goes
 * there once, before the stage, the formulas and the widgets have their heights.
 */

const LONGEST = 15_000; // milliseconds, unless the visitor takes over sooner
let landed = false;

export default function render() {
  const page = document.querySelector('[data-testid="stMainBlockContainer"]');
  if (landed || !page) return;
  landed = true;
  const id = location.hash.slice(1);
  if (!id) return;
  const sizes = new ResizeObserver(() => document.getElementById(id)?.scrollIntoView());
  sizes.observe(page);
  const stop = () => sizes.disconnect();
  setTimeout(stop, LONGEST);
  for (const act of ["wheel", "pointerdown", "keydown"]) {
    addEventListener(act, stop, { once: true, capture: true, passive: true });
  }
}
