/** "Add to my lecture", which appends what is on show to the draft. */

import { button, element } from "../base/dom.js";
import { readDraft, writeDraft } from "./drafts.js";

/** @import { Player } from "../shell/player.js" */

const [WAIT, MOST_WAITS] = [50, 600]; // milliseconds, and how often
const [ASK_AGAIN, MOST_ASKS] = [700, 90]; // likewise, for the algebra
const LONGEST_QUOTE = 200; // characters of what she typed that the step shows

/**
 * Wait until no reply is due.
 * @param {Player} player
 */
async function replies(player) {
  for (let i = 0; i < MOST_WAITS && player.queue.busy; i++)
    await new Promise((go) => setTimeout(go, WAIT));
}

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
  await replies(player);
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
  const boxes = views.walking ? [] : controls.list.filter(({ place }) => place === "top");
  for (const { kind, key } of boxes) {
    const typed = (link[key] ?? "").replaceAll("`", "").replace(/\s*\n\s*/g, "; ");
    if (kind === "text" && /[a-z]/i.test(typed) && typed.length <= LONGEST_QUOTE)
      lines.push("", `\`${typed}\``);
  }
  const problem = append(lines.join("\n"));
  const open = button("Open my lecture", () => {
    player.host.remember(player.address);
    player.host.visit("lecture", {});
  });
  const said = problem || [`Added “${title}”.`, open];
  const news = element("p", { class: "vl-row vl-news" }, said);
  player.notices.replaceChildren(news);
  if (problem || views.walking) return;
  const draft = readDraft();
  const text = await algebraOf(player, news);
  if (!text) return;
  const more = button("Add its algebra, a line a click", () => {
    const apart = readDraft() === draft ? [] : [...lines, ""]; // another tab has added to it since
    more.replaceWith(append([...apart, text].join("\n")) || "The algebra is added too.");
  });
  news.append(more);
}

/**
 * The stage's algebra, once the server has worked it out. There is none if the stage changes first.
 * @param {Player} player
 * @param {HTMLElement} news the notice to keep on show, since each reply clears the notices
 * @returns {Promise<string>}
 */
async function algebraOf(player, news) {
  const settings = () => JSON.stringify({ ...player.queue.values, at: "", theory: "" });
  const asked = settings();
  for (let i = 0; i < MOST_ASKS && player.live && settings() === asked; i++) {
    const reply = await player.fetch("algebra").catch(() => ({ text: "", pending: false }));
    if (player.queue.busy && settings() === asked) {
      player.notices.replaceChildren(news);
      await replies(player); // without the film route, one more request follows each fetch
    }
    if (settings() !== asked) break;
    player.notices.replaceChildren(news);
    if (!reply.pending) return reply.text;
    await new Promise((go) => setTimeout(go, ASK_AGAIN));
  }
  return "";
}
