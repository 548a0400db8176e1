/** The list of a lecturer's earlier drafts. */

import { fileName, save } from "../base/clipboard.js";
import { button, element, inRow } from "../base/dom.js";
import { earlierDrafts, MOST_CHARACTERS, MOST_DRAFTS, noteSaved } from "./drafts.js";
import { withImages } from "./own_images.js";

/** @import { Dialog } from "../base/dialog.js" */

const LIMITS = `When you open a lecture over your draft, or replace much of it, the draft is kept here. This browser keeps the last ${MOST_DRAFTS}, up to ${MOST_CHARACTERS.toLocaleString("en")} characters in all.`;

/** @param {string} text */
const titleOf = (text) => text.match(/^(?:#+|title:) +["']?([^"\n]{1,60})/m)?.[1] ?? "My lecture";

/**
 * @param {string} text
 * @param {string} [title]
 */
export function downloadDraft(text, title = titleOf(text)) {
  save(`${fileName(title)}.md`, "text/markdown", withImages(text));
  noteSaved(text);
}

/**
 * @param {Dialog} dialog
 * @param {{ reopen: (text: string) => void, deleteAll: () => void }} editor
 */
export function listDrafts(dialog, editor) {
  const rows = earlierDrafts().map(({ time, text, saved }) => {
    const when = new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const size = `${text.length.toLocaleString("en")} characters`;
    const about = `${when} · ${size} · ${saved ? "saved to a file" : "not saved to a file"}`;
    const name = element("span", element("b", titleOf(text)), element("small", about));
    const reopen = button("Reopen", () => {
      dialog.node.close();
      editor.reopen(text);
    });
    const download = button("Download", () => {
      downloadDraft(text);
      listDrafts(dialog, editor);
    });
    return element("li", { class: "vl-row" }, name, reopen, download);
  });
  const confirm = () => {
    const words = "Delete the draft in the editor and all the earlier ones? This can't be undone.";
    const yes = button("Delete them all", () => {
      dialog.node.close();
      editor.deleteAll();
    });
    const no = button("Keep them", () => listDrafts(dialog, editor));
    dialog.open("Delete all drafts", words, inRow(yes, no));
    no.focus();
  };
  const list = rows.length
    ? element("ul", { class: "vl-plain vl-drafts" }, rows)
    : "There are none yet.";
  dialog.open("Earlier drafts", LIMITS, list, inRow(button("Delete all drafts", confirm)));
}
