import * as vscode from 'vscode';
import { claimGrammars, FORMS, isOurs } from './languages';
import { Preview } from './preview';
import { checkDerivation, combine, convert, showWorking, trySententialForm } from './questions';
import { Server } from './server';
import { SHARED_EXTENSIONS } from './shared';
import { showStatus } from './status';

let running: Server | undefined;

/** A notification makes a link of `[text](target)`, and the text may quote the user's file. */
function notice(text: string): string {
  return `Sentential: ${text.replaceAll('](', '] (')}`;
}

/** Registers a command on the active grammar, and shows the reason if it is refused. */
function onGrammar(id: string, run: (document: vscode.TextDocument) => Promise<unknown>): vscode.Disposable {
  return vscode.commands.registerCommand(id, async () => {
    const document = vscode.window.activeTextEditor?.document;
    try {
      if (document && isOurs(document)) {
        await run(document);
      }
    } catch (error) {
      void vscode.window.showWarningMessage(notice(error instanceof Error ? error.message : String(error)));
    }
  });
}

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(context);
  running = server;
  void vscode.commands.executeCommand('setContext', 'sentential.sharedExtensions', SHARED_EXTENSIONS);
  // The extension wakes for every language, as any may hold a grammar. The server starts only for one.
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
    onGrammar('sentential.convertTo', (document) => convert(server, document, false)),
    onGrammar('sentential.convertStepByStep', (document) => convert(server, document, true)),
    onGrammar('sentential.showWorking', (document) => showWorking(server, document)),
    onGrammar('sentential.checkDerivation', (document) => checkDerivation(server, document)),
    onGrammar('sentential.trySententialForm', (document) => trySententialForm(server, document)),
    onGrammar('sentential.combineLanguages', (document) => combine(server, document)),
    onGrammar('sentential.compareLanguage', async (document) => {
      const { text } = await server.execute<{ text: string }>('sentential.compareWithSaved', document);
      void vscode.window.showInformationMessage(notice(text));
    }),
    vscode.commands.registerTextEditorCommand('sentential.openPreview', (editor) => {
      Preview.show(server, context.extensionUri, editor);
    }),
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
