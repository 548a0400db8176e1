/** What the runtime does once it is loaded. */

import { playOffline } from "./offline.js";
import { savedPlace } from "./place.js";
import { Player } from "./player.js";

/** What a page can use. */
export const offered = { playOffline, Player, savedPlace };

/** @param {string} styles */
export function boot(styles) {
  if (globalThis.variateLab) return;
  const sheet = document.createElement("style");
  sheet.textContent = styles;
  document.head.append(sheet);
  globalThis.variateLab = offered;
  dispatchEvent(new Event("variate-lab"));
}
