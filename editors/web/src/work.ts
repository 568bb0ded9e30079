/** All that a link or a reload brings back. Neither is trusted to have this shape. */

import { MAX_NAME_LENGTH } from './files';
import type { Source, Sources } from './protocol';

/** What the panel shows. */
export interface Outlook {
  tab: string;
  choice: string;
  text: string;
  number: number;
  textbook: boolean;
}

export interface Work extends Sources {
  outlook: Outlook;
}

export const NO_SECOND: Source = { name: 'second.cfg', text: '' };

function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : {};
}

function stringOf(value: unknown): string {
  return typeof value === 'string' ? value : '';
}

export function sourceOf(value: unknown): Source | undefined {
  const { name, text } = fieldsOf(value);
  return typeof name === 'string' && typeof text === 'string' ? { name: name.slice(-MAX_NAME_LENGTH), text } : undefined;
}

export function outlookOf(value: unknown): Outlook {
  const { tab, choice, text, number, textbook } = fieldsOf(value);
  return { tab: stringOf(tab), choice: stringOf(choice), text: stringOf(text), number: typeof number === 'number' ? number : 2, textbook: textbook !== false };
}

export function workOf(value: unknown): Work | undefined {
  const fields = fieldsOf(value);
  const file = sourceOf(fields.file);
  return file && { file, other: sourceOf(fields.other) ?? NO_SECOND, outlook: outlookOf(fields.outlook) };
}
