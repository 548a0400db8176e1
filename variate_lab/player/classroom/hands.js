/** A show of hands, for a room whose phones can't reach the server. */

import { button, element, markup, write } from "../base/dom.js";
import { LARGE, numberIn } from "../base/typed_answer.js";
import { outline } from "../walk/question.js";
import { lead } from "./class_lead.js";

/** @import { Player } from "../shell/player.js" */

const MOST_HANDS = 2000; // for one answer
const CALLED_OUT = 5; // rows for numbers that the room calls out

/** @param {Player} player */
export function countHands(player) {
  const { poll } = player.views;
  if (!poll?.asking) return;
  const { round } = poll;
  if (!round.question) return;
  const { kind, options, targets } = round.question;
  if (targets.length > 1) {
    const advice = "Let the room call out moves, and make them yourself.";
    return player.dialog.open("Show of hands", `This goal has several parts. ${advice}`);
  }
  /** @type {(label: string, value?: number | "") => HTMLInputElement} */
  const box = (label, value = "") =>
    element("input", { "aria-label": label, autocomplete: "off", maxlength: 20, value });
  const rows = Array.from({ length: options.length || CALLED_OUT }, (_, i) => {
    const id = round.options[i]?.id;
    const earlier = options.length ? round.hands.find(([given]) => given === id) : round.hands[i];
    const name = options.length ? markup("span", options[i].html) : null;
    if (kind === "sketch") name?.prepend(outline(options[i].heights));
    const value = name ? null : box(`Answer ${i + 1}`, earlier?.[0]);
    const count = box(`Hands for ${name?.textContent?.trim() ?? `answer ${i + 1}`}`, earlier?.[1]);
    return { label: name ?? value ?? "", id, value, count };
  });
  const message = element("p", { class: "vl-alarm", role: "alert" });
  const keep = () => {
    const { hands, wrong, words } = read(rows, Math.abs(targets[0]?.value ?? 0) >= LARGE);
    for (const input of form.querySelectorAll("input")) input.ariaInvalid = String(input === wrong);
    write(message, words);
    if (wrong) return wrong.focus();
    const removed = round.options.filter(({ gone }) => gone).map(({ id }) => id);
    round.hands = [...hands, ...round.hands.filter(([given]) => removed.includes(given))];
    round.stage = hands.length || Object.keys(round.answers).length ? "shown" : "asked";
    player.refocus();
    lead().changed();
  };
  const heads = [element("b", !options.length && "An answer called out"), element("b", "Hands")];
  const cells = rows.map(({ label, count }) => [label, count]);
  const form = element("div", { class: "vl-hands" }, heads, cells, message);
  form.append(button("Show the room", keep));
  form.onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== "PageDown") return;
    event.preventDefault();
    event.stopPropagation(); // or the clicker would close the dialog, or go on
    keep();
  };
  const prompt = markup("p", round.question.prompt);
  player.dialog.open("Show of hands", prompt, form);
  form.querySelector("input")?.focus();
}

/**
 * @param {{ id: number, value: HTMLInputElement | null, count: HTMLInputElement }[]} rows
 * @param {boolean} large as `numberIn` takes it
 */
function read(rows, large) {
  /** @type {[number, number][]} */
  const hands = [];
  for (const { id, value, count } of rows) {
    if (!count.value.trim() && !value?.value.trim()) continue;
    const given = value ? numberIn(value.value, large) : id;
    const raised = numberIn(count.value, true);
    if (!(Math.abs(given) < 1e15)) {
      return { hands, wrong: value, words: "Type a number, such as 0.25, 1/4 or 25%." };
    }
    if (!(Number.isInteger(raised) && raised >= 0 && raised <= MOST_HANDS)) {
      return { hands, wrong: count, words: `Type a count of hands, from 0 to ${MOST_HANDS}.` };
    }
    if (raised) hands.push([given, raised]);
  }
  return { hands, wrong: null, words: "" };
}
