/** A lecture's homework and its marks, as `homework_files.py` and `marks.py` write them. */

import type { Language, Task } from "../own_work/own_work_types";
import type { Exercise } from "../practice/practice_types";

export interface Question extends Exercise {
  title: string;
}

/** Each of the `versions` lists its questions by their names in `exercises`. */
export interface Homework {
  title: string;
  introductions: string[];
  versions: string[][];
  exercises: Record<string, Question>;
}

/** `browser` is a random name, which tells her second hand-in from a namesake's. */
export interface Student {
  name: string;
  number: string;
  browser: string;
}

/** What she has done on one question. `read` has the number that each text was read as, if any. */
export type Given =
  | { seed: number; typed: string[]; read: string[] }
  | { seed: number; language: Language; code: string };

/** What came of running code. `picture` is a PNG's data URL. */
export interface Outcome {
  ok: boolean;
  message: string;
  picture?: string;
}

export type Mark = "right" | "wrong" | "blank" | "check" | "not run";

/** Only `why` is HTML, and it is the lecturer's own. */
export interface Marked {
  mark: Mark;
  typed: string;
  why: string;
  problem: string;
  language: Language;
  outcome?: Outcome;
}

export interface MarksRow {
  name: string;
  number: string;
  file: string;
  version: number;
  remark: string;
  answers: Marked[];
}

/** `parts` has each version's right answers and tasks. `cells` is the CSV, with its heading. */
export interface Marks {
  error?: string;
  title: string;
  columns: { title: string; mistakes: { count: number; typed: string; why: string }[] }[];
  refused: { file: string; why: string }[];
  rows: MarksRow[];
  parts: Record<number, { right: number | string; task: Task | null }[]>;
  cells: string[][];
}
