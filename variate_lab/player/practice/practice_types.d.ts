/** Exercises and mistakes, as `hosts/export/practice_data.py` writes them. */

import type { FormulaTable } from "../base/formula_verdict.js";
import type { Row } from "../base/types";
import type { Task } from "../own_work/own_work_types";

/** A right answer or a known mistake. Its `feedback` is HTML. */
export interface Known {
  value: number | string;
  tolerance: number;
  feedback: string;
}

export interface Part {
  type: "number" | "choice" | "formula" | "code";
  label: string;
  right: Known;
  mistakes: Known[];
  rule: string;
  options: string[];
  /** What is said of any other number that is too low or too high. */
  low?: string;
  high?: string;
  table?: FormulaTable | null;
  task?: Task | null;
}

/** Its `question`, `hints` and the paragraphs of its `solution` are HTML. */
export interface Exercise {
  kind: string;
  seed: number;
  question: string;
  given: Record<string, number>;
  parts: Part[];
  hints: string[];
  solution: string[];
}

/** A Vega-Lite chart, with what a screen reader says of it and what is written below it. */
export interface Figure {
  chart: Row;
  label: string;
  caption: string;
}

/**
 * A `valid` answer is sound, but not what was asked for. `words` and `read_as` are HTML.
 * `problem` is plain text that says why the answer is unread, or may have been misread.
 */
export interface Verdict {
  mark: "right" | "valid" | "wrong" | "unread";
  words?: string;
  read_as?: string;
  problem?: string;
  figure?: Figure | null;
}

/** A student's work on one exercise. `checked` is what she had typed when she last pressed Check. */
export interface Attempt {
  typed: string[];
  checked: string[];
  /** How many hints, and how many paragraphs of the solution, she has been given. */
  hint: number;
  solution: number;
}

/** `seeds` is how many exercises the host has, if they are limited. */
export interface Kind {
  name: string;
  title: string;
  edition: number;
  seeds?: number;
}

/** All but its `title` is HTML. `code` has the right sampler and the mistaken one. */
export interface Mistake {
  title: string;
  question: string;
  options: string[];
  answer: number;
  explanation: string;
  code: string[];
}

export interface Lesson {
  path: string;
  title: string;
  steps: { name: string; optional: boolean }[];
  kinds: string[];
}

/** A set's `query` is its link. It was `asked` for, or is the default. `next` has the next seed. */
export interface MixedSet {
  query: string;
  next: string;
  asked: boolean;
  items: { kind: string; seed: number; lesson: string }[];
}

/** What a host does for the cards. The app asks its server, and the site has it all prepared. */
export interface PracticeHost {
  exercise(kind: string, seed: number): Promise<Exercise>;
  /** A server also draws a wrong formula's histogram. Without one, the part's table judges. */
  judge?(kind: string, seed: number, part: number, typed: string): Promise<Verdict>;
  /** What a mistake's two samplers give. */
  figures(lesson: string, mistake: number): Promise<Figure[]>;
  openSet?(query: string): void;
  /** Aborted when the host takes the view away. */
  signal?: AbortSignal;
}
