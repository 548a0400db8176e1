/** What each key means. A clicker sends Page Up and Down or the arrows, F5, Esc, "." and "b". */

/**
 * @typedef {object} Situation
 * @property {boolean} presenting
 * @property {boolean} presentable whether this page has a Present button
 * @property {boolean} walking whether the walk-through is the view on show
 * @property {boolean} inReach whether the focus is on the stage, or on nothing
 * @property {boolean} dialog whether one is open
 * @property {boolean} blank
 * @property {"text" | "list" | "checkbox" | "slider" | ""} focus the kind of control that has it
 * @typedef {{ keys: string[], name: string, meaning: string, command: string }} Key
 */

const FORWARD = ["ArrowRight", "PageDown", "ArrowDown"];
const BACKWARD = ["ArrowLeft", "PageUp", "ArrowUp"];

/** @type {(keys: string[], name: string, meaning: string, command: string) => Key} */
const row = (keys, name, meaning, command) => ({ keys, name, meaning, command });

const ALWAYS = [
  row([".", "b", "B"], "B or .", "Blank the screen, or bring it back", "blank"),
  row(["F5"], "F5", "Fill the screen", "resume"),
  row(["?"], "?", "List these keys", "keys"),
  row(["Escape"], "Esc", "Leave", "leave"),
];
const ON_STAGE = [
  row([" "], "Space", "Play or pause", "toggle"),
  row(FORWARD, "→ or Page Down", "Step", "step"),
  row(BACKWARD, "← or Page Up", "Step back", "unstep"),
  row(["r", "R"], "R", "Reset", "reset"),
  row(["t", "T"], "T", "Show or hide the theory", "theory"),
  ...ALWAYS,
];
const ON_SLIDES = [
  row([...FORWARD, " "], "→, Page Down or Space", "Next", "next"),
  row(BACKWARD, "← or Page Up", "Back", "back"),
  row(["Home"], "Home", "Go to the first slide", "first"),
  row(["d", "D"], "D", "One more draw", "step"),
  row(["p", "P"], "P", "Play or pause", "play"),
  row(["s", "S"], "S", "List the steps", "steps"),
  row(["v", "V"], "V", "Vote again, once the room is on show", "vote"),
  row(["h", "H"], "H", "Count a show of hands", "hands"),
  ...ALWAYS,
];

/** @param {boolean} walking */
export const keysOf = (walking) => (walking ? ON_SLIDES : ON_STAGE);

/**
 * The name of the command that a key gives, or "" if the key is left to the browser.
 * @param {Pick<KeyboardEvent, "key" | "shiftKey" | "ctrlKey" | "metaKey" | "altKey">} event
 * @param {Situation} situation
 */
export function commandOf({ key, shiftKey, ctrlKey, metaKey, altKey }, situation) {
  const { presenting, presentable, walking, inReach, dialog, blank, focus } = situation;
  if (ctrlKey || metaKey || altKey) return "";
  if (key === "F5" && !presenting) return presentable ? (shiftKey ? "resume" : "start") : "";
  if (keptBy(focus, key)) return "";
  const command = keysOf(walking).find(({ keys }) => keys.includes(key))?.command ?? "";
  // On the page, a walk-through takes the left and right arrows, and leaves scrolling alone.
  const sideways = key === "ArrowLeft" || key === "ArrowRight";
  if (!presenting) return walking && inReach && sideways && !dialog ? command : "";
  if (blank && command && command !== "leave") return "blank";
  if (!dialog || command === "blank" || command === "resume") return command;
  return sideways || key.startsWith("Page") ? "close" : "";
}

/**
 * Whether the focused control has its own use for this key. Buttons keep Enter.
 * @param {Situation["focus"]} focus
 * @param {string} key
 */
function keptBy(focus, key) {
  if (key.startsWith("Page") || key === "F5") return false;
  if (focus === "text") return true;
  if (focus === "list") return key !== "Escape";
  if (focus === "checkbox") return key === " ";
  return focus === "slider" && (key.startsWith("Arrow") || key === "Home");
}
