/**
 * A quicker way to paint a cloud of small rectangles on a canvas.
 *
 * Vega sets the style and fills a path for every rectangle. For thousands that are alike, one style
 * and `fillRect` give the same picture sooner. vl-convert's bundle doesn't expose `vega.Marks`, so
 * this wraps the view's own renderer.
 */

/** @import { Row } from "../base/types" */

const CLOUD = 100; // fewer rectangles than this are left to Vega

/** @param {Row} renderer */
export function paintRectsDirectly(renderer) {
  const usual = renderer.draw.bind(renderer);
  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Row} mark
   * @param {Row | null} stale the part of the canvas that is being painted again
   */
  renderer.draw = (context, mark, stale) => {
    if (!isCloud(mark)) {
      usual(context, mark, stale);
      return;
    }
    context.globalCompositeOperation = "source-over";
    context.globalAlpha = mark.items[0].opacity ?? 1;
    context.fillStyle = mark.items[0].fill;
    for (const { x, y, width, height, bounds } of mark.items) {
      if (!stale || stale.intersects(bounds)) context.fillRect(x || 0, y || 0, width, height);
    }
  };
}

/**
 * Many rectangles, all of one plain colour.
 * @param {Row} mark
 */
function isCloud({ marktype, clip, items }) {
  if (marktype !== "rect" || clip || items.length < CLOUD) return false;
  const [{ fill, opacity }] = items;
  /** @param {Row} item */
  const plain = (item) =>
    item.fill === fill &&
    item.opacity === opacity &&
    item.fillOpacity === undefined &&
    !(item.stroke || item.cornerRadius || item.blend || item.zindex);
  return typeof fill === "string" && items.every(plain);
}
