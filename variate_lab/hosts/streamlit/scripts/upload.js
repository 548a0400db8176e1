/**
 * Keeps the page and the player agreed about a file. An upload reaches the player without a
 * request, and a new session starts from an older address. So the player asks once more when it
 * has a file's table that the server would otherwise forget, or has forgotten.
 */

import { stagePlayer, textIn } from "./shared.js";

/** @import { Texts } from "../../../player/base/types" */

const [POLL, MOST_POLLS] = [100, 100];
let timer = 0;

/** @param {{ data: Uint8Array }} component */
export default function render({ data }) {
  /** @type {{ file: Texts, unsent: boolean, differs: boolean }} */
  const { file, unsent, differs } = JSON.parse(textIn(data));
  let polls = 0;
  const look = () => {
    const queue = stagePlayer()?.queue;
    if (++polls > MOST_POLLS) clearInterval(timer);
    if (!queue?.values.file || queue.busy) return;
    const agreed = Object.entries(file).every(([key, text]) => (queue.values[key] ?? "") === text);
    if (unsent && !agreed) return; // the reply is still on its way
    clearInterval(timer);
    if (unsent || !agreed) queue.ask();
  };
  clearInterval(timer);
  if (differs) timer = setInterval(look, POLL);
}
