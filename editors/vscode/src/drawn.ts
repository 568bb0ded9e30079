/** Puts a page that Sentential drew into a browser's document. The preview and the playground share this. */

/// <reference lib="dom" />
/// <reference lib="dom.iterable" />

import type { Drawn } from './messages';

// A constructed sheet, because the content security policy allows no <style>.
const sheet = new CSSStyleSheet();
document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];

/** `reveal` is called with a name that the user clicks. */
export function showDrawn(container: Element, drawn: Drawn, reveal: (name: string) => void): void {
  sheet.replaceSync(drawn.style);
  // The renderer escapes the user's text, and the policy lets no script in it run.
  container.innerHTML = drawn.html;
  const names = new Set(drawn.names);
  for (const element of container.querySelectorAll('text, code, td, th')) {
    const name = element.textContent;
    if (names.has(name)) {
      element.classList.add('link');
      element.addEventListener('click', () => {
        reveal(name);
      });
    }
  }
}
