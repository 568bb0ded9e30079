/** Small helpers for the document. None of them takes markup, so text stays text. */

import type { Spans } from './protocol';

type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, className = '', ...children: Child[]): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) {
    made.className = className;
  }
  made.append(...children);
  return made;
}

export function button(label: Child | Child[], click: () => void, className = ''): HTMLButtonElement {
  const made = element('button', className, ...[label].flat());
  made.addEventListener('click', click);
  return made;
}

export function byId<Found extends HTMLElement>(id: string, type: new () => Found): Found {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new Error(`the page lacks #${id}`);
  }
  return found;
}

export function inline(spans: Spans): HTMLElement {
  return element('span', '', ...spans.map((span) => ('code' in span ? element('code', '', span.code) : span.words)));
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
