/** The life of the language server. */

import * as vscode from 'vscode';
import { CloseAction, DocumentFormattingRequest, ErrorAction, LanguageClient, RevealOutputChannelOn } from 'vscode-languageclient/node';
import type { ClientCapabilities, InitializeParams } from 'vscode-languageclient/node';
import { findBinary } from './binary';
import { DOCUMENTS, OWN_DOCUMENTS } from './languages';

/** The parameters of `sentential/status`. */
export interface Report {
  uri: string;
  searching: boolean;
  status: { notation: string; level: number; verdict: string | null } | null;
}

class Client extends LanguageClient {
  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    const capabilities: ClientCapabilities = params.capabilities;
    capabilities.experimental = { sententialStatus: true };
  }

  /** With two formatters for a language, VS Code runs neither until the user has chosen one. */
  formatOwnLanguagesOnly(): void {
    const feature = this.getFeature(DocumentFormattingRequest.method);
    feature.clear();
    feature.register({ id: 'own-languages', registerOptions: { documentSelector: OWN_DOCUMENTS } });
  }

  /** Errors go to the log; the one message for the user is ours. */
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

export class Server implements vscode.Disposable {
  readonly log = vscode.window.createOutputChannel('Sentential');
  private readonly reports = new vscode.EventEmitter<Report>();
  readonly onReport = this.reports.event;
  private readonly stops = new vscode.EventEmitter<void>();
  readonly onStop = this.stops.event;
  private client: Promise<Client | undefined> | undefined;

  constructor(private readonly context: vscode.ExtensionContext) {}

  /** Starts the server, unless that has been tried already. */
  ensure(): Promise<Client | undefined> {
    this.client ??= this.start().catch((error: unknown) => {
      void this.complain(error instanceof Error ? error.message : String(error));
      return undefined;
    });
    return this.client;
  }

  async restart(): Promise<void> {
    this.client = this.stop().then(() => {
      this.client = undefined;
      return this.ensure();
    });
    await this.client;
  }

  async stop(): Promise<void> {
    // A server that has crashed cannot be asked to stop, and need not be.
    await (await this.client)?.dispose().catch(() => undefined);
    this.stops.fire();
  }

  /** The server asks for the new settings when it is told that there are some. */
  async settingsChanged(): Promise<void> {
    const client = await this.client;
    if (client?.isRunning()) {
      await client.sendNotification('workspace/didChangeConfiguration', { settings: null });
    }
  }

  /** Runs a command of the server on a document. A refusal is thrown, with its reason. */
  async execute<T>(command: string, document: vscode.TextDocument, argument?: unknown, token?: vscode.CancellationToken): Promise<T> {
    const client = await this.ensure();
    if (!client?.isRunning()) {
      throw new Error('the server is not running; run "Sentential: Restart Server"');
    }
    const params = { command, arguments: [document.uri.toString(), argument ?? null] };
    // An undefined token would be sent as a second parameter.
    return token ? client.sendRequest<T>('workspace/executeCommand', params, token) : client.sendRequest<T>('workspace/executeCommand', params);
  }

  dispose(): void {
    this.reports.dispose();
    this.stops.dispose();
    this.log.dispose();
  }

  private async start(): Promise<Client> {
    const command = await findBinary(this.context, this.log);
    const client = new Client('sentential', 'Sentential', { command, args: ['lsp'] }, {
      documentSelector: DOCUMENTS,
      outputChannel: this.log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => {
          this.stops.fire();
          void this.complain('The Sentential server stopped. Restart it; the log may say why.');
          return { action: CloseAction.DoNotRestart, handled: true };
        },
      },
    });
    client.onNotification('sentential/status', (report: Report) => {
      this.reports.fire(report);
    });
    // If this fails, the connection closes, which is reported above.
    await client.start().catch(() => undefined);
    if (client.isRunning()) {
      client.formatOwnLanguagesOnly();
    }
    return client;
  }

  private async complain(message: string): Promise<void> {
    const choice = await vscode.window.showErrorMessage(message, 'Restart', 'Show Log');
    if (choice === 'Restart') {
      await this.restart();
    } else if (choice === 'Show Log') {
      this.log.show();
    }
  }
}
