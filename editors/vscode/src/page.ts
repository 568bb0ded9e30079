/** The script inside the preview. It shows what the server drew, and passes on the user's wishes. */

import { showDrawn } from './drawn';
import type { Drawn, Wish } from './messages';

declare function acquireVsCodeApi(): { postMessage(wish: Wish): void };

const editor = acquireVsCodeApi();
const sentence = document.querySelector('input');
const form = document.querySelector('select');
const main = document.querySelector('main');

function ask(): void {
  editor.postMessage({ kind: 'draw', sentence: sentence?.value ?? '', form: form?.value ?? '' });
}

window.addEventListener('message', ({ data }: MessageEvent<Drawn>) => {
  if (main) {
    showDrawn(main, data, (name) => {
      editor.postMessage({ kind: 'reveal', name });
    });
  }
});

sentence?.addEventListener('input', ask);
form?.addEventListener('change', ask);
ask();
