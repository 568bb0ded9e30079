/** The work in a link's fragment, which a browser sends to no server: `#1/`, then deflated JSON in base64url. */

import { type Work, workOf } from './work';

/** The version of the format. A later one gets another, and this one stays readable. */
const PREFIX = '#1/';
const MAX_LINK_LENGTH = 64_000;
/** A short link can inflate to a thousand times its length. */
const MAX_BYTES = 256_000;

/** `undefined` as soon as there are too many. */
async function bytesOf(stream: ReadableStream<Uint8Array<ArrayBuffer>>): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const reader = stream.getReader();
  const bytes = new Uint8Array(MAX_BYTES);
  let length = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    if (length + part.value.length > MAX_BYTES) {
      await reader.cancel();
      return undefined;
    }
    bytes.set(part.value, length);
    length += part.value.length;
  }
  return bytes.subarray(0, length);
}

export async function fragmentOf(work: Work): Promise<string> {
  const json = new Blob([JSON.stringify(work)]);
  const packed = json.size > MAX_BYTES ? undefined : await bytesOf(json.stream().pipeThrough(new CompressionStream('deflate')));
  const base64 = packed && btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(''));
  if (base64 === undefined || PREFIX.length + base64.length > MAX_LINK_LENGTH) {
    throw new Error('The text is too large for a link. Save it, and send the file.');
  }
  return PREFIX + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

export async function workInFragment(fragment: string): Promise<Work> {
  const tooLarge = new Error('This link holds more text than a link may, so it was not opened.');
  if (fragment.length > MAX_LINK_LENGTH) {
    throw tooLarge;
  }
  let work: Work | undefined;
  try {
    const binary = atob(fragment.slice(PREFIX.length).replaceAll('-', '+').replaceAll('_', '/'));
    const packed = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
    const bytes = await bytesOf(packed.stream().pipeThrough(new DecompressionStream('deflate')));
    if (!bytes) {
      throw tooLarge;
    }
    work = workOf(JSON.parse(new TextDecoder().decode(bytes)));
  } catch (error) {
    if (error === tooLarge) {
      throw error;
    }
  }
  if (!work || !fragment.startsWith(PREFIX)) {
    throw new Error('This link is cut short or damaged, so it was not opened. Ask for it again.');
  }
  return work;
}
