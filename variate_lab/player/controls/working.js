/** "Show the working": each draw's random numbers and arithmetic, as a table that can be copied. */

import { copy } from "../base/clipboard.js";
import { statusLine } from "../base/dialog.js";
import { button, element, inRow, tableOf } from "../base/dom.js";
import { format } from "../base/format.js";
import { Template, withAnswers } from "../base/template.js";

/** @import { Player } from "../shell/player.js" */
/** @import { Control } from "../base/types" */

const MOST_ROWS = 100; // where the control lists no numbers

/**
 * @param {Player} player
 * @param {Control} control with what `working.py` gives it
 */
export function showWorking(player, { numbers, x, columns, words }) {
  const { filmRows, controls, dialog } = player;
  if (!filmRows) return;
  player.pause();
  const { n, sentences, constants } = filmRows.film;
  const count = numbers?.length ?? Math.min(n, MOST_ROWS);
  const [counted, ...worked] = columns ? Object.keys(columns) : ["Draw", "Working"];
  const names = [counted, ...(numbers ? ["Random numbers"] : []), ...worked, ...(x ? ["x"] : [])];
  const theory = controls.shown.theory !== 0;
  const rows = Array.from({ length: count }, (_, i) => {
    const draw = filmRows.draw(i);
    const working = new Template(element("span", { class: "vl-worked" }));
    working.fill(withAnswers(sentences[draw.case ?? 0], theory), { ...constants, ...draw });
    const value = x ? [format(x[i], typeof x[i] === "string" ? "s" : "g")] : [];
    const cells = columns ? worked.map((name) => format(columns[name][i], "g")) : [working.node];
    return [String(i + 1), ...(numbers ? [numbers[i]] : []), ...cells, ...value];
  });
  const table = tableOf({}, names, rows);
  const about = { class: "vl-working", tabindex: 0, role: "group", "aria-label": "The working" };
  const box = element("textarea", { readonly: "", hidden: "", "aria-label": "The table as text" });
  box.value = [...table.rows].map((row) => [...row.cells].map(asCell).join("\t")).join("\n");
  const status = statusLine();
  const copyAll = async () => {
    box.hidden = false; // a hidden box can't be selected
    const news = await copy(box);
    box.hidden = !news.startsWith("Press");
    status.say(news);
  };
  const rest = count < n ? `These are the first ${count} draws. The CSV download has all.` : "";
  const tools = inRow(button("Copy", copyAll), status.node);
  dialog.open("The working", `${words ?? ""} ${rest}`, element("div", about, table), box, tools);
}

/**
 * A cell as plain text, which a spreadsheet won't run as a formula.
 * @param {Node} cell
 */
function asCell(cell) {
  const text = plain(cell).replace(/\s+/g, " ").trim();
  if (/^−[\d.]+$/.test(text)) return text.replace("−", "-");
  return /^["=+\-@＝＋－＠]/.test(text) ? `'${text}` : text;
}

/**
 * @param {Node} node
 * @returns {string}
 */
function plain(node) {
  if (node instanceof Text) return node.data;
  const text = [...node.childNodes].map(plain).join("");
  return node.nodeName === "SUP" ? `^(${text})` : text;
}
