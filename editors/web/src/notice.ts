/** The one line at the foot of the page that says what happened. */

import { button, byId, capitalised, element } from './dom';
import { Interrupted, Refused } from './engine';

const BRIEF_MS = 4000;
let timer: number | undefined;

export function hasNotice(): boolean {
  return byId('notice', HTMLElement).hasChildNodes();
}

export function dismiss(): void {
  clearTimeout(timer);
  byId('notice', HTMLElement).replaceChildren();
}

/** Stays until it is closed. */
export function warn(text: string): void {
  dismiss();
  byId('notice', HTMLElement).append(element('div', '', element('span', '', text), button('Close', dismiss)));
}

export function tell(text: string): void {
  warn(text);
  timer = setTimeout(dismiss, BRIEF_MS);
}

export function reasonOf(error: unknown): string {
  if (error instanceof Refused) {
    return `${capitalised(error.message)}.`;
  }
  return error instanceof Error ? error.message : String(error);
}

/** Lets work go on by itself. If it fails, the user is told why. */
export function attempt(work: Promise<unknown>): void {
  work.catch((error: unknown) => {
    if (!(error instanceof Interrupted)) {
      warn(reasonOf(error));
    }
  });
}
