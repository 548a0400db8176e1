// What Python sends, as `requests.py`, `downsample.py` and `scene.py` write it.

export type Texts = Record<string, string>;
// biome-ignore lint/suspicious/noExplicitAny: a row's columns are the lesson's own
export type Row = Record<string, any>;
export type Table = Record<string, ArrayLike<number> | string[]>;
export type Box = [number, number, number, number];

/** An element's attributes. One that is null is left out. */
export type Attributes = Record<string, string | number | boolean | null>;
/** A node, plain text or a list of them. One that is falsy is left out, as in `asked && node`. */
export type Child = Node | string | Child[] | false | 0 | null | undefined;

export interface Lookup {
  key: string;
  rows: Table;
}

export interface WhatIfHandle {
  label: string;
  panel: string;
  x: string;
  y: string;
  along_x: Lookup | null;
  along_y: Lookup | null;
  derived: Texts;
}

export interface SettingHandle {
  label: string;
  panel: string;
  x: number;
  y: number;
  axis: "x" | "y";
  key: string;
  low: number;
  high: number;
  step: number;
}

export interface Film {
  n: number;
  positions: ArrayLike<number>;
  draws: Table;
  tallies: Record<string, { bins: Table; bin: ArrayLike<number>; skipped: ArrayLike<number> }>;
  tables: Record<string, Table>;
  constants: Row;
  sentences: string[];
  verdicts: string[];
  description: string;
  figures: { label: string; sample: string; exact: string }[];
  what_ifs: WhatIfHandle[];
  setting_handles: SettingHandle[];
  seconds: number;
}

export interface Control extends Row {
  kind: string;
  key: string;
  label: string;
  /** Where it stands, if not in the side panel. */
  place?: string;
  /** It changes only the picture, and needs no server. */
  local?: boolean;
  /** Changing it lets the axes be fitted anew. */
  refits?: boolean;
}

export interface Refusal {
  key: string;
  message: string;
  mend: [string, string] | null;
}

/** A picture among prepared films, as `prepared.py` writes it. */
export interface Entry {
  name: string;
  path: string;
  link: Texts;
  values: Texts;
  scene: string;
  local: string[];
  /** Where its live controls stand in each of its films. */
  places: Record<string, number | string>[];
}

/** Something besides a film, as `attachments.py` lists them. */
export interface Want {
  kind: string;
  args: string[];
}

export interface Request {
  id: string;
  /** The lesson whose stage is asked for, or null for the page's own. */
  path: string | null;
  values: Texts;
  held: Texts;
  edits: Texts;
  scene: string;
  want: Want | null;
  /** For how many seconds the page has been asking without a pause, as in a drag. */
  streak?: number;
  /** It is likely the lecturer's page, and goes before the others. */
  first?: boolean;
}

export interface Reply {
  id: string;
  /** Where there is no server to ask, the program for the picture's opening settings. */
  program?: Row;
  /** The server had no room for the request. Such a reply holds nothing else. */
  busy?: boolean;
  /** Changes when the page gives the lesson something new, such as an uploaded file. */
  edition?: string;
  values: Texts;
  controls: Control[];
  notices: string[];
  held: Texts;
  refused: Refusal | null;
  at: number;
  scene: string;
  spec: string | null;
  film: Film;
  /** What Check mine judges against, and the kinds of work that it takes. */
  sampled?: { what: string; kinds: string[] } | null;
  /** The code that made the draws, as HTML. */
  source: string;
  /** The lesson's steps as JSON, for a player that has none yet. */
  steps?: string;
  page: Page;
  /** What the request's `want` asked for. */
  attachment?: Row;
}

export interface Page {
  path: string;
  title: string;
  /** A small stage that plays by itself. */
  teaser: boolean;
  /** Its steps are a lecture's, and it has no stage of its own to explore. */
  lecture?: boolean;
  /** The host at which other devices reach the server, if it is shared. */
  shared_host?: string | null;
  /** Whether films can be fetched apart from the page. */
  film_route?: boolean;
  /** Whether anything outside the stage depends on its settings. */
  follows?: boolean;
  next: { path: string; title: string } | null;
}

export interface Panel {
  name: string;
  wide: Box;
  narrow: Box;
  margin: Box;
  square: boolean;
  same_x: string;
  same_y: string;
  /** For each axis, the panel whose own serves while that is on show. */
  shares_axis_with: { x: string; y: string };
}

export interface Scene {
  chart: Row;
  panels: Panel[];
  /** The names of the data sets that it reads. */
  data: string[];
  /** The colour of each named part. */
  parts: Texts;
  tall: number;
}

/** Everything that one picture shows: Vega's signals and data sets, by name. */
export interface Frame {
  signals: Row;
  data: Record<string, Row[]>;
}

/** Whatever the player runs in: the app, or a file of its own. */
export interface Host {
  /** False if there is no server, so that only the films at hand can be shown. */
  server: boolean;
  send(request: Request): void;
  /** Keep the settings where a reload will find them. If `leaving`, Back will return to them. */
  remember(values: Texts, leaving?: boolean): void;
  /** The first film has come. */
  begun?(): void;
  /** Go on to what follows a walk-through. */
  onward?(): void;
  /** Keeps where the reader is in this lesson. */
  place?: { read(steps: Step[]): Place; write(place: Place): void };
  /** Go to another lesson. */
  visit(path: string, values: Texts): void;
}

export interface Place {
  step?: string;
  /** From 1, as in a link. */
  beat?: string;
  exploring: boolean;
  /** Where Explore was left. Writing it changes nothing else. */
  link?: Texts;
}

/** What a step shows of a scene. With no `show`, all of it. */
export interface Focus {
  show: string[] | null;
  light: string[];
  axes: Texts;
}

// These four are as `variate_lab/stage/walk/steps.py` describes them.

export interface Target {
  value: number;
  within: number;
  why: string;
  name: string;
}

export interface Question {
  kind: "choice" | "number" | "mark" | "sketch" | "goal";
  prompt: string;
  options: { html: string; right: boolean; why: string; heights: number[] }[];
  targets: Target[];
  mistakes: Target[];
  panel: string;
  axis: "x" | "y";
  span: number[];
  right: string;
  low: string;
  high: string;
  formula: import("./formula_verdict.js").FormulaTable | null;
  large: boolean;
  poll: boolean;
  hints: string[];
  solution: string[];
}

export interface Beat {
  html: string;
  values: Texts;
  at: number;
  move: "" | "jump" | "draw" | "play";
  show: string[];
  light: string[];
  axes: Texts;
  controls: Texts;
  point: { x?: number; y?: number };
  lines: number[];
  alt: string;
  next: string;
  question: Question | null;
  alone: string;
}

export interface Step {
  name: string;
  title: string;
  chapter: string;
  path: string | null;
  beats: Beat[];
  notes: string;
  anchors: string[];
  guess: string;
  sample: { kind: "uniforms" | "seeds"; button: string } | null;
  task: import("../own_work/own_work_types").Task | null;
  optional: boolean;
  seconds: number;
}

declare global {
  var vegaEmbed: (node: HTMLElement, chart: Row, options: Row) => Promise<{ view: Row }>;
  var variateLab: typeof import("../hosts/boot.js").offered | undefined;
}
