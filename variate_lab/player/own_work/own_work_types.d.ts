import type { Film } from "../base/types";

export type Language = "python" | "r";

/** As `variate_lab/stage/walk/tasks.py` describes them. */
export interface Starter {
  before: string[];
  lines: string[];
  wrong: string[];
  after: string[];
}

export interface Task {
  /** Under which her code is kept. */
  name: string;
  /** What `code/` calls the file that has its target, with a query for a server that makes it. */
  file: string;
  /** The workbench with this target, where Check mine takes her draws. */
  link: string;
  allow: string[];
  starters: Record<Language, Starter>;
  hints: string[];
}

/** What `target_data` gives. */
export interface TargetData {
  spec: string;
}

/** A verdict on her work, and its film if there is one. */
export interface Judged {
  ok: boolean;
  message: string;
  more?: string;
  film?: Film;
}

/** What she has written for a task. */
export interface Written {
  language?: Language;
  /** How many hints she has had. */
  hint?: number;
  /** Whether she is putting lines in order, not typing. */
  ordering?: boolean;
  typed?: Partial<Record<Language, string>>;
  ordered?: Partial<Record<Language, number[]>>;
  /** The code that she last ran. */
  ran?: { language: Language; code: string };
}
