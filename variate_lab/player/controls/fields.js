/** Each kind of control: how it is made, and how it shows a value. */

import { AS_TYPED, button, element, inRow, setAttributes, write } from "../base/dom.js";

/** @import { Control } from "../base/types" */

/**
 * @typedef {object} Field
 * @property {(Node | string)[]} parts
 * @property {(text: string, control: Control) => void} show
 * @typedef {(text: string, refit?: boolean) => void} Edit
 */

const MOST_ROWS = 10; // beyond these a box scrolls, so that the controls below it stay in reach

/**
 * Make a box tall enough for its lines, wrapped ones included.
 * @param {HTMLTextAreaElement} box
 * @param {number} least
 */
function grow(box, least) {
  box.rows = Math.max(least, Math.min(box.value.split("\n").length, MOST_ROWS));
  while (box.rows < MOST_ROWS && box.scrollHeight > box.clientHeight + 1) box.rows += 1;
}

/**
 * A box whose text is sent on Enter or on leaving it, and is not overwritten while being typed.
 * @template {HTMLInputElement | HTMLTextAreaElement} Box
 * @param {Box} box
 * @param {(text: string) => void} send
 * @param {boolean} [submits] in a box of several lines, Enter sends and Shift+Enter adds a line
 */
function typed(box, send, submits = false) {
  let dirty = false;
  const rows = box instanceof HTMLTextAreaElement ? box.rows : 1;
  const fit = () => box instanceof HTMLTextAreaElement && grow(box, rows);
  requestAnimationFrame(fit); // once it is laid out, when wrapped lines can be counted
  setAttributes(box, AS_TYPED);
  const commit = () => {
    if (!dirty) return;
    dirty = false;
    send(box.value);
  };
  box.oninput = () => {
    dirty = true;
    fit();
  };
  box.onblur = commit;
  box.onkeydown = (event) => {
    const newLine = submits ? event.shiftKey : !event.ctrlKey && !event.metaKey;
    if (event.key !== "Enter" || (box instanceof HTMLTextAreaElement && newLine)) return;
    event.preventDefault();
    commit();
  };
  /** @param {string} text */
  const show = (text) => {
    if (dirty || box.value === text) return;
    box.value = text;
    fit();
  };
  return { box, show };
}

/** @type {(label: string, control: Node, inline?: boolean) => HTMLElement} */
const labelled = (label, control, inline) =>
  element("label", { class: inline ? "vl-inline" : "" }, element("span", label), control);

/** @type {Record<string, (control: Control, edit: Edit) => Field>} */
export const FIELDS = {
  /** Detail: `inline` puts the label beside the list. */
  choice({ label, options, inline }, edit) {
    const select = element("select", { "aria-label": label });
    for (const [value, text] of options) select.append(element("option", { value }, text));
    select.onchange = () => edit(select.value);
    return {
      parts: [labelled(label, select, inline)],
      show(text) {
        select.value = text;
      },
    };
  },

  slider({ label, local }, edit) {
    const range = element("input", { type: "range", "aria-label": label });
    const note = element("small");
    /** A prepared copy has only these positions. @type {number[]} */
    let stops = [];
    let [asked, shown, snapped] = [Number.NaN, 0, Number.NaN];
    const exact = typed(element("input", { "aria-label": `${label}, exact value` }), (text) => {
      const number = Number(text.replace(",", ".").replace("−", "-"));
      asked = number;
      const within = number >= Number(range.min) && number <= Number(range.max);
      edit(text, !within && !Number.isNaN(number));
    });
    range.onkeydown = (event) => {
      const up = /^Arrow(Right|Up)$/.test(event.key);
      if (!stops.length || !event.key.startsWith("Arrow")) return;
      event.preventDefault();
      asked = (up ? stops.find((x) => x > shown) : stops.findLast((x) => x < shown)) ?? shown;
      edit(String(asked));
    };
    range.oninput = () => {
      snapped = Number.NaN;
      exact.show(range.value);
      edit(range.value);
    };
    const name = element("span", label, " ", note);
    return {
      parts: [inRow(name, exact.box), range],
      show(text, { low, high, step, number, note: words, stops: prepared = [] }) {
        [stops, shown] = [prepared, number];
        if (asked >= low && asked <= high) snapped = asked === number ? Number.NaN : number;
        asked = Number.NaN;
        const near = stops.length > 0 && number === snapped;
        Object.assign(range, { min: low, max: high, step });
        range.value = local && Number.isFinite(Number(text)) ? text : number;
        exact.show(text);
        write(note, near ? "(the nearest that this copy has)" : words && `(${words})`);
      },
    };
  },

  toggle({ label }, edit) {
    const box = element("input", { type: "checkbox" });
    box.onchange = () => edit(box.checked ? "1" : "0");
    return {
      parts: [element("label", box, label)],
      show(text) {
        box.checked = text === "1";
      },
    };
  },

  /** Details: `inline`, `lines`, `submits`, `hint` for an empty box, and `numeric` for a phone's number keys. */
  text({ label, lines, hint, numeric, inline, submits }, edit) {
    const about = { placeholder: hint ?? "", inputmode: numeric ? "numeric" : "text" };
    const { box, show } = typed(
      lines > 1 ? element("textarea", { ...about, rows: lines }) : element("input", about),
      edit,
      submits,
    );
    return { parts: [labelled(label, box, inline)], show };
  },

  seed(control, edit) {
    const { parts, show } = FIELDS.text({ ...control, numeric: true }, edit);
    const renew = () => edit(String(Math.floor(Math.random() * 100_000)));
    return { parts: [...parts, button("New", renew, { "aria-label": "New seed" })], show };
  },

  /** The source of chance. A link leaves out the first option. */
  chance(control, edit) {
    const { parts, show } = FIELDS.choice({ ...control, inline: true }, edit);
    return { parts, show: (text) => show(text || control.options[0][0], control) };
  },

  button({ label, sends }, edit) {
    return { parts: [button(label, () => edit(sends))], show() {} };
  },

  /** Words that are no setting, such as a warning. Detail: `alarm`. */
  note() {
    const words = element("p");
    return {
      parts: [words],
      show(_, { text, alarm }) {
        write(words, text);
        words.classList.toggle("vl-alarm", Boolean(alarm));
      },
    };
  },

  /** Rows are spelled "a:b;c:d". Details: the `columns`' names, and the `most` rows. */
  table({ label, columns, most }, edit) {
    /** @type {{ node: HTMLElement, cells: ReturnType<typeof typed>[] }[]} */
    const rows = [];
    const body = element("div");
    const spell = () => rows.map((row) => row.cells.map(({ box }) => box.value).join(":"));
    const send = () => edit(spell().join(";"));
    const addRow = () => {
      const i = rows.length;
      const cells = columns.map((/** @type {string} */ name) =>
        typed(element("input", { "aria-label": `${name} ${i + 1}` }), send),
      );
      const drop = () => edit(spell().toSpliced(i, 1).join(";"));
      const boxes = cells.map((/** @type {{ box: Node }} */ cell) => cell.box);
      const node = inRow(boxes, button("×", drop, { "aria-label": `Remove row ${i + 1}` }));
      rows.push({ node, cells });
      body.append(node);
    };
    const extend = () => {
      const values = rows.map((row) => Number(row.cells[0].box.value) || 0);
      edit([...spell(), `${Math.floor(Math.max(...values)) + 1}:0`].join(";"));
    };
    const more = button("+", extend, { "aria-label": "Add a row" });
    const names = columns.map((/** @type {string} */ name) => element("span", name));
    return {
      parts: [element("div", { role: "group", "aria-label": label }, inRow(names, more), body)],
      show(text) {
        const lines = text.split(";");
        while (rows.length < lines.length) addRow();
        for (const row of rows.splice(lines.length)) row.node.remove();
        lines.forEach((line, i) => {
          const [first, ...rest] = line.split(":");
          rows[i].cells[0].show(first);
          rows[i].cells[1].show(rest.join(":"));
        });
        more.disabled = rows.length >= most;
      },
    };
  },
};
