/** Opening a lecture file, whose images may make it too large to send to the server. */

import { MOST_IN_ALL, withoutImages } from "./own_images.js";

/** @import { Player } from "../shell/player.js" */

export const MOST_CHARACTERS = 200_000; // as in saved.py
const MOST_SENT = 2 * MOST_CHARACTERS + 2; // bytes, as UTF-16
const TOO_LONG = `A lecture can have ${MOST_CHARACTERS.toLocaleString("en")} characters, and ${MOST_IN_ALL / 1e6} MB of pictures. Split this one.`;
const PIECE = 8192;
/** @type {Record<string, string>} */
const MARKS = { "255,254": "utf-16le", "254,255": "utf-16be" };

/**
 * @param {Player} player
 * @param {File} file
 * @returns {Promise<{ text: string, stored: Promise<unknown> }>} as `withoutImages` gives them
 */
export async function textOf(player, file) {
  if (file.size > 3 * MOST_IN_ALL) throw new Error(TOO_LONG);
  const bytes = new Uint8Array(await file.arrayBuffer());
  // The images are in ASCII, so they can be taken out before the encoding is known, but for UTF-16.
  const wide = MARKS[String(bytes.subarray(0, 2))];
  let letters = wide ? new TextDecoder(wide).decode(bytes).replace(/\r\n?/g, "\n") : "";
  for (let at = 0; !wide && at < bytes.length; at += PIECE)
    letters += String.fromCharCode(...bytes.subarray(at, at + PIECE));
  const { text, stored } = withoutImages(letters);
  stored.catch(() => {}); // the caller hears of it, unless the file is refused first
  if (text.length > (wide ? MOST_CHARACTERS : MOST_SENT)) throw new Error(TOO_LONG);
  return { text: wide ? text : (await player.fetch("decode", btoa(text))).text, stored };
}
