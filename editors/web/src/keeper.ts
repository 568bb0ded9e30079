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
  /** The version that this tab stored of each editor's text. Only that may be overwritten: any other may be another tab's. */
  private readonly stored = new Map<Editor, Source>();
  /** The editors with edits for which there was no room. */
  private readonly unstored = new Set<Editor>();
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
    this.stored.delete(editor);
    if (this.unstored.delete(editor)) {
      warn('This browser has no room to keep the text that was here. Undo brings it back; then use Save.');
    }
  }

  private store(editor: Editor, source: Source): void {
    if (keepText(source, this.stored.get(editor))) {
      this.stored.set(editor, source);
      this.unstored.delete(editor);
    } else {
      this.unstored.add(editor);
    }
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
      // An emptied text leaves its last version as it is.
      if (!isSame(source, earlier) && source.text.trim() !== '') {
        this.store(editor, source);
      }
      this.known.set(editor, source);
    }
  }
}
