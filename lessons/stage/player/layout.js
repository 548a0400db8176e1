/** Where each panel stands, in pixels. */

/** @import { Box, Panel } from "./types" */

/**
 * @param {Panel[]} panels
 * @param {{ width: number, height: number, em: number, narrow: boolean }} picture
 */
export function boxesOf(panels, { width, height, em, narrow }) {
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
