/** A text in CodeMirror, with its analysis. */

import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { type Diagnostic, nextDiagnostic, setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { EditorState } from '@codemirror/state';
import { EditorView, highlightActiveLine, highlightSpecialChars, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { assistance } from './assist';
import { element, inline } from './dom';
import { Engine, Interrupted } from './engine';
import { fields, fileName, setColours, setName } from './fields';
import { listFindings, type Subject } from './findings';
import { type Item, showMenu } from './menu';
import { attempt, tell } from './notice';
import type { Action, Change, Choice, Finding, Range, Source, Sources } from './protocol';
import { theme } from './theme';

/** A burst of keys is analysed once. */
const PAUSE_MS = 40;
/** A search that ends within this time is waited for, so that its findings do not flicker. */
const PATIENCE_MS = 200;

export interface Owner {
  other(): Source;
  /** The text or its name has changed. */
  edited(): void;
  /** The new text has been read, and these are what can be shown of it. */
  read(choices: Choice[]): void;
}

export class Editor implements Subject {
  readonly view: EditorView;
  /** For what needs the verdict. */
  readonly searcher = new Engine();
  /** For what must not wait for a search. */
  private readonly reader = new Engine();
  private readonly list = element('div', 'findings');
  private timers: number[] = [];
  private isSearched = false;

  constructor(readonly container: HTMLElement, source: Source, private readonly owner: Owner) {
    const host = element('div', 'editor');
    container.append(host, this.list);
    // In a shadow root CodeMirror constructs its style sheet, and the policy allows no <style>.
    const root = host.attachShadow({ mode: 'open' });
    const offerActions = (): boolean => {
      attempt(this.offerActions());
      return true;
    };
    const extensions = [
      fields(source.name),
      assistance(this.reader, () => this.sources()),
      theme,
      history(),
      lineNumbers(),
      highlightActiveLine(),
      highlightSpecialChars(),
      placeholder('Write here, as in S -> aSb | ε'),
      keymap.of([{ key: 'Mod-.', run: offerActions }, { key: 'F8', run: nextDiagnostic }, ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': container.getAttribute('aria-label') ?? '' }),
      EditorView.updateListener.of(({ docChanged, state, startState }) => {
        if (docChanged || state.field(fileName) !== startState.field(fileName)) {
          this.analyse();
          owner.edited();
        }
      }),
    ];
    this.view = new EditorView({ root, parent: root, state: EditorState.create({ doc: source.text, extensions }) });
  }

  source(): Source {
    return { name: this.view.state.field(fileName), text: this.view.state.doc.toString() };
  }

  sources(): Sources {
    return { file: this.source(), other: this.owner.other() };
  }

  rename(name: string): void {
    this.view.dispatch({ effects: setName.of(name), annotations: isolateHistory.of('full') });
  }

  /** Undo brings the old text back. */
  replace({ name, text }: Source): void {
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    this.view.dispatch({ changes, selection: { anchor: 0 }, effects: setName.of(name), scrollIntoView: true, annotations: isolateHistory.of('full') });
  }

  lineOf(offset: number): number {
    return this.view.state.doc.lineAt(offset).number;
  }

  reveal({ from, to }: Range): void {
    const { length } = this.view.state.doc;
    this.view.dispatch({ selection: { anchor: Math.min(from, length), head: Math.min(to, length) }, scrollIntoView: true });
    this.view.focus();
  }

  /** Ends the work on the last version, so that no answer about it can be taken for one about this. */
  analyse(): void {
    this.reader.interrupt();
    this.searcher.interrupt();
    this.isSearched = false;
    this.list.inert = true;
    this.timers.forEach(clearTimeout);
    this.timers = [
      setTimeout(() => {
        attempt(this.read());
      }, PAUSE_MS),
    ];
  }

  actionsAt({ from, to }: Range): Promise<Action[]> {
    const engine = this.isSearched ? this.searcher : this.reader;
    return engine.ask(this.sources(), { kind: 'actions', from, to, searched: this.isSearched });
  }

  async offerActions(range: Range = this.view.state.selection.main): Promise<void> {
    const actions = await this.actionsAt(range);
    if (actions.length === 0) {
      tell('There is nothing to fix or rewrite here. Put the cursor in a rule, or on an underline.');
      return;
    }
    const item = (action: Action): Item => ({
      label: inline(action.title),
      pick: () => {
        attempt(this.apply(action));
      },
    });
    // One fix may answer several findings.
    const fixes = new Map(actions.filter((action) => action.answers !== null).map((action) => [JSON.stringify(action.title), action]));
    showMenu('Fixes and rewrites', [
      ['Fixes', [...fixes.values()].map(item)],
      ['Rewrites', actions.filter((action) => action.answers === null).map(item)],
    ]);
  }

  async apply({ change }: Action): Promise<void> {
    this.edit('changes' in change ? change.changes : await this.reader.ask(this.sources(), { kind: 'resolve', id: change.id }));
  }

  async format(): Promise<void> {
    const changes = await this.reader.ask(this.sources(), { kind: 'format' });
    if (changes.length === 0) {
      tell('The text is tidy already.');
    }
    this.edit(changes);
  }

  private edit(changes: Change[]): void {
    this.view.dispatch({ changes, annotations: isolateHistory.of('full') });
    this.view.focus();
  }

  private async read(): Promise<void> {
    const sources = this.sources();
    const quick = await this.reader.ask(sources, { kind: 'read' }).catch((error: unknown) => this.fail(error));
    this.view.dispatch({ effects: setColours.of(quick.colours) });
    const waiting = setTimeout(() => {
      this.show(quick.findings, true);
    }, PATIENCE_MS);
    this.timers.push(waiting);
    const checking = this.searcher.ask(sources, { kind: 'check' });
    this.owner.read(quick.choices);
    const full = await checking.catch((error: unknown) => this.fail(error, quick.findings));
    clearTimeout(waiting);
    this.isSearched = true;
    this.show(full.findings, false);
  }

  /** After a crash, the findings of an older text must not stay up. */
  private fail(error: unknown, findings: Finding[] = []): never {
    if (!(error instanceof Interrupted)) {
      this.timers.forEach(clearTimeout);
      this.show(findings, false);
      this.list.firstElementChild?.replaceChildren('The analysis did not finish, so findings may be missing.');
      if (findings.length === 0) {
        this.owner.read([]);
      }
    }
    throw error;
  }

  private show(found: Finding[], isSearching: boolean): void {
    // An empty text is no fault before the user has begun.
    const findings = this.view.state.doc.length === 0 ? [] : found;
    const fixes = {
      name: 'Fixes…',
      apply: (_: EditorView, from: number, to: number) => {
        attempt(this.offerActions({ from, to }));
      },
    };
    const diagnostics = findings.map(({ range, severity, message, headline }): Diagnostic => (
      { ...range, severity, message, renderMessage: () => inline(headline), actions: [fixes] }
    ));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
    listFindings(this.list, findings, isSearching, this);
    this.list.inert = false;
  }
}
