/**
 * Keeps one of a Vega view's data sets equal to a frame's rows.
 *
 * Vega keeps an entry for every object that it was ever given, so new objects at each frame would
 * make its memory grow for as long as a film plays. The objects that leave are filled again instead.
 */

/** @import { Row } from "../base/types" */

export class Feed {
  /** @type {Row[]} */
  #rows = [];
  /** The view's copies of those rows. @type {Row[]} */
  #held = [];
  /** @type {Row[]} */
  #spare = [];

  /**
   * @param {Row} view
   * @param {string} name
   */
  constructor(view, name) {
    this.view = view;
    this.name = name;
  }

  /**
   * The view must run before the next call. Rows that only grow or shrink at the end cost least.
   * @param {Row[]} rows
   */
  show(rows) {
    if (rows === this.#rows) return;
    const shared = Math.min(rows.length, this.#rows.length);
    const kept = rows[shared - 1] === this.#rows[shared - 1] ? shared : 0;
    const leaving = this.#held.splice(kept);
    const coming = rows.slice(kept).map((row) => refill(this.#spare.pop() ?? {}, row));
    this.#rows = rows;
    if (!leaving.length && !coming.length) return;
    this.view.change(this.name, this.view.changeset().remove(leaving).insert(coming));
    for (const copy of coming) this.#held.push(copy);
    for (const copy of leaving) this.#spare.push(copy);
  }
}

/**
 * @param {Row} copy
 * @param {Row} row
 */
function refill(copy, row) {
  for (const column in copy) if (!(column in row)) delete copy[column];
  return Object.assign(copy, row);
}
