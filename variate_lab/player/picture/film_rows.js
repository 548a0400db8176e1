/** A film's rows, and what is on show at each. */

import { lastUpTo, rowOf, rowsOf } from "../base/wire.js";

/** @import { Film, Frame, Row } from "../base/types" */

const RECENT = 14;

export class FilmRows {
  /** @type {Row[]} */
  #past = [];
  /** @type {Map<string, { key: string, rows: Row[] }>} */
  #made = new Map();

  /** @param {Film} film */
  constructor(film) {
    this.film = film;
    this.tables = Object.fromEntries(
      Object.entries(film.tables).map(([name, table]) => [name, rowsOf(table)]),
    );
    this.counts = Object.fromEntries(
      Object.entries(film.tallies).map(([name, tally]) => [name, accumulate(tally, film)]),
    );
  }

  /**
   * The last row that shows at most this many draws.
   * @param {number} draws
   */
  rowAt(draws) {
    return lastUpTo(this.film.positions, draws);
  }

  /** @param {number} draws */
  has(draws) {
    return draws === 0 || this.film.positions[this.rowAt(draws)] === draws;
  }

  /**
   * @param {number} row
   * @returns {Row} the row's columns, with the number of draws as `k`
   */
  draw(row) {
    return Object.assign(rowOf(this.film.draws, row), { k: this.film.positions[row] });
  }

  /**
   * What a scene shows at the clock's position, and the last draw that has landed.
   * @param {import("./clock.js").Clock} clock
   * @param {Set<string>} names of the data sets that the scene reads
   * @param {Row} show the dials and toggles
   * @returns {{ frame: Frame, counted: Row }}
   */
  frameAt({ draws, phase, playing, rushing }, names, show) {
    const row = this.rowAt(draws);
    const landed = phase < 1 || !draws ? row - 1 : row;
    const counted = landed < 0 ? { k: 0 } : this.draw(landed);
    const totals = Object.entries(this.counts).map(([name, counts]) => [
      name,
      counts[landed]?.reduce((sum, count) => sum + count, 0) ?? 0,
    ]);
    const signals = {
      film: this.film.constants,
      show,
      now: { ...this.draw(row), k: draws && this.film.positions[row] },
      phase,
      whatif: false,
      counted: counted.k,
      total: Object.fromEntries(totals),
      playing: playing && rushing,
    };
    return { frame: { signals, data: this.data(names, row, landed) }, counted };
  }

  /**
   * The data sets that a scene uses. Unchanged ones are the same arrays as last time.
   * @param {Set<string>} names
   * @param {number} row the current draw's
   * @param {number} landed the last counted draw's, which is less while one is in flight, or −1
   */
  data(names, row, landed) {
    const data = { ...this.tables };
    /** @type {(name: string, key: string, make: () => Row[]) => void} */
    const offer = (name, key, make) => {
      if (!names.has(name)) return;
      const known = this.#made.get(name);
      data[name] = known?.key === key ? known.rows : make();
      this.#made.set(name, { key, rows: data[name] });
    };
    for (const [name, tally] of Object.entries(this.film.tallies)) {
      offer(name, `${row} ${landed}`, () =>
        rowsOf(tally.bins).map((bin, i) =>
          Object.assign(bin, {
            count: this.counts[name][landed]?.[i] ?? 0,
            current: tally.bin[row] === i,
          }),
        ),
      );
    }
    offer("past", `${landed}`, () => {
      while (this.#past.length <= landed) this.#past.push(this.draw(this.#past.length));
      return this.#past.slice(0, landed + 1);
    });
    offer("recent", `${row}`, () =>
      Array.from({ length: Math.min(RECENT, row) }, (_, i) =>
        Object.assign(this.draw(row - 1 - i), { age: (i + 1) / (RECENT + 1) }),
      ),
    );
    return data;
  }
}

/**
 * A tally's counts at every row.
 * @param {Film["tallies"][string]} tally
 * @param {Film} film
 */
function accumulate({ bins, bin, skipped }, { positions }) {
  const size = Object.values(bins)[0].length;
  const store = new Int32Array(size * positions.length);
  let read = 0;
  return Array.from(positions, (position, row) => {
    const counts = store.subarray(row * size, (row + 1) * size);
    if (row > 0) store.copyWithin(row * size, (row - 1) * size, row * size);
    if (row > 0 && position - positions[row - 1] > 1) {
      for (let i = 0; i < size; i++) counts[i] += skipped[read++];
    }
    if (bin[row] >= 0) counts[bin[row]]++;
    return counts;
  });
}
