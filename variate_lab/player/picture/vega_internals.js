/**
 * Every use of a part of Vega that isn't public: a view's renderer, which is wrapped so that it
 * paints less. Without it Vega paints the same picture, more slowly.
 */

import { cacheBitmaps } from "./bitmap_cache.js";
import { paintRectsDirectly } from "./fast_rects.js";

/** @import { Row } from "../base/types" */

/** @param {Row} view */
export function speedUp(view) {
  const renderer = view._renderer;
  if (typeof renderer?.draw !== "function" || typeof renderer.dirty !== "function") return;
  paintRectsDirectly(renderer);
  cacheBitmaps(renderer);
}
