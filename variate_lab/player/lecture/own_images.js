/**
 * A lecturer's own images. In her draft each is only a name, such as `image:0123456789abcdef`, and
 * its data is stored apart. So a draft stays small enough to keep, and to send at every pause.
 * A file has the data in place of each name, as any Markdown program reads it.
 */

import { randomHex } from "../base/format.js";
import { storedImages } from "../base/store.js";

export const MOST_BYTES = 5_000_000; // as in images.py
export const MOST_IN_ALL = 10_000_000;
const SMALL = 700_000; // bytes. An image up to this is kept as it is, and fits a class's message.
const [WIDEST, QUALITY] = [1600, 0.85];
const GRACE = 24 * 3600 * 1000; // for which an unused image is kept, since Undo may want it
const NAMED = /image:([0-9a-f]{16})/g;
const EMBEDDED = /data:image\/[\w+.-]+;base64,[A-Za-z0-9+/]+=*/g;
const KEPT_AS_IT_IS = /^data:image\/(png|jpeg|gif|webp);/;

/** Data URLs by name. @type {Map<string, string>} */
const urls = new Map();
/** The names of those that storage refused. @type {Set<string>} */
const unkept = new Set();

/** @param {string} name */
export const imageUrl = (name) => urls.get(name);

/** @param {string} text */
export const imagesIn = (text) => [
  ...new Set(Array.from(text.matchAll(NAMED), ([, name]) => name)),
];

/** Whether all of a text's images will outlast the page. @param {string} text */
export const keepsImages = (text) => !imagesIn(text).some((name) => unkept.has(name));

/** @param {string} url */
const bytesIn = (url) => ((url.length - url.indexOf(",") - 1) * 3) / 4;

/** @param {string} text */
export const bytesOfImages = (text) =>
  [...text.matchAll(NAMED)].reduce((sum, [, name]) => sum + bytesIn(urls.get(name) ?? ""), 0);

/** The text as a file has it. @param {string} text */
export const withImages = (text) => text.replace(NAMED, (named, name) => urls.get(name) ?? named);

/**
 * Read the images that these texts name, and delete the others.
 * @param {string[]} texts all the drafts
 */
export async function loadImages(texts) {
  const used = new Set(texts.flatMap(imagesIn));
  for (const { name, url, time } of await storedImages.all()) {
    if (used.has(name)) urls.set(name, url);
    else if (Date.now() - time > GRACE) storedImages.remove(name);
  }
}

export function deleteImages() {
  urls.clear();
  return storedImages.clear();
}

/**
 * Take the images out of a text. The names are there at once, and the images when `stored` settles.
 * @param {string} text
 * @returns {{ text: string, stored: Promise<unknown> }} which fails if one of them can't be used
 */
export function withoutImages(text) {
  const names = new Map([...urls].map(([name, url]) => [url, name]));
  /** @type {Promise<void>[]} */
  const jobs = [];
  const named = text.replace(EMBEDDED, (url) => {
    const known = names.get(url);
    const name = known ?? randomHex(8);
    names.set(url, name);
    jobs.push(keep(name, url));
    return `image:${name}`;
  });
  return { text: named, stored: Promise.allSettled(jobs).then(() => Promise.all(jobs)) };
}

/**
 * @param {File} file
 * @returns {Promise<string>} what stands for it in a draft
 */
export async function addImage(file) {
  try {
    if (file.size > MOST_BYTES) throw tooLarge();
    if (!file.type.startsWith("image/")) throw notAnImage();
    const reader = new FileReader();
    await new Promise((done, fail) => {
      [reader.onload, reader.onerror] = [done, () => fail(notAnImage())];
      reader.readAsDataURL(file);
    });
    const { text, stored } = withoutImages(String(reader.result));
    await stored;
    if (!text.startsWith("image:")) throw notAnImage(); // it is empty
    return text;
  } catch (error) {
    throw new Error(`“${file.name}” wasn't added. ${/** @type {Error} */ (error).message}`);
  }
}

/**
 * Put an image where the text names its file, as in `![](figures/f.png)`.
 * @param {string} text
 * @param {string[]} missing the files that it names
 * @param {string} file the name of the one that she chose
 * @param {string} image
 * @returns {string | null} null unless the text names exactly one such file
 */
export function inPlaceOfFile(text, missing, file, image) {
  const base = (/** @type {string} */ path) => path.split(/[/\\]/).at(-1)?.replaceAll("%20", " ");
  const [path, other] = new Set(missing.filter((each) => base(each) === file));
  if (!path || other) return null;
  const literal = path.replace(/[^\w]/g, "\\$&");
  return text.replace(new RegExp(`(?<=[("'{<=] ?|\\]: +)${literal}(?![\\w.])`, "g"), image);
}

const tooLarge = () => new Error(`A picture can have ${MOST_BYTES / 1e6} MB.`);
const notAnImage = () => new Error("A picture must be a whole PNG, JPEG, GIF, WebP or SVG file.");

/**
 * @param {string} name
 * @param {string} given
 */
async function keep(name, given) {
  if (bytesIn(given) > MOST_BYTES + 2) throw tooLarge();
  const image = Object.assign(new Image(), { src: given });
  await image.decode().catch(() => Promise.reject(notAnImage()));
  const url = KEPT_AS_IT_IS.test(given) && bytesIn(given) <= SMALL ? given : redrawn(image);
  urls.set(name, url);
  if (await storedImages.put({ name, url, time: Date.now() })) unkept.delete(name);
  else unkept.add(name);
}

/**
 * The image in pixels, and small. Nothing of an SVG is left that could run.
 * @param {HTMLImageElement} image
 */
function redrawn(image) {
  const [width, height] = [image.naturalWidth || WIDEST, image.naturalHeight || WIDEST];
  const most = image.src.startsWith("data:image/svg") ? Number.POSITIVE_INFINITY : 1;
  for (let scale = Math.min(most, WIDEST / Math.max(width, height)); ; scale *= 0.8) {
    const canvas = document.createElement("canvas");
    [canvas.width, canvas.height] = [Math.ceil(width * scale), Math.ceil(height * scale)];
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    pen.fillStyle = "white";
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.drawImage(image, 0, 0, canvas.width, canvas.height);
    for (const type of ["image/png", "image/jpeg"]) {
      const url = canvas.toDataURL(type, QUALITY);
      if (bytesIn(url) <= SMALL) return url;
    }
  }
}
