/** What the browser keeps: this tab's work for a reload, and the last texts that were typed in any tab. */

import type { Source } from './protocol';
import { sourceOf, type Work, workOf } from './work';

const WORK = 'sentential.1.work';
const TEXTS = 'sentential.1.texts';
const MOST_TEXTS = 20;

/** Even naming a storage throws where the user has turned it off. */
function load(storage: () => Storage, key: string): unknown {
  try {
    return JSON.parse(storage().getItem(key) ?? 'null');
  } catch {
    return null;
  }
}

function save(storage: () => Storage, key: string, value: unknown): boolean {
  try {
    storage().setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** This tab's, or else that of the tab which was used last. */
export function keptWork(): Work | undefined {
  return workOf(load(() => sessionStorage, WORK)) ?? workOf(load(() => localStorage, WORK));
}

/** Whether a reload will bring it back. */
export function keepWork(work: Work): boolean {
  save(() => localStorage, WORK, work);
  return save(() => sessionStorage, WORK, work);
}

/** The newest first. */
export function keptTexts(): Source[] {
  const texts = load(() => localStorage, TEXTS);
  return Array.isArray(texts) ? texts.flatMap((text) => sourceOf(text) ?? []) : [];
}

export function isSame(one: Source, other: Source | undefined): boolean {
  return one.name === other?.name && one.text === other.text;
}

/** Keeps a text in place of its earlier version, and says whether there was room. */
export function keepText(source: Source, earlier: Source | undefined): boolean {
  const others = keptTexts().filter((kept) => !isSame(kept, earlier) && !isSame(kept, source));
  return save(() => localStorage, TEXTS, [source, ...others].slice(0, MOST_TEXTS));
}
