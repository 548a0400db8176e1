/**
 * Tells the server when to send what stands below the stage: once the stage is at rest, or as soon
 * as the visitor looks down there. Typesetting it freezes a slow browser for over a second.
 */

/**
 * @typedef {object} Component
 * @property {string} data a selector of this page's stage
 * @property {object} parentElement
 * @property {(name: string, value: unknown) => void} setStateValue
 */

const TICK = 100; // milliseconds between looks, in which the next three are counted
const REST = 3;
const PATIENCE = 50; // with a stage that doesn't appear, or a cue or a click that gets no answer
const TYPESETTING = 300; // the longest wait for formulas after that
const GLIMPSE = 80; // pixels of the empty place that count as looking at it
const PAGE_LINK = '[data-testid="stPageLink"]';
const UNSET = '[data-testid="stSkeleton"], [data-test-script-state="running"]';

/** @type {WeakMap<object, () => void>} */
const stops = new WeakMap();

/** @param {Component} component */
export default function render(component) {
  if (!stops.has(component.parentElement)) stops.set(component.parentElement, watch(component));
  return stops.get(component.parentElement);
}

/** @param {Component} component */
function watch({ data: selector, parentElement, setStateValue }) {
  let [ticks, rested, cues, due] = [0, 0, 0, 0];
  // A cue names this page, so it would undo a move to another that the server has yet to answer.
  const path = location.pathname;
  /** @param {MouseEvent} event */
  const standBack = ({ target }) => {
    if (target instanceof Element && target.closest(PAGE_LINK)) due = ticks + PATIENCE;
  };
  addEventListener("click", standBack, true);
  const timer = setInterval(() => {
    const stage = document.querySelector(selector);
    const place = document.querySelector(".vl-awaited");
    ticks++;
    rested = stage?.ariaBusy === "false" ? rested + 1 : 0;
    if (!place) {
      if (!cues || (ticks < due + TYPESETTING && document.querySelector(UNSET))) return;
      clearInterval(timer);
      // Streamlit may have gone to a link's heading before what stands above it had its height.
      document.getElementById(location.hash.slice(1))?.scrollIntoView();
      return;
    }
    if (ticks < due || location.pathname !== path || document.querySelector(".vl-presenting"))
      return;
    const inView = place.getBoundingClientRect().top < innerHeight - GLIMPSE;
    if (stage ? rested > REST || inView : ticks > PATIENCE) {
      due = ticks + PATIENCE * 2 ** cues;
      setStateValue("given", ++cues); // a state that doesn't change is not sent
    }
  }, TICK);
  return () => {
    clearInterval(timer);
    removeEventListener("click", standBack, true);
    stops.delete(parentElement);
  };
}
