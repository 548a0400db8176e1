/** Where each panel stands, in pixels. */

/** @import { Box, Panel } from "../base/types" */

const AXIS_ROOM = { x: 3.1, y: 3.9 }; // ems for an axis's numbers and title

/**
 * Every panel's box, when those that are named fill the picture.
 * @param {Panel[]} panels
 * @param {string[] | null | undefined} names or none, for all
 * @param {Parameters<typeof boxesOf>[1]} picture
 */
export function boxesFor(panels, names, picture) {
  const shown = names && regrown(panels, names, picture.narrow ? "narrow" : "wide");
  return { ...boxesOf(panels, picture), ...(shown ? centred(shown, picture) : {}) };
}

/**
 * @param {Panel[]} panels
 * @param {{ width: number, height: number, em: number, narrow: boolean }} picture
 */
function boxesOf(panels, { width, height, em, narrow }) {
  /** @type {Record<string, Box>} */
  const boxes = {};
  for (const { name, margin, square, same_x, same_y, ...cells } of panels) {
    const cell = narrow ? cells.narrow : cells.wide;
    let left = cell[0] * width + margin[0] * em;
    let top = cell[1] * height + margin[1] * em;
    let right = Math.max(left + 1, cell[2] * width - margin[2] * em);
    let bottom = Math.max(top + 1, cell[3] * height - margin[3] * em);
    if (same_x) [left, , right] = boxes[same_x];
    if (same_y) [, top, , bottom] = boxes[same_y];
    [left, top, right, bottom] = [left, top, right, bottom].map(Math.round);
    if (square) {
      // It keeps to its cell's right and bottom, where histograms of its margins can stand.
      const side = Math.min(right - left, bottom - top);
      [left, top] = [right - side, bottom - side];
    }
    boxes[name] = [left, top, right, bottom];
  }
  return boxes;
}

/**
 * The same boxes, moved so that the room which square panels leave is shared by both sides.
 * @type {typeof boxesOf}
 */
function centred(panels, picture) {
  const boxes = boxesOf(panels, picture);
  const full = boxesOf(
    panels.map((panel) => ({ ...panel, square: false })),
    picture,
  );
  const shift = [0, 1].map((side) => {
    const [least, usual] = [boxes, full].map((all) =>
      Math.min(...Object.values(all).map((box) => box[side])),
    );
    return Math.round((least - usual) / 2);
  });
  for (const box of Object.values(boxes))
    for (const side of [0, 1, 2, 3]) box[side] -= shift[side % 2];
  // A square that has a row to itself stands in the middle of it.
  for (const { name, square, same_x, ...cells } of panels) {
    const [left, , right] = picture.narrow ? cells.narrow : cells.wide;
    const tied = same_x || panels.some((other) => other.same_x === name);
    if (!square || tied || left > 0 || right < 1) continue;
    const gap = Math.round((full[name][0] + full[name][2] - boxes[name][0] - boxes[name][2]) / 2);
    for (const side of [0, 2]) boxes[name][side] += gap;
  }
  return boxes;
}

/**
 * The named panels alone, grown to fill the picture, each with room for any axis that it lacks.
 * @param {Panel[]} panels
 * @param {string[]} names
 * @param {"wide" | "narrow"} shape
 * @returns {Panel[]}
 */
function regrown(panels, names, shape) {
  const named = (/** @type {string} */ name) => panels.find((panel) => panel.name === name);
  const kept = panels.filter(({ name }) => names.includes(name));
  const alone = kept.map((panel) => {
    const [cell, margin] = [/** @type {Box} */ ([...panel[shape]]), [...panel.margin]];
    [panel.same_x, panel.same_y].forEach((name, i) => {
      const model = named(name);
      for (const side of model ? [i, i + 2] : []) {
        cell[side] = model?.[shape][side] ?? 0;
        margin[side] = model?.margin[side] ?? 0;
      }
      if (model && !i) margin[0] = Math.max(margin[0], AXIS_ROOM.y);
      if (model && i) margin[3] = Math.max(margin[3], AXIS_ROOM.x);
    });
    const { x, y } = panel.shares_axis_with;
    if (x && !names.includes(x)) margin[3] += AXIS_ROOM.x - 0.3;
    if (y && !names.includes(y)) margin[0] = Math.max(margin[0], AXIS_ROOM.y);
    const [same_x, same_y] = [panel.same_x, panel.same_y].map((n) => (names.includes(n) ? n : ""));
    return { ...panel, same_x, same_y, margin: /** @type {Box} */ (margin), [shape]: cell };
  });
  // Panels that share an axis keep their ends level.
  for (const panel of alone) {
    [panel.shares_axis_with.x, panel.shares_axis_with.y].forEach((name, i) => {
      const neighbour = alone.find((other) => other.name === name);
      if (!neighbour || neighbour.same_x || neighbour.same_y || panel.same_x || panel.same_y)
        return;
      for (const side of [i, i + 2]) {
        neighbour.margin[side] = panel.margin[side] = Math.max(
          neighbour.margin[side],
          panel.margin[side],
        );
      }
    });
  }
  const cells = alone.map((panel) => panel[shape]);
  for (const axis of [0, 1]) closeGaps(cells, axis);
  for (const axis of [0, 1]) for (const cell of cells) spread(cell, cells, axis);
  return alone;
}

/**
 * Remove the stretches of one axis that no cell covers.
 * @param {Box[]} cells
 * @param {number} axis
 */
function closeGaps(cells, axis) {
  const spans = cells.map((cell) => [cell[axis], cell[axis + 2]]).sort((a, b) => a[0] - b[0]);
  /** @param {number} end */
  const coveredUpTo = (end) => {
    let [covered, reached] = [0, 0];
    for (const [low, high] of spans) {
      covered += Math.max(0, Math.min(high, end) - Math.max(low, reached));
      reached = Math.max(reached, high);
    }
    return covered;
  };
  for (const cell of cells) {
    for (const side of [axis, axis + 2]) cell[side] = coveredUpTo(cell[side]) / coveredUpTo(1);
  }
}

/**
 * Give a cell the whole of one axis, if no other stands beside it there.
 * @param {Box} cell
 * @param {Box[]} cells
 * @param {number} axis
 */
function spread(cell, cells, axis) {
  const across = 1 - axis;
  const beside = (/** @type {Box} */ other) =>
    Math.min(other[across + 2], cell[across + 2]) - Math.max(other[across], cell[across]) > 1e-6;
  const aligned = (/** @type {Box} */ other) => other[axis + 2] === cell[axis + 2];
  if (cells.some((other) => other !== cell && (beside(other) || aligned(other)))) return;
  [cell[axis], cell[axis + 2]] = [0, 1];
}
