/** Moving and removing a lecture's steps, in its Markdown. */

/**
 * The lines, from 1, that give the steps from `step` on, as `lecture.py` finds them.
 * @typedef {{ title: string, first: number, last: number, step: number, opening: string, pauses: number[] }} Section
 * @typedef {{ text: string, line: number, place: number }} Edit where the section is in the new text
 */

/** @param {string[]} lines */
const spaced = (lines) => (lines.at(-1)?.trim() ? [...lines, ""] : lines);

/**
 * Whether a section can move. One that holds a `#` heading stays, since the heading would take
 * other steps into its chapter, or become the lecture's name.
 * @param {string[]} lines
 * @param {Section[]} outline
 * @param {number} i
 * @param {1 | -1} way
 */
export const canMove = (lines, outline, i, way) =>
  Boolean(outline[i + way]) && !lines[outline[i].first - 1].startsWith("# ");

/**
 * Move a section past its neighbour or, if a chapter's heading stands between them, past that.
 * @param {string[]} lines
 * @param {Section[]} outline
 * @param {number} i
 * @param {1 | -1} way
 * @returns {Edit}
 */
export function moved(lines, outline, i, way) {
  const [own, other] = [outline[i], outline[i + way]];
  const [a, b] = way > 0 ? [own, other] : [other, own];
  const between = lines.slice(a.last, b.first - 1);
  const crosses = between.some((line) => line.trim());
  /** @type {(section: Section) => string[]} */
  const linesOf = ({ opening, first, last }) => {
    // Words that open a lecture need no heading there, but would join any step above them.
    const heading = opening ? [opening, ""] : [];
    return spaced([...heading, ...lines.slice(first - 1, last)]);
  };
  const passed = crosses ? spaced(between) : linesOf(other);
  const from = crosses && way < 0 ? a.last : (crosses ? own : a).first - 1;
  const to = crosses && way > 0 ? b.first - 1 : (crosses ? own : b).last;
  const before = [...spaced(lines.slice(0, from)), ...(way > 0 ? passed : [])];
  const after = [...(way < 0 ? passed : []), ...lines.slice(to)];
  return {
    text: [...before, ...linesOf(own), ...after].join("\n"),
    line: before.length + 1,
    place: crosses ? i : i + way,
  };
}

/**
 * @param {string[]} lines
 * @param {Section[]} outline
 * @param {number} i
 * @returns {Edit}
 */
export function removed(lines, outline, i) {
  const { first, last } = outline[i];
  return { text: lines.toSpliced(first - 1, last - first + 1).join("\n"), line: first, place: i };
}
