/** The panel beside the editor: asks for the page that its controls name, and shows it. */

import { showDrawn } from '../../vscode/src/drawn';
import type { Controls } from './controls';
import { button, byId, capitalised, element, inline } from './dom';
import type { Editor } from './editor';
import { Engine, Interrupted } from './engine';
import { download, extensionOf, stemOf, withExtension } from './files';
import { attempt, reasonOf } from './notice';
import type { Shown, Source, Spans, Wish } from './protocol';

/** Each title, with its medium and its extension. */
const EXPORTS = [['LaTeX', 'latex', 'tex'], ['Markdown', 'markdown', 'md'], ['HTML', 'html', 'html'], ['Text', 'text', 'txt']] as const;
const GOOD_ANSWERS = ['unambiguous', 'accepted', 'valid', 'equal'];
/** A picture takes the panel's width within these bounds. A wider one scrolls. */
const LEAST_SCALE = 0.65;
const MOST_SCALE = 1.25;

export interface Destinations {
  edit(source: Source): void;
  compare(source: Source): void;
}

function sentence(reason: Spans): HTMLElement {
  const spans = reason.map((span, index) => (index === 0 && 'words' in span ? { words: capitalised(span.words) } : span));
  return inline([...spans, { words: '.' }]);
}

export class Panel {
  private readonly engine = new Engine();
  private readonly sheet = byId('sheet', HTMLElement);
  private readonly page = byId('page', HTMLElement);
  private readonly answer = byId('answer', HTMLElement);
  private readonly offers = byId('offers', HTMLElement);
  private readonly exports = byId('exports', HTMLElement);
  /** What is on show, unless that is out of date. */
  private shown: Wish | undefined;
  private turn = 0;

  constructor(private readonly editor: Editor, private readonly controls: Controls, private readonly destinations: Destinations) {
    for (const [title, medium, extension] of EXPORTS) {
      const made = button(title, () => {
        attempt(this.export(medium, extension));
      });
      made.value = medium;
      this.exports.append(made);
    }
  }

  /** Marks the page as out of date, and ends the work on it. */
  invalidate(): void {
    this.turn += 1;
    this.shown = undefined;
    this.engine.interrupt();
    this.sheet.setAttribute('aria-busy', 'true');
    this.offers.inert = true;
  }

  async draw(): Promise<void> {
    this.invalidate();
    const { turn } = this;
    const choice = this.controls.choice();
    if (!choice) {
      this.explain('There is nothing to show here for this text.');
      return;
    }
    const wish = { ...this.controls.outlook(), choice: choice.id, at: this.editor.view.state.selection.main.head };
    try {
      const shown = await this.engineFor(wish).ask(this.editor.sources(), { kind: 'show', wish });
      if (turn !== this.turn) {
        return;
      }
      if ('reason' in shown) {
        this.explain(sentence(shown.reason));
      } else {
        this.show(shown, wish);
      }
    } catch (error) {
      if (turn === this.turn && !(error instanceof Interrupted)) {
        this.explain(reasonOf(error));
      }
    }
  }

  /** The editor's own worker has the verdict already. */
  private engineFor(wish: Wish): Engine {
    return wish.choice === 'verdict' ? this.editor.searcher : this.engine;
  }

  private settle(answer: string | null): void {
    this.sheet.setAttribute('aria-busy', 'false');
    this.answer.textContent = capitalised(answer ?? '');
    this.answer.className = answer === null || answer === 'unknown' ? '' : GOOD_ANSWERS.includes(answer) ? 'good' : 'bad';
    this.offers.replaceChildren();
    this.offers.inert = false;
  }

  private explain(reason: Node | string): void {
    this.settle(null);
    this.page.replaceChildren(element('p', 'quiet', reason));
    this.exports.hidden = true;
  }

  private show({ style, html, targets, answer, result }: Shown, wish: Wish): void {
    this.shown = wish;
    this.settle(answer);
    this.exports.hidden = false;
    for (const offer of this.exports.querySelectorAll('button')) {
      // A railroad diagram has no form in LaTeX or in text.
      offer.hidden = wish.choice === 'railroad' && offer.value !== 'html';
    }
    showDrawn(this.page, { style, html, names: targets.map((target) => target.name) }, (name) => {
      const target = targets.find((one) => one.name === name);
      if (target) {
        this.editor.reveal(target.range);
      }
    });
    this.page.querySelectorAll('svg').forEach((picture, index) => {
      picture.style.minWidth = `${String(picture.viewBox.baseVal.width * LEAST_SCALE)}px`;
      picture.style.maxWidth = `${String(picture.viewBox.baseVal.width * MOST_SCALE)}px`;
      picture.parentElement?.after(button('Download SVG', () => {
        attempt(this.export('svg', 'svg', index));
      }, 'download'));
    });
    if (result) {
      this.offer(result, wish);
    }
  }

  private offer({ extension, text, isReadable }: NonNullable<Shown['result']>, wish: Wish): void {
    const { name } = this.editor.source();
    const source = { name: extension === null ? name : withExtension(name, extension), text };
    if (isReadable) {
      this.offers.append(
        button('Edit the result', () => {
          this.destinations.edit(source);
        }),
        button('Compare with it', () => {
          this.destinations.compare(source);
        }),
      );
    }
    this.offers.append(button('Save the result', () => {
      // Under the source's own name, it would invite writing over that.
      download({ name: `${stemOf(name)}-${wish.choice}.${extensionOf(source.name)}`, text });
    }));
  }

  private async export(medium: string, extension: string, picture?: number): Promise<void> {
    const wish = this.shown;
    if (wish) {
      const sources = this.editor.sources();
      const text = await this.engineFor(wish).ask(sources, { kind: 'export', wish, medium, picture });
      download({ name: `${stemOf(sources.file.name)}-${wish.choice}.${extension}`, text });
    }
  }
}
