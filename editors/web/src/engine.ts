/** One worker, its queue of questions, and its restart. */

import moduleUrl from 'sentential-web.bin';
import type { Answers, Ask, Reply, Sources } from './protocol';

/** The answer is no longer wanted. */
export class Interrupted extends Error {}
/** The question has no answer, and the message says why. */
export class Refused extends Error {}

const CRASHED = 'The analysis ran out of memory or crashed, and was restarted. Your text is safe; the next edit tries again.';
const UNLOADED = 'Sentential could not be loaded. Check the connection, and that this browser runs WebAssembly. Your text is safe.';

/** Unwanted work may go on for this long, since a new worker has to read the whole text again. */
const GRACE_MS = 100;

let compiled: Promise<WebAssembly.Module> | undefined;

async function compile(): Promise<WebAssembly.Module> {
  const { body } = await fetch(moduleUrl);
  return WebAssembly.compile(await new Response(body?.pipeThrough(new DecompressionStream('gzip'))).arrayBuffer());
}

/** Once for all workers. */
function loadModule(): Promise<WebAssembly.Module> {
  compiled ??= compile();
  return compiled;
}

/** Half a character is no JSON to Rust. U+FFFD takes its place, and is as wide. */
function wellFormed(_: string, value: unknown): unknown {
  return typeof value === 'string' ? value.replace(/\p{Surrogate}/gu, '\ufffd') : value;
}

interface Job {
  message: string | Uint8Array;
  resolve(answer: unknown): void;
  reject(error: Error): void;
}

export class Engine {
  private worker: Promise<Worker> | undefined;
  private running: Job | undefined;
  private waiting: Job[] = [];
  private grace: number | undefined;

  ask<Question extends Ask>(sources: Sources, ask: Question): Promise<Answers[Question['kind']]> {
    return this.enqueue(JSON.stringify({ ...sources, ask }, wellFormed)) as Promise<Answers[Question['kind']]>;
  }

  decode(bytes: Uint8Array): Promise<string> {
    return this.enqueue(bytes) as Promise<string>;
  }

  /** Drops every question. WebAssembly cannot be told to stop, so long work ends with its worker. */
  interrupt(): void {
    for (const job of this.waiting.splice(0)) {
      job.reject(new Interrupted());
    }
    if (this.running) {
      this.running.reject(new Interrupted());
      this.grace ??= setTimeout(() => {
        this.restart(new Interrupted());
      }, GRACE_MS);
    }
  }

  private enqueue(message: Job['message']): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ message, resolve, reject });
      this.proceed();
    });
  }

  private proceed(): void {
    const job = this.running ? undefined : this.waiting.shift();
    if (!job) {
      return;
    }
    this.running = job;
    const worker = (this.worker ??= this.start());
    worker.then(
      (started) => {
        started.postMessage(job.message);
      },
      () => {
        compiled = undefined;
        if (this.worker === worker) {
          this.restart(new Error(UNLOADED));
        }
      },
    );
  }

  private start(): Promise<Worker> {
    const starting = loadModule().then((module) => {
      const worker = new Worker(WORKER_URL);
      worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => {
        if (this.worker === starting) {
          this.receive(data);
        }
      });
      worker.addEventListener('error', (event) => {
        if (this.worker === starting) {
          this.restart(new Error(event instanceof ErrorEvent ? CRASHED : UNLOADED));
        }
      });
      worker.postMessage(module);
      return worker;
    });
    return starting;
  }

  private receive(reply: Reply): void {
    if ('crash' in reply) {
      console.warn(reply.crash);
      this.restart(new Error(CRASHED));
      return;
    }
    if ('refusal' in reply) {
      this.running?.reject(new Refused(reply.refusal));
    } else {
      this.running?.resolve(reply.answer);
    }
    this.finish();
  }

  private restart(reason: Error): void {
    this.worker?.then(
      (worker) => {
        worker.terminate();
      },
      () => undefined,
    );
    this.worker = undefined;
    this.running?.reject(reason);
    this.finish();
  }

  private finish(): void {
    clearTimeout(this.grace);
    this.grace = undefined;
    this.running = undefined;
    this.proceed();
  }
}
