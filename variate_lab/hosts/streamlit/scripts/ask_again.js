/**
 * Runs its Streamlit fragment again and again, for as long as the fragment shows it. A fragment's
 * own `run_every` could be stopped only by running the whole stage again.
 */

import { IDLE } from "./shared.js";

const EVERY = 700; // milliseconds

/** @type {WeakMap<HTMLElement, number>} */
const timers = new WeakMap();

/** @param {import("./shared.js").Component} component */
export default function render({ parentElement, setTriggerValue }) {
  const stop = () => clearInterval(timers.get(parentElement));
  const tick = () => document.querySelector(IDLE) && setTriggerValue("tick", true);
  stop();
  timers.set(parentElement, setInterval(tick, EVERY));
  return stop;
}
