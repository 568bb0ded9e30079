import * as vscode from 'vscode';
import { claimGrammars, isOurs } from './languages';
import { Server } from './server';
import { showStatus } from './status';

const FORMS = ['cnf', 'gnf', 'no-left-recursion', 'bnf'];

let running: Server | undefined;

/** Registers a command on the active grammar, and shows the reason if it is refused. */
function onGrammar(id: string, run: (document: vscode.TextDocument) => Promise<unknown>): vscode.Disposable {
  return vscode.commands.registerCommand(id, async () => {
    const document = vscode.window.activeTextEditor?.document;
    try {
      if (document && isOurs(document)) {
        await run(document);
      }
    } catch (error) {
      // A notification makes a link of `[text](target)`, and the reason may quote the user's file.
      const reason = (error instanceof Error ? error.message : String(error)).replaceAll('](', '] (');
      void vscode.window.showWarningMessage(`Sentential: ${reason}`);
    }
  });
}

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(context);
  running = server;
  // The extension also wakes for `setup.cfg`, but the server starts only for a grammar.
  const serve = (document: vscode.TextDocument): void => {
    if (isOurs(document)) {
      void server.ensure();
    }
  };
  context.subscriptions.push(
    server,
    showStatus(server),
    vscode.workspace.onDidOpenTextDocument(serve),
    claimGrammars(),
    ...FORMS.map((form) => onGrammar(`sentential.rewrite.${form}`, (document) => server.execute('sentential.rewrite', document, form))),
    vscode.commands.registerCommand('sentential.restart', () => server.restart()),
    vscode.commands.registerCommand('sentential.showLog', () => {
      server.log.show();
    }),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration('sentential.server.path')) {
        void server.restart();
      } else if (event.affectsConfiguration('sentential')) {
        void server.settingsChanged();
      }
    }),
  );
  vscode.workspace.textDocuments.forEach(serve);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
