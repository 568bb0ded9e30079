/** Files to and from the user's machine. */

import { element } from './dom';
import { type Engine, Refused } from './engine';
import type { Source } from './protocol';

export const MAX_NAME_LENGTH = 255;

export function extensionOf(name: string): string {
  return /\.([^.]*)$/.exec(name)?.[1]?.toLowerCase() ?? '';
}

export function stemOf(name: string): string {
  return name.replace(/\.[^.]*$/, '');
}

export function withExtension(name: string, extension: string): string {
  return `${stemOf(name)}.${extension}`;
}

export function download({ name, text }: Source): void {
  const link = element('a');
  // With no type that it could show, a browser saves the file under the name as it is.
  link.href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  setTimeout(() => {
    URL.revokeObjectURL(link.href);
  }, 60_000);
}

export function chooseFile(take: (file: File) => void): void {
  const input = element('input');
  input.type = 'file';
  input.addEventListener('change', () => {
    const file = input.files?.[0];
    if (file) {
      take(file);
    }
  });
  input.click();
}

export async function readFile(file: File, engine: Engine, maxSize: number): Promise<Source> {
  try {
    if (file.size > maxSize) {
      throw new Refused(`it is larger than the limit of ${String(maxSize >> 20)} MiB`);
    }
    const text = await engine.decode(new Uint8Array(await file.arrayBuffer()));
    if (text.includes('\0')) {
      throw new Refused('it is not a text file');
    }
    return { name: file.name, text };
  } catch (error) {
    throw error instanceof Refused ? new Refused(`cannot open ${file.name}: ${error.message}`) : error;
  }
}
