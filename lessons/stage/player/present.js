/** Presenting: the stage fills the window, and answers to a lecturer's keys. */

import { element } from "./dom.js";

/** @import { Player } from "./player.js" */

/** @type {[string[], string, string, (player: Player) => void][]} */
const KEYS = [
  [[" "], "Space", "Play or pause", (player) => player.toggle()],
  [["ArrowRight", "PageDown"], "→ or Page Down", "Step", (player) => player.step(1)],
  [["ArrowLeft", "PageUp"], "← or Page Up", "Step back", (player) => player.step(-1)],
  [["r", "R"], "R", "Reset", (player) => player.seek(1)],
  [["t", "T"], "T", "Show or hide the theory", toggleTheory],
  [["?"], "?", "List these keys", listKeys],
  [["Escape"], "Esc", "Leave", (player) => player.present(false)],
];
const TYPING = "input:not([type]), textarea";

/** @param {Player} player */
function toggleTheory({ controls }) {
  if ("theory" in controls.shown) controls.edit("theory", controls.shown.theory ? "0" : "1");
}

/** @param {Player} player */
export function listKeys(player) {
  const rows = KEYS.filter(([keys]) => player.host.server || keys[0] !== "Escape").flatMap(
    ([, name, meaning]) => [element("dt", {}, name), element("dd", {}, meaning)],
  );
  player.dialog.open("Keys", element("dl", {}, ...rows));
}

/**
 * Whether the focused control has its own use for this key. Buttons keep Enter.
 * @param {Element} target
 * @param {string} key
 */
function keptBy(target, key) {
  if (target.matches(TYPING)) return true;
  if (target.matches("select")) return key !== "Escape" && !key.startsWith("Page");
  if (target.matches("[type=checkbox]")) return key === " ";
  return target.matches("[type=range], [role=slider]") && key.startsWith("Arrow");
}

/**
 * @param {Player} player
 * @param {AbortSignal} signal
 */
export function listenForKeys(player, signal) {
  const { root } = player;
  let pointing = false;
  /** @param {KeyboardEvent} event */
  const onKey = (event) => {
    pointing = false;
    const { key, target, ctrlKey, metaKey, altKey } = event;
    if (!player.presenting || player.dialog.node.open || ctrlKey || metaKey || altKey) return;
    if (!(target instanceof Element)) return;
    if (key === "Escape" && target.matches(TYPING)) root.focus();
    const act = KEYS.find(([keys]) => keys.includes(key))?.[3];
    if (!act || keptBy(target, key)) return;
    event.preventDefault();
    if (!event.repeat || key.length > 1) act(player);
  };
  // A control used with the mouse gives the focus back, so that a clicker still steps.
  /** @param {Event} event */
  const release = ({ type, target }) => {
    if (type === "pointerup") pointing = true;
    if (!player.presenting || !pointing || player.dialog.node.open) return;
    const waits = type === "change" ? TYPING : `${TYPING}, select, option, label`;
    if (target instanceof Element && !target.matches(waits)) root.focus({ preventScroll: true });
  };
  document.addEventListener("keydown", onKey, { signal });
  root.addEventListener("pointerup", release, { signal });
  root.addEventListener("change", release, { signal });
}
