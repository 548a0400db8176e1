/** Numbers as text. */

/** @import { Row } from "./types" */

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const grouped = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });

/**
 * @param {number} value
 * @param {number} digits
 */
function scientific(value, digits) {
  const [lead, power] = value.toExponential(digits).split("e");
  const raised = power.replace(/./g, (c) => ({ "+": "", "-": "⁻" })[c] ?? SUPERSCRIPTS[+c]);
  return `${lead}×10${raised}`;
}

/**
 * @param {number} value
 * @param {string} form as `docs/stage.md` lists them
 */
function digitsOf(value, form) {
  const size = Math.abs(value);
  if (size >= 1e15) return scientific(value, 3);
  if (form === "i") return grouped.format(value);
  if (form === "%") return `${(100 * value).toFixed(1)}%`;
  if (form === "g") return String(Number(value.toPrecision(Number.isInteger(value) ? 15 : 6)));
  if (form === "u") {
    // Enough digits to tell it from 0 and from 1, and only three for a u on the dragging grid.
    if (Math.abs(value - Number(value.toFixed(3))) < 6e-8) return value.toFixed(3);
    const near = Math.min(size, Math.abs(1 - value));
    return value.toFixed(Math.min(7, Math.max(4, Math.ceil(1 - Math.log10(near)))));
  }
  const decimals = Number(form);
  if (size >= 1e9) return scientific(value, 3);
  if (size > 0 && size < 10 ** -(decimals + 1) && decimals > 0) return scientific(value, 1);
  return value.toFixed(size >= 1e5 ? Math.min(decimals, 1) : decimals);
}

/**
 * @param {any} value
 * @param {string} form
 * @param {Row} scope where `@list` and `#column` forms look
 * @returns {string}
 */
export function format(value, form, scope = {}) {
  if (form === "s") return String(value ?? "");
  if (form.startsWith("@")) return String(scope[form.slice(1)]?.[value] ?? "–");
  if (typeof value !== "number" || Number.isNaN(value)) return "–";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "−∞";
  const text = digitsOf(value, form.startsWith("#") ? String(scope[form.slice(1)]) : form);
  return text.replace(/^-(?=[0.%]*$)/, "").replace("-", "−");
}

/** @param {number} value to four digits */
export const rounded = (value) => format(Number(value.toPrecision(4)), "g");

/** @param {Uint8Array} bytes */
export const hex = (bytes) => Array.from(bytes, (b) => b.toString(16).padStart(2, "0")).join("");

/** @param {number} bytes */
export const randomHex = (bytes) => hex(crypto.getRandomValues(new Uint8Array(bytes)));
