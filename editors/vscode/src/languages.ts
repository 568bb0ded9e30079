/** Which documents are ours. */

import * as vscode from 'vscode';
import { isGrammar } from './detect';
import { SHARED_EXTENSIONS } from './shared';

export const LANGUAGES = ['sentential-cfg', 'sentential-abnf', 'sentential-rx', 'sentential-automaton'];

export const FORMS = ['cnf', 'gnf', 'no-left-recursion', 'left-factored', 'no-epsilon', 'no-unit', 'no-useless', 'bnf', 'cnf-new-start', 'regular'];

/** Whether constructions are to be the course's, or the ones with small results. */
export function method(): string {
  return vscode.workspace.getConfiguration('sentential').get('method', 'compact');
}

/** What a file can be converted to, with the language of the result. */
export const KINDS: Record<string, string> = {
  cfg: 'sentential-cfg',
  rx: 'sentential-rx',
  nfa: 'sentential-automaton',
  'nfa-no-epsilon': 'sentential-automaton',
  dfa: 'sentential-automaton',
  'total-dfa': 'sentential-automaton',
  'min-dfa': 'sentential-automaton',
  pda: 'sentential-automaton',
  'pda-final-state': 'sentential-automaton',
  'pda-empty-stack': 'sentential-automaton',
  lba: 'sentential-automaton',
  tm: 'sentential-automaton',
  jff: 'xml',
  'parser-python': 'python',
  'parser-rust': 'rust',
};

/** What VS Code makes of a `.cfg` file by itself. */
const DEFAULTS = ['properties', 'ini', 'plaintext'];
const FIRST_LINES = new vscode.Range(0, 0, 300, 0);

/** Where a user edits a text. The old side of a diff has another scheme, and would show each finding a second time. */
const SCHEMES = ['file', 'untitled', 'vscode-vfs', 'vscode-notebook-cell'];

export const OWN_DOCUMENTS = LANGUAGES.flatMap((language) => SCHEMES.map((scheme) => ({ language, scheme })));

/** ANTLR and yacc files are chosen by name, so that their language stays with the extension that owns it. */
export const DOCUMENTS = [...OWN_DOCUMENTS, ...SHARED_EXTENSIONS.map((extension) => ({ scheme: 'file', pattern: `**/*${extension}` }))];

export function isOurs(document: vscode.TextDocument): boolean {
  return vscode.languages.match(DOCUMENTS, document) > 0;
}

/** Takes each `.cfg` file whose text is, or becomes, a grammar. Claiming the extension would take `setup.cfg` too. */
export function claimGrammars(): vscode.Disposable {
  // A file is taken once, so that the user can give it another language.
  const taken = new WeakSet<vscode.TextDocument>();
  const consider = (document: vscode.TextDocument): void => {
    const undecided = /\.cfg$/i.test(document.uri.path) && DEFAULTS.includes(document.languageId) && !taken.has(document);
    if (undecided && isGrammar(document.getText(FIRST_LINES))) {
      taken.add(document);
      void vscode.languages.setTextDocumentLanguage(document, 'sentential-cfg');
    }
  };
  vscode.workspace.textDocuments.forEach(consider);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(consider),
    vscode.workspace.onDidChangeTextDocument((event) => {
      consider(event.document);
    }),
  );
}
