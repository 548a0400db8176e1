/**
 * Every use of a part of Vega that isn't public: a view's renderer, which is wrapped so that it
 * paints less. Without it Vega paints the same picture, more slowly. vl-convert's bundle doesn't
 * expose `vega.Marks`, which would be the public way.
 */

/** @import { Row } from "../base/types" */

/**
 * `stale` is the part of the canvas that is being painted again.
 * @typedef {(context: CanvasRenderingContext2D, mark: Row, stale: Row | null) => void} Paint
 */

const CLOUD = 100; // fewer rectangles than this are left to Vega
const SETTLED = 4; // paintings without a change, after which a bitmap is worth making
const MANY = 40; // items; a mark with fewer is painted as quickly as its bitmap
const BLEED = 4; // pixels beyond Vega's bounds, which are only estimates for text

/** @param {Row} view */
export function speedUp(view) {
  const renderer = view._renderer;
  if (typeof renderer?.draw !== "function" || typeof renderer.dirty !== "function") return;
  paintRectsDirectly(renderer);
  cacheBitmaps(renderer);
}

/**
 * Vega sets the style and fills a path for every rectangle. For thousands that are alike, one style
 * and `fillRect` give the same picture sooner.
 * @param {Row} renderer
 */
function paintRectsDirectly(renderer) {
  const usual = renderer.draw.bind(renderer);
  /** @type {Paint} */
  renderer.draw = (context, mark, stale) => {
    if (!isCloud(mark)) return usual(context, mark, stale);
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

/**
 * Paint a mark from a bitmap of itself, if it has stopped changing or only gains items. Vega paints
 * everything again that lies between two changes, which in play is the whole picture.
 * @param {Row} renderer
 */
function cacheBitmaps(renderer) {
  const [usual, dirty] = [renderer.draw.bind(renderer), renderer.dirty.bind(renderer)];
  /** @type {WeakMap<Row, Bitmap>} */
  const bitmaps = new WeakMap();
  /** @param {Row} item */
  renderer.dirty = (item) => {
    bitmaps.get(item.mark)?.notice(item);
    for (let { group } = item.mark; group; group = group.mark.group) {
      bitmaps.get(group.mark)?.forget();
    }
    dirty(item);
  };
  /** @type {Paint} */
  renderer.draw = (context, mark, stale) => {
    if (!(stale && isCostly(mark))) usual(context, mark, stale);
    else if (stale.intersects(mark.bounds)) {
      if (!bitmaps.has(mark)) bitmaps.set(mark, new Bitmap(usual));
      bitmaps.get(mark)?.paint(context, mark, stale);
    }
  };
}

/**
 * An axis's numbers, a family of lines, or many items. A whole axis is never still, since Vega
 * places its title again at every frame.
 * @param {Row} mark
 */
function isCostly({ role, items }) {
  return role === "axis-label" || role === "scope" || items.length >= MANY;
}

class Bitmap {
  #sheet = document.createElement("canvas");
  #brush = /** @type {CanvasRenderingContext2D} */ (this.#sheet.getContext("2d"));
  #left = 0;
  #top = 0;
  /** The transform and the canvas's size at the last painting. */
  #place = "";
  #paintings = 0;
  /** How many of the mark's items are known of, and how many of those are on the sheet. */
  #known = 0;
  #copied = 0;
  /** What the sheet has room for. @type {Row | null} */
  #bounds = null;

  /** @param {Paint} usual */
  constructor(usual) {
    this.usual = usual;
    this.#sheet.addEventListener("contextrestored", () => this.forget());
  }

  forget() {
    this.#paintings = 0;
  }

  /**
   * An item has come, gone or changed. One that follows the last leaves the others as they are.
   * @param {Row} item
   */
  notice(item) {
    if (item === item.mark.items[this.#known]) this.#known++;
    else this.forget();
  }

  /** @type {Paint} */
  paint(context, mark, stale) {
    const transform = context.getTransform();
    const { a, d, e, f } = transform;
    const place = [a, d, e, f, context.canvas.width, context.canvas.height].join();
    if (place !== this.#place) this.forget();
    this.#place = place;
    this.#known = mark.items.length;
    if (++this.#paintings < SETTLED) return this.usual(context, mark, stale);
    if (this.#paintings === SETTLED || !this.#bounds?.encloses(mark.bounds)) {
      this.#clear(mark, transform, context.canvas);
    }
    if (this.#copied < this.#known) {
      this.usual(this.#brush, { ...mark, items: mark.items.slice(this.#copied) }, null);
      this.#copied = this.#known;
    }
    context.resetTransform();
    context.globalAlpha = 1;
    context.drawImage(this.#sheet, this.#left, this.#top);
    context.setTransform(transform);
  }

  /**
   * An empty sheet that holds the mark, on the same grid of pixels as the canvas.
   * @param {Row} mark
   * @param {DOMMatrix} transform
   * @param {HTMLCanvasElement} canvas
   */
  #clear(mark, { a, d, e, f }, canvas) {
    const { x1, y1, x2, y2 } = mark.bounds;
    const sheet = this.#sheet;
    this.#left = Math.max(0, Math.floor(a * (x1 - BLEED) + e));
    this.#top = Math.max(0, Math.floor(d * (y1 - BLEED) + f));
    sheet.width = Math.max(1, Math.min(canvas.width, a * (x2 + BLEED) + e) - this.#left);
    sheet.height = Math.max(1, Math.min(canvas.height, d * (y2 + BLEED) + f) - this.#top);
    this.#brush.setTransform(a, 0, 0, d, e - this.#left, f - this.#top);
    this.#bounds = mark.bounds.clone();
    this.#copied = 0;
  }
}
