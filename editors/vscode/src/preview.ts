/** The preview beside the file. It follows the active editor, its edits and its cursor. */

import * as vscode from 'vscode';
import { FORMS, isOurs, method } from './languages';
import type { Drawn, Wish } from './messages';
import type { Server } from './server';

/** The result of `sentential.preview`. */
interface Result {
  style: string;
  html: string;
  targets: { name: string; range: { start: { line: number; character: number } } }[];
}

/** A burst of keys is drawn once. */
const PAUSE_MS = 150;

function frame(webview: vscode.Webview, root: vscode.Uri): string {
  const file = (path: string): string => webview.asWebviewUri(vscode.Uri.joinPath(root, path)).toString();
  return `<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; script-src ${webview.cspSource}">
<link rel="stylesheet" href="${file('media/page.css')}">
<nav>
<input aria-label="Sentence" placeholder="Try a sentence">
<select aria-label="What to show"><option value="">Overview</option>${FORMS.map((form) => `<option value="${form}">Steps to ${form}</option>`).join('')}</select>
</nav>
<main></main>
<script src="${file('dist/page.js')}"></script>
</html>`;
}

export class Preview {
  private static open: Preview | undefined;
  private readonly panel: vscode.WebviewPanel;
  private options: { sentence?: string | undefined; form?: string | undefined } = {};
  private targets: Result['targets'] = [];
  private shown = '';
  private timer: NodeJS.Timeout | undefined;
  private drawing = new vscode.CancellationTokenSource();

  static show(server: Server, root: vscode.Uri, editor: vscode.TextEditor): void {
    Preview.open ??= new Preview(server, root, editor);
    Preview.open.follow(editor);
    Preview.open.panel.reveal(undefined, true);
  }

  private constructor(private readonly server: Server, root: vscode.Uri, private editor: vscode.TextEditor) {
    this.panel = vscode.window.createWebviewPanel('sentential.preview', 'Preview', { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true }, {
      enableScripts: true,
      retainContextWhenHidden: true,
      localResourceRoots: ['dist', 'media'].map((folder) => vscode.Uri.joinPath(root, folder)),
    });
    this.panel.webview.html = frame(this.panel.webview, root);
    const listeners = vscode.Disposable.from(
      this.panel.webview.onDidReceiveMessage((wish: Wish) => {
        this.grant(wish);
      }),
      vscode.window.onDidChangeActiveTextEditor((active) => {
        this.follow(active);
      }),
      vscode.window.onDidChangeTextEditorSelection((event) => {
        this.follow(event.textEditor);
      }),
      vscode.workspace.onDidChangeTextDocument((event) => {
        if (event.document === this.editor.document) {
          this.schedule();
        }
      }),
    );
    this.panel.onDidDispose(() => {
      Preview.open = undefined;
      listeners.dispose();
      clearTimeout(this.timer);
      this.drawing.cancel();
    });
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (editor && isOurs(editor.document)) {
      this.editor = editor;
      this.panel.title = `Preview ${editor.document.uri.path.split('/').at(-1) ?? ''}`;
      this.schedule();
    }
  }

  private grant(wish: Wish): void {
    if (wish.kind === 'draw') {
      this.options = { sentence: wish.sentence || undefined, form: wish.form || undefined };
      this.shown = '';
      this.schedule();
      return;
    }
    const start = this.targets.find((target) => target.name === wish.name)?.range.start;
    if (start) {
      const selection = new vscode.Range(start.line, start.character, start.line, start.character);
      void vscode.window.showTextDocument(this.editor.document, { viewColumn: this.editor.viewColumn ?? vscode.ViewColumn.One, selection });
    }
  }

  /** Cancels the request that is out of date. */
  private schedule(): void {
    clearTimeout(this.timer);
    this.drawing.cancel();
    this.drawing = new vscode.CancellationTokenSource();
    this.timer = setTimeout(() => void this.draw(this.drawing.token), PAUSE_MS);
  }

  private async draw(token: vscode.CancellationToken): Promise<void> {
    const { line, character } = this.editor.selection.active;
    const result = await this.server
      .execute<Result>('sentential.preview', this.editor.document, { ...this.options, method: method(), position: { line, character } }, token)
      .catch((): Result => ({ style: '', html: '<p>There is nothing to show: the file is closed, or the server is not running.</p>', targets: [] }));
    if (token.isCancellationRequested) {
      return;
    }
    this.targets = result.targets;
    if (result.html !== this.shown) {
      this.shown = result.html;
      const drawn: Drawn = { style: result.style, html: result.html, names: result.targets.map((target) => target.name) };
      void this.panel.webview.postMessage(drawn);
    }
  }
}
