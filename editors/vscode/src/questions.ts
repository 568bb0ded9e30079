/** The commands that ask the user a question or two, and open the server's answer beside the file. */

import * as vscode from 'vscode';
import { KINDS, method } from './languages';
import type { Server } from './server';

interface View extends vscode.QuickPickItem {
  options: Record<string, unknown>;
  /** What the text that it needs is called. */
  text?: string;
  /** The option that takes a number, and what that is called. */
  number?: [string, string];
}

const VIEWS: View[] = [
  { label: 'FIRST and FOLLOW, round by round', options: { what: 'sets' } },
  { label: 'FIRST of any symbols, and why', options: { what: 'first' }, text: 'Symbols' },
  { label: 'FOLLOW of a nonterminal, and why', options: { what: 'follow' }, text: 'Nonterminal' },
  { label: 'LL(1) table', options: { what: 'll1-table' } },
  { label: 'LL(k) table', options: { what: 'llk-table' }, number: ['lookahead', 'k'] },
  ...Object.entries({ lr0: 'LR(0)', slr1: 'SLR(1)', lalr1: 'LALR(1)', lr1: 'LR(1)' }).flatMap(([kind, name]) => [
    { label: `${name} table`, options: { what: 'lr-table', with: kind } },
    { label: `${name} items`, options: { what: 'lr-automaton', with: kind } },
  ]),
  { label: 'ε-closures', options: { what: 'closures' } },
  { label: 'NFA without ε-moves', options: { what: 'nfa-no-epsilon' } },
  { label: 'DFA, by the subset construction', options: { what: 'dfa' } },
  { label: 'DFA with every move', options: { what: 'total-dfa' } },
  { label: 'Minimal DFA', options: { what: 'min-dfa' } },
  { label: 'Myhill–Nerode classes', options: { what: 'nerode-classes' } },
  { label: 'All runs on a sentence', options: { what: 'run' }, text: 'Sentence' },
  { label: 'A sentence split for pumping', options: { what: 'pumping' }, text: 'Sentence' },
  ...['regular', 'context-free'].map((lemma): View => ({
    label: `Refute a pumping length (${lemma})`,
    options: { what: 'pumping', lemma },
    text: 'Sentence',
    number: ['length', 'Pumping length'],
  })),
];

/** Each with whether it takes other files. */
const OPERATIONS: Record<string, boolean> = { union: true, concat: true, intersection: true, star: false, plus: false, reverse: false, complement: false };
const KLEENE = 'rx, by Kleene\'s recursion';

interface Answer {
  text: string;
  steps?: string;
  extension?: string;
}

async function open(content: string, language = 'plaintext'): Promise<void> {
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language, content }), vscode.ViewColumn.Beside);
}

/** With `steps`, the working is shown above the result. */
export async function convert(server: Server, document: vscode.TextDocument, steps: boolean): Promise<void> {
  const choice = await vscode.window.showQuickPick([...Object.keys(KINDS), KLEENE], { placeHolder: 'Convert to' });
  if (choice) {
    const options = choice === KLEENE ? { to: 'rx', method: 'kleene' } : { to: choice, method: method() };
    const answer = await server.execute<Answer>('sentential.convert', document, { ...options, steps });
    await (steps ? open(`${answer.steps ?? ''}\nResult\n${answer.text}`) : open(answer.text, KINDS[options.to]));
  }
}

export async function showWorking(server: Server, document: vscode.TextDocument): Promise<void> {
  const view = await vscode.window.showQuickPick(VIEWS, { placeHolder: 'Show' });
  if (!view) {
    return;
  }
  const options: Record<string, unknown> = { ...view.options, steps: true, method: method() };
  if (view.text) {
    options.sentence = await vscode.window.showInputBox({ prompt: view.text });
    if (options.sentence === undefined) {
      return;
    }
  }
  if (view.number) {
    const validateInput = (text: string): string | undefined => (/^[1-9]\d{0,5}$/.test(text) ? undefined : 'A whole number from 1 on');
    const typed = await vscode.window.showInputBox({ prompt: view.number[1], validateInput });
    if (!typed) {
      return;
    }
    options[view.number[0]] = Number(typed);
  }
  await open((await server.execute<Answer>('sentential.show', document, options)).text);
}

export async function checkDerivation(server: Server, document: vscode.TextDocument): Promise<void> {
  const derivation = await vscode.window.showInputBox({ prompt: 'Derivation', placeHolder: 'S => aSb => ab' });
  if (derivation) {
    await open((await server.execute<Answer>('sentential.derive', document, { derivation })).text);
  }
}

export async function trySententialForm(server: Server, document: vscode.TextDocument): Promise<void> {
  const sentence = await vscode.window.showInputBox({ prompt: 'Terminals and nonterminals' });
  if (sentence !== undefined) {
    await open((await server.execute<Answer>('sentential.parse', document, { sentence, sententialForm: true })).text);
  }
}

export async function combine(server: Server, document: vscode.TextDocument): Promise<void> {
  const operation = await vscode.window.showQuickPick(Object.keys(OPERATIONS), { placeHolder: 'Operation' });
  if (!operation) {
    return;
  }
  const files = OPERATIONS[operation] ? await vscode.window.showOpenDialog({ canSelectMany: true, defaultUri: document.uri, title: 'The other files' }) : [];
  if (files) {
    const others = files.map((uri) => uri.toString());
    const answer = await server.execute<Answer>('sentential.combine', document, { operation, others, method: method() });
    await open(answer.text, `sentential-${answer.extension ?? 'cfg'}`);
  }
}
