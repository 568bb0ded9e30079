/** What the page and `server/web` say to each other. Offsets count UTF-16 units. */

export interface Source {
  name: string;
  text: string;
}

/** A text, and the other one of the page. */
export interface Sources {
  file: Source;
  other: Source;
}

export interface Range {
  from: number;
  to: number;
}

export interface Change extends Range {
  insert: string;
}

export type Spans = ({ words: string } | { code: string })[];

export interface Finding {
  range: Range;
  code: string;
  severity: 'error' | 'warning' | 'info';
  /** The headline as plain text. */
  message: string;
  headline: Spans;
  notes: ({ line: Spans } | { drawing: string })[];
  help: Spans | null;
}

export interface Action {
  title: Spans;
  /** The message of the finding that it is a fix for. */
  answers: string | null;
  change: { changes: Change[] } | { id: string };
}

export interface Choice {
  tab: string;
  id: string;
  title: string;
  text: string | null;
  number: string | null;
  textbook: boolean;
}

export interface Wish {
  choice: string;
  text: string;
  number: number;
  textbook: boolean;
  at: number;
}

export interface Shown {
  style: string;
  html: string;
  targets: { name: string; range: Range }[];
  answer: string | null;
  /** Without an extension, it is a new version of the text itself. */
  result: { extension: string | null; text: string; isReadable: boolean } | null;
}

export interface Formats {
  formats: { name: string; extensions: string[] }[];
  maxFileSize: number;
}

export type Colours = [from: number, to: number, kind: string][];

export type Ask =
  | { kind: 'formats' | 'read' | 'check' | 'format' }
  | { kind: 'hover' | 'complete'; at: number }
  | { kind: 'actions'; from: number; to: number; searched: boolean }
  | { kind: 'resolve'; id: string }
  | { kind: 'show'; wish: Wish }
  | { kind: 'export'; wish: Wish; medium: string; picture: number | undefined };

export interface Answers {
  formats: Formats;
  read: { colours: Colours; findings: Finding[]; choices: Choice[] };
  check: { findings: Finding[] };
  format: Change[];
  hover: { range: Range; subject: string; summary: string; facts: [string, string][] } | null;
  complete: { range: Range; options: { label: string; detail: string }[] };
  actions: Action[];
  resolve: Change[];
  show: Shown | { reason: Spans };
  export: string;
}

/** A worker gets its module first. After that, a string is a question, and bytes are a file to decode. */
export type Message = WebAssembly.Module | string | Uint8Array;

export type Reply = { answer: unknown } | { refusal: string } | { crash: string };
