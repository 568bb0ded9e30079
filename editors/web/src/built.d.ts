/** What the build supplies. */

declare const WORKER_URL: string;
/** The files of `examples`, by name. */
declare const EXAMPLE_TEXTS: Record<string, string>;

/** The WebAssembly module, in gzip. */
declare module 'sentential-web.bin' {
  const url: string;
  export default url;
}

/** The bindings of `server/web`. */
declare module 'sentential-web' {
  export default function instantiate(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  export class Analyser {
    answer(question: string): string;
    decode(bytes: Uint8Array): string;
  }
}
