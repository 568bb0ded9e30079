/** The worker: passes each message to the WebAssembly module, and its reply back. */

import instantiate, { Analyser } from 'sentential-web';
import type { Message, Reply } from './protocol';

let started: Promise<Analyser>;

async function reply(message: string | Uint8Array): Promise<Reply> {
  try {
    const analyser = await started;
    return JSON.parse(typeof message === 'string' ? analyser.answer(message) : analyser.decode(message)) as Reply;
  } catch (error) {
    // A panic and a full memory both end here, and leave the module unfit for use.
    return { crash: String(error) };
  }
}

addEventListener('message', ({ data }: MessageEvent<Message>) => {
  if (typeof data === 'string' || data instanceof Uint8Array) {
    void reply(data).then((answer) => {
      postMessage(answer);
    });
  } else {
    started = instantiate({ module_or_path: data }).then(() => new Analyser());
  }
});
