/** The window in which a step's words stand. It keeps every one of them within a clicker's reach. */

const SHRINK = 0.95; // what is left of the words' size after each try at fitting them
const PAGE = 0.8; // the share of the window by which a click scrolls, so that some lines stay
const SLACK = 2; // pixels of overflow that come from rounding
const WIDE = ".math.block, table";

export class WordsWindow {
  /** How far the words were scrolled when the beat began. */
  #top = 0;

  /**
   * @param {HTMLElement} node
   * @param {HTMLElement} content the part that grows, as feedback or a class's votes come
   * @param {() => boolean} isSlide
   */
  constructor(node, content, isSlide) {
    this.node = node;
    this.isSlide = isSlide;
    const sizes = new ResizeObserver(() => requestAnimationFrame(() => this.fit()));
    for (const each of [node, content]) sizes.observe(each);
  }

  /** On a slide, shrink the words until they fit, but not below the size of the stage's own text. */
  fit() {
    const { node } = this;
    const wide = /** @type {HTMLElement[]} */ ([...node.querySelectorAll(WIDE)]);
    for (const each of [node, ...wide]) each.style.fontSize = "";
    if (!this.isSlide() || !node.parentElement) return;
    const least = sizeOf(node.parentElement);
    shrink(node, least, () => node.scrollHeight > node.clientHeight + SLACK || isTooWide(node));
    // A formula or a table can't wrap, and a clicker can't scroll it sideways.
    for (const each of wide) shrink(each, least / 2, () => isTooWide(each));
  }

  /** @param {HTMLElement | null} newest what a click has added, or null for a new step's top */
  reveal(newest) {
    const { node } = this;
    if (!newest) node.scrollTop = 0;
    else if (newest.offsetHeight)
      node.scrollTop += newest.getBoundingClientRect().top - node.getBoundingClientRect().top;
    this.#top = node.scrollTop;
  }

  /**
   * Scroll a slide whose words are too long for it.
   * @param {1 | -1} way
   * @returns {boolean} whether there was more of this beat to show
   */
  page(way) {
    const { scrollTop, scrollHeight, clientHeight } = this.node;
    const left = way > 0 ? scrollHeight - clientHeight - scrollTop : scrollTop - this.#top;
    if (!this.isSlide() || left <= SLACK) return false;
    this.node.scrollTop += way * Math.min(left, PAGE * clientHeight);
    return this.node.scrollTop !== scrollTop;
  }
}

/** @param {Element} node */
const sizeOf = (node) => Number.parseFloat(getComputedStyle(node).fontSize);

/** @param {Element} node */
const isTooWide = (node) => node.scrollWidth > node.clientWidth + SLACK;

/**
 * @param {HTMLElement} node
 * @param {number} least in pixels
 * @param {() => boolean} overflows
 */
function shrink(node, least, overflows) {
  for (let size = sizeOf(node); size > least && overflows(); ) {
    size = Math.max(least, size * SHRINK);
    node.style.fontSize = `${size}px`;
  }
}
