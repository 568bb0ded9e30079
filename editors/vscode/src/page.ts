/** The script inside the preview. It shows what the server drew, and passes on the user's wishes. */

/// <reference lib="dom" />
/// <reference lib="dom.iterable" />

import type { Drawn, Wish } from './messages';

declare function acquireVsCodeApi(): { postMessage(wish: Wish): void };

const editor = acquireVsCodeApi();
const sentence = document.querySelector('input');
const form = document.querySelector('select');
const main = document.querySelector('main');
// A constructed sheet, because the content security policy allows no <style>.
const sheet = new CSSStyleSheet();
document.adoptedStyleSheets = [sheet];

function ask(): void {
  editor.postMessage({ kind: 'draw', sentence: sentence?.value ?? '', form: form?.value ?? '' });
}

window.addEventListener('message', ({ data }: MessageEvent<Drawn>) => {
  if (!main) {
    return;
  }
  sheet.replaceSync(data.style);
  // The server escapes the user's text, and the policy lets no script in it run.
  main.innerHTML = data.html;
  const names = new Set(data.names);
  for (const element of main.querySelectorAll('text, code, td, th')) {
    const name = element.textContent;
    if (names.has(name)) {
      element.classList.add('link');
      element.addEventListener('click', () => {
        editor.postMessage({ kind: 'reveal', name });
      });
    }
  }
});

sentence?.addEventListener('input', ask);
form?.addEventListener('change', ask);
ask();
