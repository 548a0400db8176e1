/** Handing things to the user: the clipboard and files. */

import { element } from "./dom.js";

const KEPT = 60_000; // milliseconds that a download has to begin

/**
 * Copy a box's text. Plain http has no clipboard API, and there the old command still works.
 * @param {HTMLTextAreaElement} box
 * @returns {Promise<string>} what to tell the user
 */
export async function copy(box) {
  try {
    await navigator.clipboard.writeText(box.value);
  } catch {
    box.focus();
    box.select();
    if (!document.execCommand("copy")) return "Press Ctrl+C or ⌘C to copy it.";
  }
  return "Copied.";
}

/**
 * @param {string} name
 * @param {Blob} contents
 */
export function save(name, contents) {
  const href = URL.createObjectURL(contents);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT);
}

/** @param {string} title */
export const fileName = (title) =>
  title
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu)
    ?.join("-")
    .slice(0, 60) ?? "lecture";
