/** The two editors and the panel, and how a change in one reaches the others. */

import { Controls } from './controls';
import { button, byId } from './dom';
import { Editor } from './editor';
import { Engine } from './engine';
import { chooseFile, readFile } from './files';
import { Keeper } from './keeper';
import { attempt, dismiss } from './notice';
import { Panel } from './panel';
import type { Formats, Source } from './protocol';
import { Tools } from './tools';
import { NO_SECOND, outlookOf, type Work } from './work';

export class Playground {
  readonly first: Editor;
  readonly second: Editor;
  private readonly controls: Controls;
  private readonly panel: Panel;
  private readonly keeper: Keeper;
  private readonly tools: Tools[];
  /** For what no edit may interrupt. */
  private readonly engine = new Engine();

  constructor({ file, other, outlook }: Work) {
    this.controls = new Controls(() => {
      this.keeper.schedule();
      this.wakeSecond();
      attempt(this.panel.draw());
    });
    this.first = new Editor(byId('first', HTMLElement), file, {
      other: () => this.second.source(),
      edited: () => {
        this.edited();
        this.wakeSecond();
      },
      read: (choices) => {
        this.controls.offer(choices);
        attempt(this.panel.draw());
      },
    });
    this.second = new Editor(byId('second', HTMLElement), other, {
      other: () => this.first.source(),
      edited: () => {
        this.edited();
        // The first text may be read with the second, as a parser is with its lexer.
        this.first.analyse();
      },
      read: () => undefined,
    });
    this.panel = new Panel(this.first, this.controls, {
      edit: (source) => {
        this.load(source);
      },
      compare: (source) => {
        this.controls.restore(outlookOf({ tab: 'compare' }));
        this.keeper.replace(this.second, source);
      },
    });
    this.keeper = new Keeper([this.first, this.second], () => this.work());
    const open = button('Open', () => {
      this.choose(this.second);
    });
    this.tools = [new Tools(this.first), new Tools(this.second, open)];
    this.controls.restore(outlook);
    this.first.analyse();
    this.wakeSecond();
    attempt(this.offerFormats());
  }

  work(): Work {
    return { file: this.first.source(), other: this.second.source(), outlook: this.controls.outlook() };
  }

  restore({ file, other, outlook }: Work): void {
    dismiss();
    this.controls.restore(outlook);
    this.keeper.replace(this.second, other);
    this.keeper.replace(this.first, file);
    this.first.analyse();
  }

  /** A new first text, and its verdict. */
  load(source: Source): void {
    dismiss();
    this.controls.restore(outlookOf({ tab: this.controls.tab === 'compare' ? 'compare' : 'verdict' }));
    this.keeper.replace(this.first, source);
    this.first.analyse();
  }

  choose(editor: Editor): void {
    chooseFile((file) => {
      attempt(this.open(file, editor));
    });
  }

  async open(file: File, editor: Editor): Promise<void> {
    const source = await readFile(file, this.engine, (await this.formats()).maxFileSize);
    if (editor === this.first) {
      this.load(source);
    } else {
      this.keeper.replace(editor, source);
    }
  }

  private edited(): void {
    this.panel.invalidate();
    this.keeper.schedule();
    for (const tools of this.tools) {
      tools.update();
    }
  }

  /** The second text costs no worker until it is on show. */
  private wakeSecond(): void {
    if (this.controls.tab === 'compare') {
      this.second.analyse();
    }
  }

  private formats(): Promise<Formats> {
    return this.engine.ask({ file: NO_SECOND, other: NO_SECOND }, { kind: 'formats' });
  }

  private async offerFormats(): Promise<void> {
    const formats = await this.formats();
    for (const tools of this.tools) {
      tools.offer(formats);
    }
  }
}
