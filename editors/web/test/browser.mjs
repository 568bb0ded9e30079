// The built site in a real Chromium, and what the tests do with it.

import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { deflateSync } from 'node:zlib';
import { chromium } from 'playwright-core';

export function launch(...flags) {
  const args = ['--disable-gpu', '--disable-background-networking', '--disable-component-update', ...flags];
  return chromium.launch({ executablePath: process.env.CHROMIUM, args });
}

/** Written without the page's own code, so that a change of the format cannot go unseen. */
export function fragment(work) {
  return `#1/${deflateSync(JSON.stringify(work)).toString('base64url')}`;
}

export class Visit {
  /** Errors of the page, breaches of its policy, and requests to other servers. */
  faults = [];

  static async of(context, url) {
    const visit = new Visit();
    const page = (visit.page = await context.newPage());
    page.setDefaultTimeout(60_000);
    page.on('pageerror', (error) => visit.faults.push(error.message));
    page.on('console', (message) => {
      // Typing over coloured text, Chromium tries to keep the colour in a style attribute of its own.
      if (message.type() === 'error' && !message.text().startsWith('Applying inline style')) {
        visit.faults.push(message.text());
      }
    });
    page.on('request', (request) => new URL(request.url()).origin === new URL(url).origin || visit.faults.push(request.url()));
    await page.goto(url);
    await visit.settled();
    return visit;
  }

  /** Waits until the findings and the panel are those of the text as it is. */
  async settled() {
    await this.page.waitForFunction(() => {
      const list = globalThis.document.querySelector('#first .findings');
      return list && !list.inert && !list.textContent.includes('still searching') && globalThis.document.querySelector('#sheet').ariaBusy === 'false';
    });
  }

  editor(which = 'first') {
    return this.page.locator(`#${which} .cm-content`);
  }

  async text(which) {
    return (await this.editor(which).locator('.cm-line').allTextContents()).join('\n');
  }

  async write(text, which) {
    await this.editor(which).focus();
    await this.page.keyboard.press('ControlOrMeta+a');
    await this.page.keyboard.insertText(text);
  }

  async press(name) {
    await this.page.getByRole('button', { name }).first().click();
  }

  async show(tab, choice) {
    await this.page.getByRole('tab', { name: tab }).click();
    if (choice) {
      await this.page.locator('#choice').selectOption({ label: choice });
    }
    await this.settled();
  }

  async open(name, content) {
    const chooser = this.page.waitForEvent('filechooser');
    await this.page.locator('#open').click();
    await (await chooser).setFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
  }

  async download(name) {
    const started = this.page.waitForEvent('download');
    await this.press(name);
    const file = await started;
    return { name: file.suggestedFilename(), text: await readFile(await file.path(), 'utf8') };
  }

  /** Waits for the text to appear there. */
  async sees(selector, hasText) {
    await this.page.locator(selector, { hasText }).first().waitFor();
  }

  async close() {
    await this.page.close();
    assert.deepEqual(this.faults, []);
  }
}
