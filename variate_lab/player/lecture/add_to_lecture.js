/** "Add to my lecture", which appends what is on show to the draft. */

import { button, element } from "../base/dom.js";
import { readDraft, writeDraft } from "./drafts.js";

/** @import { Player } from "../shell/player.js" */

const [WAIT, MOST_WAITS] = [50, 600]; // milliseconds, and how often
const LONGEST_QUOTE = 200; // characters of what she typed that the step shows

/** @param {string} lines */
function append(lines) {
  return writeDraft(`${(readDraft() ?? "# My lecture").trimEnd()}\n\n${lines}\n`);
}

/**
 * Append the stage or the step on show, as it stands.
 * @param {Player} player
 */
export async function addToLecture(player) {
  // Pressing the button may only just have sent what she typed.
  for (let i = 0; i < MOST_WAITS && player.queue.busy; i++)
    await new Promise((go) => setTimeout(go, WAIT));
  const { page, views, controls, queue, whatif } = player;
  if (queue.busy || Object.keys(queue.held).length) {
    player.notify(["Nothing was added, since the picture doesn't yet show what you last set."]);
    return;
  }
  if (queue.edition) {
    player.notify(["An uploaded file can't travel in a lecture. Paste its table, then add that."]);
    return;
  }
  player.pause();
  const { ring, ...link } = player.link;
  const examples = controls.list.find(({ key }) => key === "example")?.options ?? [];
  const example = Object.fromEntries(examples)[link.example];
  const title = views.walking?.step.title ?? [page?.title, example].filter(Boolean).join(": ");
  const point = Object.entries(ring && whatif ? whatif.point : {});
  const lines = [`## ${title}`, "", `/${page?.path}?${new URLSearchParams(link)}`];
  if (point.length)
    lines.push(`point: ${point.map(([xy, at]) => `${xy} = ${at.toPrecision(6)}`).join("; ")}`);
  for (const { kind, key } of views.walking
    ? []
    : controls.list.filter(({ place }) => place === "top")) {
    const typed = (link[key] ?? "").replaceAll("`", "").replace(/\s*\n\s*/g, "; ");
    if (kind === "text" && /[a-z]/i.test(typed) && typed.length <= LONGEST_QUOTE)
      lines.push("", `\`${typed}\``);
  }
  const problem = append(lines.join("\n"));
  const open = button("Open my lecture", () => {
    player.host.remember(player.address);
    player.host.visit("lecture", {});
  });
  const news = element(
    "p",
    { class: "vl-row vl-news" },
    problem || `Added “${title}”.`,
    ...(problem ? [] : [open]),
  );
  player.notices.replaceChildren(news);
  if (problem || views.walking) return;
  const { text } = await player.fetch("algebra").catch(() => ({ text: "" }));
  const draft = readDraft();
  const more = button("Add its algebra, a line a click", () => {
    const apart = readDraft() === draft ? [] : [...lines, ""]; // another tab has added to it since
    more.replaceWith(append([...apart, text].join("\n")) || "The algebra is added too.");
  });
  if (text) news.append(more);
  player.notices.replaceChildren(news);
}
