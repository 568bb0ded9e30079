/** What the preview and its page say to each other. */

export interface Drawn {
  style: string;
  html: string;
  /** The names that lead to a rule. */
  names: string[];
}

export type Wish =
  | { kind: 'draw'; sentence: string; form: string }
  | { kind: 'reveal'; name: string };
