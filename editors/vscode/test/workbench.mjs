// A real VS Code workbench (code-server) with the packaged extension, driven through Chromium.

import { execFileSync, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';

const { CODE_SERVER, VSIX, CHROMIUM, SCREENSHOTS } = process.env;

const SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'json.schemaDownload.enable': false,
  'workbench.enableExperiments': false,
  'workbench.startupEditor': 'none',
  'security.workspace.trust.startupPrompt': 'never',
  'security.workspace.trust.banner': 'never',
  'editor.minimap.enabled': false,
  'editor.hover.above': false,
  'files.autoSave': 'off',
};

function freePort() {
  return new Promise((resolve) => {
    const probe = createServer().listen(0, '127.0.0.1', () => {
      const { port } = probe.address();
      probe.close(() => resolve(port));
    });
  });
}

export async function until(what, condition) {
  for (let tries = 0; tries < 300; tries += 1) {
    if (await condition().catch(() => false)) {
      return;
    }
    await sleep(200);
  }
  throw new Error(`timed out: ${what}`);
}

/** Stands for the extensions that own ANTLR files: it has a language and a formatter for them. */
function installNeighbour(write, extensions) {
  const manifest = {
    name: 'antlr',
    publisher: 'neighbour',
    version: '1.0.0',
    engines: { vscode: '^1.91.0' },
    main: 'main.js',
    activationEvents: ['onLanguage:antlr'],
    capabilities: { untrustedWorkspaces: { supported: true } },
    contributes: { languages: [{ id: 'antlr', aliases: ['ANTLR'], extensions: ['.g4'] }] },
  };
  const main = `const vscode = require('vscode');
exports.activate = () => vscode.languages.registerDocumentFormattingEditProvider('antlr', {
  provideDocumentFormattingEdits: () => [vscode.TextEdit.insert(new vscode.Position(0, 0), '// formatted\\n')],
});`;
  const relativeLocation = 'neighbour.antlr-1.0.0';
  const path = join(extensions, relativeLocation);
  write(join(path, 'package.json'), JSON.stringify(manifest));
  write(join(path, 'main.js'), main);
  const entry = { identifier: { id: 'neighbour.antlr' }, version: '1.0.0', location: { scheme: 'file', path }, relativeLocation };
  const list = join(extensions, 'extensions.json');
  write(list, JSON.stringify([...JSON.parse(readFileSync(list, 'utf8')), entry]));
}

/** Opens an untrusted folder with these files. */
export async function launch(files) {
  const home = mkdtempSync(join(tmpdir(), 'sentential-'));
  const folder = join(home, 'grammars é');
  const write = (path, text) => {
    mkdirSync(join(path, '..'), { recursive: true });
    writeFileSync(path, text);
  };
  // The window is a remote one, which takes a machine's settings, such as a path, from this file alone.
  const configure = (settings) => write(join(home, 'data/Machine/settings.json'), JSON.stringify(settings));
  Object.entries(files).forEach(([name, text]) => write(join(folder, name), text));
  write(join(home, 'data/User/settings.json'), JSON.stringify(SETTINGS));
  configure({});

  const env = { ...process.env, HOME: home, EXTENSIONS_GALLERY: '{}', XDG_CONFIG_HOME: join(home, 'config'), XDG_DATA_HOME: join(home, 'share') };
  const common = [CODE_SERVER, '--user-data-dir', join(home, 'data'), '--extensions-dir', join(home, 'extensions')];
  execFileSync(process.execPath, [...common, '--install-extension', VSIX], { env });
  installNeighbour(write, join(home, 'extensions'));
  const address = `127.0.0.1:${await freePort()}`;
  const quiet = ['--auth', 'none', '--disable-proxy', '--disable-telemetry', '--disable-update-check', '--disable-getting-started-override'];
  const server = spawn(process.execPath, [...common, '--bind-addr', address, ...quiet], { env, stdio: 'ignore', detached: true });
  let browser;
  const close = async () => {
    await browser?.close();
    process.kill(-server.pid, 'SIGKILL');
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };
  try {
    await until('the workbench', async () => (await fetch(`http://${address}/healthz`)).ok);
    browser = await chromium.launch({ executablePath: CHROMIUM, args: ['--disable-background-networking'] });
    const page = await browser.newPage({ viewport: { width: 1200, height: 760 } });
    page.setDefaultTimeout(60_000);
    await page.goto(`http://${address}/?folder=${encodeURIComponent(folder)}`);
    await page.locator('.explorer-item').first().waitFor();
    return { ...helpers(page), page, home, configure, close };
  } catch (error) {
    await close();
    throw error;
  }
}

function helpers(page) {
  const status = page.locator('[id="sentential.sentential.status"]');
  /** Types into Quick Open until it lists the row, which takes a moment after start-up. */
  const pick = async (typed, row) => {
    await until(typed, async () => {
      await page.keyboard.press('Escape');
      await page.keyboard.press('F1');
      await page.locator('.quick-input-widget input').fill(typed, { timeout: 3000 });
      await page.locator('.quick-input-list .monaco-list-row', { hasText: row }).first().click({ timeout: 3000 });
      return true;
    });
  };
  return {
    open: async (name) => {
      await pick(name, name);
      await page.locator('.tab.active', { hasText: name }).waitFor();
      // The tab shows before its editor takes keys.
      await page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
    },
    command: (title) => pick(`>${title}`, title),
    /** Types into the open list or box, and takes what it then offers. */
    answer: async (text) => {
      const input = page.locator('.quick-input-widget input');
      await until('a question', async () => (await input.isVisible()) && (await input.inputValue()) === '');
      await input.fill(text);
      await sleep(500);
      await page.keyboard.press('Enter');
    },
    text: async () => (await page.locator('.editor-instance .view-lines').first().innerText()).replaceAll('\u00a0', ' '),
    mode: () => page.locator('[id="status.editor.mode"]').innerText(),
    status: (text) => status.filter({ hasText: text }).waitFor(),
    noStatus: () => status.waitFor({ state: 'hidden' }),
    screenshot: (name) => page.screenshot({ path: join(SCREENSHOTS, `${name}.png`) }),
  };
}
