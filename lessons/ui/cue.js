/**
 * Asks the server for some widgets below the stage, once their place is in sight or the stage no
 * longer is. Building them sooner would delay the first picture, or freeze a film.
 */

/**
 * @typedef {object} Component
 * @property {HTMLElement} parentElement
 * @property {(name: string, value: unknown) => void} setStateValue
 */

const PATIENCE = 4000; // milliseconds before asking again, doubled each time
const MOST = 4;

/** @type {WeakMap<HTMLElement, () => void>} */
const stops = new WeakMap();

/** @param {Component} component */
export default function render(component) {
  if (!stops.has(component.parentElement)) stops.set(component.parentElement, watch(component));
  return stops.get(component.parentElement);
}

/** @param {Component} component */
function watch({ parentElement: place, setStateValue }) {
  const stage = document.querySelector('[class*="st-key-stage-"]');
  // A cue names this page, so it would undo a move to another that the server has yet to answer.
  const path = location.pathname;
  let destination = path;
  /** @param {MouseEvent} event */
  const noteMove = ({ target, ctrlKey, metaKey, shiftKey }) => {
    const link = target instanceof Element && target.closest('[data-testid="stPageLink"] a');
    if (!link || ctrlKey || metaKey || shiftKey) return;
    destination = new URL(link.getAttribute("href") || ".", location.href).pathname;
  };
  let [asked, timer] = [0, 0];
  // Streamlit takes a cue that coincides with a fragment's request for a part of that request.
  const ask = () => {
    if (destination !== path || location.pathname !== path || asked === MOST) return;
    timer = setTimeout(() => document.querySelector(".vl-awaited") && ask(), PATIENCE * 2 ** asked);
    setStateValue("given", ++asked); // a state that doesn't change is not sent
  };
  const sight = new IntersectionObserver((changes) => {
    const due = changes.some(({ target, isIntersecting }) =>
      target === place ? isIntersecting : !isIntersecting,
    );
    if (!due) return;
    sight.disconnect();
    ask();
  });
  sight.observe(place);
  if (stage) sight.observe(stage);
  addEventListener("click", noteMove, true);
  return () => {
    sight.disconnect();
    clearTimeout(timer);
    removeEventListener("click", noteMove, true);
    stops.delete(place);
  };
}
