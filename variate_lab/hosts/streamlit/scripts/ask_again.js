/**
 * Runs its Streamlit fragment again and again, for as long as the fragment shows it. A fragment's
 * own `run_every` could be stopped only by running the whole stage again.
 */

import { IDLE } from "./shared.js";

const EVERY = 700; // milliseconds

/** @type {WeakMap<HTMLElement, number>} */
const timers = new WeakMap();

// A tick that follows a click in the menu would take its place, and leave the new page unopened.
let quietUntil = 0;
document.addEventListener("click", () => (quietUntil = performance.now() + EVERY), true);

/** @param {import("./shared.js").Component} component */
export default function render({ parentElement, setTriggerValue }) {
  const stop = () => clearInterval(timers.get(parentElement));
  const tick = () => {
    if (performance.now() > quietUntil && document.querySelector(IDLE))
      setTriggerValue("tick", true);
  };
  stop();
  timers.set(parentElement, setInterval(tick, EVERY));
  return stop;
}
