/** Presenting: the stage fills the window, and answers to a lecturer's keys. */

import { element } from "../base/dom.js";
import { countHands } from "../classroom/hands.js";

/** @import { Player } from "./player.js" */

/** @typedef {[string[], string, string, (player: Player) => void]} Key */

const [FORWARD, BACKWARD] = [
  ["ArrowRight", "PageDown"],
  ["ArrowLeft", "PageUp"],
];
/** @type {Key[]} */
const ALWAYS = [
  [["?"], "?", "List these keys", listKeys],
  [["Escape"], "Esc", "Leave", (player) => player.present(false)],
];
/** @type {Key[]} */
const ON_STAGE = [
  [[" "], "Space", "Play or pause", (player) => player.toggle()],
  [FORWARD, "→ or Page Down", "Step", (player) => player.step(1)],
  [BACKWARD, "← or Page Up", "Step back", (player) => player.step(-1)],
  [["r", "R"], "R", "Reset", (player) => player.seek(1)],
  [["t", "T"], "T", "Show or hide the theory", toggleTheory],
  ...ALWAYS,
];
/** @type {Key[]} */
const ON_SLIDES = [
  [
    [...FORWARD, " ", "ArrowDown"],
    "→, Page Down or Space",
    "Next",
    ({ views }) => views.walk?.next(),
  ],
  [[...BACKWARD, "ArrowUp"], "← or Page Up", "Back", ({ views }) => views.walk?.back()],
  [["d", "D"], "D", "One more draw", (player) => player.step(1)],
  [["p", "P"], "P", "Play or pause", ({ views }) => views.walk?.play()],
  [["s", "S"], "S", "List the steps", ({ views }) => views.walk?.page.list()],
  [["v", "V"], "V", "Vote again, once the room is on show", ({ views }) => views.poll?.voteAgain()],
  [["h", "H"], "H", "Count a show of hands", countHands],
  ...ALWAYS,
];
const POINTING = 2500; // milliseconds for which a moved mouse brings the slides' buttons into sight

/** @param {Player} player */
const keysOf = (player) => (player.views.walking ? ON_SLIDES : ON_STAGE);
const TYPING = "input:not([type]), textarea";

/** @param {Player} player */
function toggleTheory({ controls }) {
  if ("theory" in controls.shown) controls.edit("theory", controls.shown.theory ? "0" : "1");
}

/** @param {Player} player */
export function listKeys(player) {
  const rows = keysOf(player)
    .filter(([keys]) => player.host.server || keys[0] !== "Escape")
    .flatMap(([, name, meaning]) => [element("dt", {}, name), element("dd", {}, meaning)]);
  player.dialog.open("Keys", element("dl", {}, ...rows));
}

/**
 * Whether the focused control has its own use for this key. Buttons keep Enter.
 * @param {Element} target
 * @param {string} key
 */
function keptBy(target, key) {
  if (target.matches(TYPING)) return !key.startsWith("Page");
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
    if (player.dialog.node.open && player.presenting && key === FORWARD[1]) {
      player.dialog.node.close(); // a clicker has no Escape
      root.focus({ preventScroll: true });
      return;
    }
    if (player.dialog.node.open || ctrlKey || metaKey || altKey || !(target instanceof Element))
      return;
    // On the page, a walk-through takes the left and right arrows, and leaves scrolling alone.
    const inReach = root.contains(target) || target.contains(root);
    const turns = player.views.walking && inReach && (key === FORWARD[0] || key === BACKWARD[0]);
    if (!player.presenting && !turns) return;
    const leaves =
      ["Escape", FORWARD[1], BACKWARD[1]].includes(key) ||
      (key === "Enter" && target.matches("input"));
    if (leaves && target.matches(TYPING)) {
      root.focus({ preventScroll: true }); // which sends what was typed, and frees the clicker
    }
    const act = keysOf(player).find(([keys]) => keys.includes(key))?.[3];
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
  let timer = 0;
  const stir = () => {
    if (!player.presenting) return;
    clearTimeout(timer);
    root.classList.add("vl-pointing");
    timer = setTimeout(() => root.classList.remove("vl-pointing"), POINTING);
  };
  root.addEventListener("pointermove", stir, { signal });
  document.addEventListener("keydown", onKey, { signal });
  root.addEventListener("pointerup", release, { signal });
  root.addEventListener("change", release, { signal });
}
