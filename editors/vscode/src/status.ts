/** The status item: the active grammar's level and ambiguity verdict. */

import * as vscode from 'vscode';
import { isOurs } from './languages';
import type { Report, Server } from './server';

const LEVELS = ['unrestricted', 'context-sensitive', 'context-free', 'regular'];
const VERDICTS: Partial<Record<string, string>> = {
  ambiguous: '$(warning) ambiguous',
  unambiguous: '$(check) unambiguous',
  unknown: '$(question) ambiguity unknown',
};

export function showStatus(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('status', vscode.StatusBarAlignment.Right, 101);
  item.name = 'Sentential';
  item.command = 'workbench.actions.view.problems';
  const reports = new Map<string, Report>();
  const update = (): void => {
    const document = vscode.window.activeTextEditor?.document;
    const report = document && isOurs(document) ? reports.get(document.uri.toString()) : undefined;
    if (!report?.status) {
      item.hide();
      return;
    }
    const { level, notation, verdict } = report.status;
    const outcome = report.searching ? '$(sync~spin)' : (VERDICTS[verdict ?? ''] ?? '');
    item.text = `Type ${String(level)} ${outcome}`.trim();
    item.tooltip = `Sentential: ${LEVELS[level] ?? ''}, read in ${notation} notation`;
    item.show();
  };
  return vscode.Disposable.from(
    item,
    server.onReport((report) => {
      reports.set(vscode.Uri.parse(report.uri).toString(), report);
      update();
    }),
    // Without a server, a verdict would stay up while the text changes.
    server.onStop(() => {
      reports.clear();
      update();
    }),
    vscode.workspace.onDidCloseTextDocument((document) => {
      reports.delete(document.uri.toString());
      update();
    }),
    vscode.window.onDidChangeActiveTextEditor(update),
  );
}
