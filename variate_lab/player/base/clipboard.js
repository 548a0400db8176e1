/** Handing things to the user: the clipboard and files. */

import { closestTo, element, write } from "./dom.js";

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

/** Make the Copy button of every block of code work, with no need of `navigator.clipboard`. */
export function offerCopies() {
  const copyButton = ":is(.vl-words, .vl-reading) pre > button";
  document.addEventListener("click", (event) => {
    const button = closestTo(event, copyButton);
    if (!button) return;
    getSelection()?.selectAllChildren(button.nextElementSibling ?? button);
    write(button, document.execCommand("copy") ? "Copied" : "Selected");
    button.onblur = () => write(button, "Copy");
  });
}

/** @type {(name: string, type: string, ...parts: BlobPart[]) => void} */
export function save(name, type, ...parts) {
  const href = URL.createObjectURL(new Blob(parts, { type }));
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
