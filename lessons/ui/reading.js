/**
 * Shows a part of the reading. Its words are there at once. Its formulas are typeset a few in each
 * frame, and only while the stage is at rest or they are being looked at, so that no film freezes.
 */

/**
 * @typedef {object} Component
 * @property {Uint8Array} data JSON: the `html` from `markup.py`, and the address of the `typesetter`
 * @property {HTMLElement} parentElement
 * @typedef {object} Hast a node of the trees that Streamlit's KaTeX plugin takes and gives
 * @property {string} type
 * @property {string} [value]
 * @property {string} [tagName]
 * @property {Record<string, unknown>} [properties]
 * @property {Hast[]} [children]
 * @typedef {(tree: Hast, file: { message: () => void }) => void} Plugin
 */

const SLICE = 2; // milliseconds of a frame after which no other formula is begun
const LOOK = 100; // milliseconds between looks at a busy stage
const GLIMPSE = "0px 0px -80px"; // the window's last pixels show no more than a heading
const AT_REST = '.vl-stage[data-draws][aria-busy="false"]';
/** @type {Record<string, string>} */
const SPACES = { math: "http://www.w3.org/1998/Math/MathML", svg: "http://www.w3.org/2000/svg" };
/** @type {Record<string, string>} */
const ATTRIBUTES = { className: "class", ariaHidden: "aria-hidden", strokeWidth: "stroke-width" };

/** A part never changes, since its key names it. @type {WeakMap<HTMLElement, () => void>} */
const closers = new WeakMap();

/** @param {Component} component */
export default function render(component) {
  if (!closers.has(component.parentElement)) closers.set(component.parentElement, open(component));
  return closers.get(component.parentElement);
}

/** @param {Component} component */
function open({ data, parentElement }) {
  const { html, typesetter } = JSON.parse(new TextDecoder().decode(data));
  const node = Object.assign(document.createElement("div"), { className: "vl-reading" });
  node.innerHTML = html;
  parentElement.replaceChildren(node);
  for (const button of node.querySelectorAll("button")) button.onclick = () => copyCode(button);
  typeset(node, typesetter).catch((error) => {
    node.classList.add("vl-unset"); // LaTeX is better than gaps
    throw error;
  });
  return () => {
    node.remove();
    closers.delete(parentElement);
  };
}

/**
 * @param {HTMLElement} node
 * @param {string} typesetter
 */
async function typeset(node, typesetter) {
  const formulas = node.querySelectorAll(".math");
  if (!formulas.length) return;
  let inSight = false;
  const sight = new IntersectionObserver(
    (changes) => {
      inSight = changes[changes.length - 1].isIntersecting;
    },
    { rootMargin: GLIMPSE },
  );
  sight.observe(node);
  const welcome = () =>
    document.querySelector(AT_REST) || (inSight && !document.querySelector(".vl-presenting"));
  const turn = async () => {
    await new Promise(requestAnimationFrame);
    while (node.parentNode && !welcome()) await new Promise((done) => setTimeout(done, LOOK));
  };
  try {
    await turn();
    /** @type {Plugin} */
    const plugin = (await import(String(new URL(typesetter, location.href)))).default();
    let end = 0;
    for (const formula of formulas) {
      if (performance.now() > end) {
        await turn();
        end = performance.now() + SLICE;
      }
      if (!node.parentNode) return;
      formula.replaceWith(...written(formula, plugin));
    }
    await turn(); // a layout, which asks for the fonts
    await document.fonts.ready;
    await turn();
    await turn(); // another, whose heights the browser keeps
    node.classList.add("vl-set");
  } finally {
    sight.disconnect();
  }
}

/**
 * @param {Element} formula
 * @param {Plugin} plugin
 */
function written(formula, plugin) {
  const className = [formula.matches(".block") ? "math-display" : "math-inline"];
  const children = [{ type: "text", value: formula.textContent?.trim() }];
  /** @type {Hast[]} */
  const parts = [{ type: "element", tagName: "span", properties: { className }, children }];
  plugin({ type: "root", children: parts }, { message() {} });
  return parts.map((part) => nodeOf(part, formula.namespaceURI));
}

/**
 * @param {Hast} hast
 * @param {string | null} space
 * @returns {Node | string}
 */
function nodeOf({ tagName, value = "", properties = {}, children = [] }, space) {
  if (!tagName) return value;
  const node = document.createElementNS(SPACES[tagName] ?? space, tagName);
  for (const [name, given] of Object.entries(properties)) {
    node.setAttribute(ATTRIBUTES[name] ?? name, [given].flat().join(" "));
  }
  node.append(...children.map((child) => nodeOf(child, node.namespaceURI)));
  return node;
}

/**
 * A room's plain http has no `navigator.clipboard`.
 * @param {HTMLButtonElement} button
 */
function copyCode(button) {
  getSelection()?.selectAllChildren(button.nextElementSibling ?? button);
  button.textContent = document.execCommand("copy") ? "Copied" : "Selected";
  button.onblur = () => {
    button.textContent = "Copy";
  };
}
