/**
 * Where the page finds a lecturer's own images. Words name one as `<img data-image="…">`, since
 * only her browser has its data. The editor and a phone each put their own `of` here.
 */

const [AGAIN, MOST_TRIES] = [1500, 20]; // milliseconds, and how often

export const imageSource = {
  /** An exported file holds its images. @type {(name: string) => string | null | undefined} */
  of: (name) => document.querySelector(`script[data-image="${name}"]`)?.textContent,
};

/** @param {HTMLElement} node */
export function showImages(node) {
  for (const image of node.querySelectorAll("img")) {
    const source = image.dataset.image && imageSource.of(image.dataset.image);
    if (!source) continue;
    image.src = source;
    // A phone may ask before the image has reached the server.
    let tries = source.startsWith("data:") ? MOST_TRIES : 0;
    image.onerror = () => {
      if (tries++ < MOST_TRIES) setTimeout(() => image.setAttribute("src", source), AGAIN);
    };
  }
}
