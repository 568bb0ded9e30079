/** Decides when the work is stored, and which texts are the user's own. */

import type { Editor } from './editor';
import { warn } from './notice';
import type { Source } from './protocol';
import { isSame, keepText, keepWork } from './store';
import type { Work } from './work';

const PAUSE_MS = 300;

export class Keeper {
  /** Each editor's text as it was when last stored or put there. */
  private readonly known = new Map<Editor, Source>();
  private timer: number | undefined;
  private isKept = true;

  constructor(editors: Editor[], private readonly work: () => Work) {
    for (const editor of editors) {
      this.known.set(editor, editor.source());
    }
    document.addEventListener('visibilitychange', () => {
      this.flush();
    });
    addEventListener('beforeunload', (event) => {
      this.flush();
      if (!this.isKept) {
        event.preventDefault();
      }
    });
  }

  schedule(): void {
    this.timer ??= setTimeout(() => {
      this.flush();
    }, PAUSE_MS);
  }

  /** Puts another text in an editor. It is not the user's own until it is edited, and is no version of the old one. */
  replace(editor: Editor, source: Source): void {
    this.flush();
    editor.replace(source);
    this.known.set(editor, editor.source());
  }

  private flush(): void {
    if (this.timer === undefined) {
      return;
    }
    clearTimeout(this.timer);
    this.timer = undefined;
    const wasKept = this.isKept;
    this.isKept = keepWork(this.work());
    if (wasKept && !this.isKept) {
      warn('This browser cannot keep the text over a reload: it is too large, or storage is turned off. Use Save.');
    }
    for (const [editor, earlier] of this.known) {
      const source = editor.source();
      if (!isSame(source, earlier)) {
        keepText(source, earlier);
        this.known.set(editor, source);
      }
    }
  }
}
