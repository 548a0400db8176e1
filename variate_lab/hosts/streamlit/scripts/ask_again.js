/**
 * Runs its Streamlit fragment again and again, for as long as the fragment shows it. A fragment's
 * own `run_every` could be stopped only by running the whole stage again.
 */

const EVERY = 700; // milliseconds

/** @type {WeakMap<HTMLElement, number>} */
const timers = new WeakMap();

/**
 * @param {object} component
 * @param {HTMLElement} component.parentElement
 * @param {(name: string, value: unknown) => void} component.setTriggerValue
 */
export default function render({ parentElement, setTriggerValue }) {
  const stop = () => clearInterval(timers.get(parentElement));
  const tick = () => {
    const idle = "[data-test-connection-state=CONNECTED][data-test-script-state=notRunning]";
    if (document.querySelector(idle)) setTriggerValue("tick", true);
  };
  stop();
  timers.set(parentElement, setInterval(tick, EVERY));
  return stop;
}
