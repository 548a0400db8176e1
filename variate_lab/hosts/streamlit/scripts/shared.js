/** What the components share. */

/**
 * What Streamlit gives a component's `render`.
 * @typedef {object} Component
 * @property {Uint8Array} data
 * @property {HTMLElement} parentElement
 * @property {(name: string, value: unknown) => void} setStateValue
 * @property {(name: string, value: unknown) => void} setTriggerValue
 */

export const IDLE = '[data-test-connection-state="CONNECTED"][data-test-script-state="notRunning"]';

/** What the player offers, once it has loaded. */
export async function runtime() {
  if (!globalThis.variateLab) await new Promise((go) => addEventListener("variate-lab", go));
  return /** @type {NonNullable<typeof variateLab>} */ (globalThis.variateLab);
}

/** @param {Uint8Array} data */
export const textIn = (data) => new TextDecoder().decode(data);

/** @returns {import("../../../player/shell/player.js").Player | undefined} */
export const stagePlayer = () => Object(document.querySelector("[data-testid=stage]")).player;

/** Streamlit tells its theme only to a component's own element. @param {HTMLElement} parent */
export function isDark(parent) {
  const paper = getComputedStyle(parent).getPropertyValue("--st-background-color").trim();
  return Number.parseInt(paper.slice(1, 3), 16) < 128;
}

/** Streamlit follows the history, which spares a reload. @param {string | URL} url */
export function goTo(url) {
  history.pushState({}, "", url);
  dispatchEvent(new PopStateEvent("popstate"));
}
