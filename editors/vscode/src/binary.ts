/** Finds the server's binary, and makes sure that it runs. */

import { execFile } from 'node:child_process';
import { chmod } from 'node:fs/promises';
import { homedir } from 'node:os';
import { promisify } from 'node:util';
import * as vscode from 'vscode';

/** VS Code leaves the variables in a setting to each extension. */
function expanded(path: string): string {
  const folders = vscode.workspace.workspaceFolders ?? [];
  const inHome = path.replace(/^~(?=$|[/\\])|\$\{userHome\}/g, () => homedir());
  return inHome.replace(/\$\{workspaceFolder(?::([^}]+))?\}/g, (variable, name: string | undefined) => {
    // A program from a workspace that is not trusted must not be run.
    if (!vscode.workspace.isTrusted) {
      throw new Error('Sentential runs no server from a workspace that is not trusted. Trust it, or clear the setting sentential.server.path.');
    }
    return folders.find((folder) => name === undefined || folder.name === name)?.uri.fsPath ?? variable;
  });
}

export async function findBinary(context: vscode.ExtensionContext, log: vscode.OutputChannel): Promise<string> {
  const settings = vscode.workspace.getConfiguration('sentential');
  const chosen = vscode.workspace.isTrusted ? settings.get<string>('server.path') : settings.inspect<string>('server.path')?.globalValue;
  const bundled = context.asAbsolutePath(process.platform === 'win32' ? 'server/sentential.exe' : 'server/sentential');
  const path = chosen === undefined || chosen === '' ? bundled : expanded(chosen);
  try {
    if (path === bundled) {
      // Unpacking a VSIX can lose the executable bit. If this fails, so will the next line.
      await chmod(path, 0o755).catch(() => undefined);
    }
    const { stdout } = await promisify(execFile)(path, ['--version'], { timeout: 20_000 });
    log.appendLine(`Using ${stdout.trim()} at ${path}`);
    return path;
  } catch (error) {
    log.appendLine(`Cannot run ${path}: ${String(error)}`);
    const remedy = path === bundled ? 'Install the VSIX for this platform, or set' : 'Correct or clear';
    throw new Error(`Sentential cannot run its server, ${path}. ${remedy} the setting sentential.server.path.`, { cause: error });
  }
}
