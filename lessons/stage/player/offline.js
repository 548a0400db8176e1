/** The host of an exported file, which answers from the films that it carries. */

import { numberIn } from "./answers.js";
import { Player } from "./player.js";
import { unpack } from "./wire.js";

/** @import { Reply, Request } from "./types" */

/**
 * @param {HTMLElement} parent
 * @param {{ key: string, films: [number, string][] }} demo the slider's key, and a film in
 *   base 64 for each of its steps; the first is on show
 */
export function playOffline(parent, { key, films }) {
  const steps = films.map(([value, text]) => ({
    value,
    reply: unpack(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))),
  }));
  let current = steps[0];

  /**
   * @param {Request} request
   * @returns {Reply}
   */
  function answer({ id, values, edits }) {
    const kept = Object.fromEntries(
      current.reply.controls.filter((c) => c.local).map((c) => [c.key, values[c.key]]),
    );
    const refusal = { held: {}, refused: /** @type {Reply["refused"]} */ (null) };
    for (const { key: edited, low, high } of current.reply.controls) {
      if (!(edited in edits)) continue;
      const wanted = numberIn(edits[edited]);
      if (!(wanted >= low && wanted <= high)) {
        const message = `This file holds values from ${low} to ${high}.`;
        refusal.refused = { key: edited, message, mend: null };
        refusal.held = { [edited]: edits[edited] };
      } else if (edited === key) {
        const gap = (/** @type {{ value: number }} */ step) => Math.abs(step.value - wanted);
        current = steps.reduce((best, step) => (gap(step) < gap(best) ? step : best));
      } else kept[edited] = String(wanted);
    }
    const { reply } = current;
    return { ...reply, ...refusal, id, spec: null, values: { ...reply.values, ...kept } };
  }

  const player = new Player(parent, {
    server: false,
    send: (request) => queueMicrotask(() => player.load(answer(request))),
    remember() {},
    visit() {},
  });
  const dark = matchMedia("(prefers-color-scheme: dark)");
  dark.onchange = () => player.theme(dark.matches);
  player.theme(dark.matches);
  player.present(true);
  player.load(current.reply);
}
