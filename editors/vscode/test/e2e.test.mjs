// Run by `cargo xtask test-editors`.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, symlinkSync } from 'node:fs';
import { after, afterEach, before, test } from 'node:test';
import { launch, until } from './workbench.mjs';

let code;

before(async () => {
  code = await launch({
    'sums.cfg': 'E -> E + E | E * E | ( E ) | id\n',
    'setup.cfg': '[metadata]\nname = sums\n',
    'course.cfg': 'S -> aSb | ε\n',
    'new.cfg': '',
    'tags.cfg': 'S -> T | S "</script>" S\nT -> "a"\n',
    'words.abnf': 'line = *word\nword = 1*ALPHA\n',
    'Words.g4': "lexer grammar Words;\nWORD : [a-z]+ ;\nSPACE : ' ' -> skip ;\n",
    'Lines.g4': 'parser grammar Lines;\noptions { tokenVocab = Words; }\nline : key? WORD* EOF ;\nkey : WORD ;\n',
    'sums.y': "%token N\n%%\ne : e '+' e | N ;\n",
    'pairs.rx': 'pairs = (a|aa)*\n',
    'ends.automaton': '%start p\n%final q\nδ(p, 0) = p\nδ(p, 1) = q\nδ(lost, 1) = q\n',
    // The workspace is untrusted, so every test fails if this is honoured.
    '.vscode/settings.json': '{ "sentential.server.path": "/nowhere/sentential" }',
  });
});
afterEach((context) => code.screenshot(`after ${context.name}`));
after(() => code?.close());

test('setup.cfg is left alone', async () => {
  await code.open('setup.cfg');
  await code.open('sums.cfg');
  await code.status('Type 2');
  await code.open('setup.cfg');
  await until('its own language', async () => (await code.mode()).includes('Properties'));
  assert.equal(await code.page.locator('.squiggly-error').count(), 0);
});

test('the witness and hover', async () => {
  await code.open('sums.cfg');
  await code.status(/ ambiguous/);
  await code.page.locator('.squiggly-warning').first().waitFor({ state: 'attached' });
  await code.command('Show or Focus Hover');
  const hover = code.page.locator('.monaco-hover', { hasText: 'FOLLOW' });
  await hover.waitFor();
  assert.match(await hover.innerText(), /id \+ id \+ id/);
  assert.match(await hover.innerText(), /FIRST/);
});

test('the Greibach fix is undone in one step', async () => {
  await code.open('sums.cfg');
  const original = await code.text();
  await code.page.keyboard.press('Control+Period');
  const row = code.page.locator('.action-widget .monaco-list-row', { hasText: 'Greibach' });
  await row.waitFor();
  await code.screenshot('quick fixes');
  await until('the row', async () => {
    const focused = (await row.getAttribute('class')).includes('focused');
    await code.page.keyboard.press(focused ? 'Enter' : 'ArrowDown');
    return focused;
  });
  await until('the fix', async () => (await code.text()).includes("E' -> + E"));
  await code.page.keyboard.press('Control+z');
  await until('the undo', async () => (await code.text()) === original);
});

test('a rewrite from the palette', async () => {
  await code.command('Sentential: Remove Left Recursion');
  await until('the rewrite', async () => (await code.text()).includes('ε'));
  await code.page.keyboard.press('Control+z');
});

test('a new file is taken once a rule is typed', async () => {
  await code.open('new.cfg');
  await code.page.keyboard.type('S -> a');
  await code.status('Type 3');
  assert.match(await code.mode(), /Grammar/);
});

test('an untitled buffer', async () => {
  await code.command('New Untitled Text File');
  await code.page.locator('.tab.active', { hasText: 'Untitled' }).waitFor();
  await code.page.keyboard.insertText('S -> aSb | ab');
  await code.command('Change Language Mode');
  await code.page.locator('.quick-input-widget input[placeholder*="Language"]').fill('sentential-cfg');
  await code.page.keyboard.press('Enter');
  await code.status(/Type 2.*unambiguous/);
});

test('ABNF has its own comments', async () => {
  await code.open('words.abnf');
  await code.status(/Type 2.* ambiguous/);
  assert.match(await code.mode(), /ABNF/);
  await code.page.keyboard.press('Control+/');
  await until('the comment', async () => (await code.text()).startsWith(';'));
  await code.page.keyboard.press('Control+z');
  await code.screenshot('abnf');
});

async function goTo(line, column) {
  await code.page.keyboard.press('Control+g');
  await code.page.keyboard.type(`${line}:${column}`);
  await code.page.keyboard.press('Enter');
  await code.page.locator('.statusbar', { hasText: `Ln ${line}, Col ${column}` }).waitFor();
}

test('an ANTLR file keeps the language and the formatter of another extension', async () => {
  await code.open('Lines.g4');
  await code.status(/ ambiguous/);
  assert.match(await code.mode(), /ANTLR/);
  await goTo(3, 2);
  await code.command('Show or Focus Hover');
  await code.page.locator('.monaco-hover', { hasText: 'ANTLR takes' }).waitFor();
  await code.screenshot('antlr');
  await code.page.keyboard.press('Escape');
  await code.page.keyboard.press('Control+Shift+i');
  await until('their formatter', async () => (await code.text()).includes('// formatted'));
  await code.page.keyboard.press('Control+z');
});

test('a token is renamed and found in the lexer', async () => {
  await goTo(3, 14);
  await code.page.keyboard.press('F2');
  await code.page.locator('.rename-box input').fill('NAME');
  await code.page.keyboard.press('Enter');
  await until('the rename', async () => (await code.text()).includes('key : NAME'));
  // The edit of the lexer may reach the server a moment later.
  await until('the lexer', async () => {
    await code.page.keyboard.press('F12');
    await code.page.locator('.tab.active', { hasText: 'Words.g4' }).waitFor({ timeout: 500 });
    return true;
  });
  await until('the definition', async () => (await code.text()).includes('NAME : [a-z]+'));
});

test('a yacc file is served as plain text', async () => {
  await code.open('sums.y');
  await code.status(/ ambiguous/);
  assert.match(await code.mode(), /Plain Text/);
  await code.page.locator('.squiggly-error').first().waitFor({ state: 'attached' });
});

test('regular definitions and machines', async () => {
  await code.open('pairs.rx');
  await code.status(/Type 3.* ambiguous/);
  await code.open('ends.automaton');
  await until('its language', async () => (await code.mode()).includes('Automaton'));
  await code.page.locator('.squiggly-warning').first().waitFor({ state: 'attached' });
});

test('the preview', async () => {
  await code.open('tags.cfg');
  await code.command('Sentential: Open Preview to the Side');
  const page = code.page.frameLocator('iframe.webview').frameLocator('#active-frame');
  await page.locator('svg text', { hasText: '</script>' }).first().waitFor();
  await page.locator('input').fill('b');
  await page.getByText('is not a terminal').waitFor();
  await page.locator('text.link', { hasText: /^T$/ }).first().click();
  await code.page.locator('.statusbar', { hasText: 'Ln 2, Col 1' }).waitFor();
  await code.page.keyboard.press('End');
  await code.page.keyboard.insertText(' | "b"');
  await page.getByText('accepted, with 1 tree').waitFor();
  await code.screenshot('preview');
  await code.command('Preferences: Toggle between Light/Dark Themes');
  await page.locator('select').selectOption('cnf');
  await page.locator('pre').first().waitFor();
  await code.screenshot('preview of steps');
  await page.locator('select').selectOption('');
  await page.locator('svg').first().waitFor();
});

test('the language is compared with the saved file', async () => {
  await code.page.locator('.editor-instance .view-lines').first().click();
  await code.page.keyboard.press('Control+Home');
  await code.page.keyboard.press('End');
  await code.page.keyboard.insertText(' | "c"');
  await code.command('Sentential: Compare Language with Saved File');
  await code.page.locator('.notification-list-item', { hasText: 'different' }).first().waitFor();
  await code.command('View: Close Editors in Other Groups');
});

test('a construction is shown, and a derivation is checked', async () => {
  await code.open('course.cfg');
  for (const [command, answers, shown] of [
    ['Show a Table or a Construction', ['Refute a pumping length (regular)', 'aabb', '2'], 'Power'],
    ['Check a Derivation', ['S => aSb => aabb'], 'invalid'],
    ['Combine Languages', ['plus'], 'Start'],
  ]) {
    await code.page.locator('.editor-instance .view-lines').first().click();
    await code.command(`Sentential: ${command}`);
    for (const answer of answers) {
      await code.answer(answer);
    }
    await code.page.locator('.editor-instance .view-lines', { hasText: shown }).waitFor();
    await code.screenshot(command);
    await code.command('View: Revert and Close Editor');
  }
});

test('the preview of an ANTLR file', async () => {
  await code.open('Lines.g4');
  await code.command('Sentential: Open Preview to the Side');
  const page = code.page.frameLocator('iframe.webview').frameLocator('#active-frame');
  await page.locator('input').fill('one two');
  await page.getByText('accepted, with 2 trees').waitFor();
  await code.screenshot('antlr preview');
  await code.page.locator('.editor-instance .view-lines').first().click();
  await code.command('View: Close Editors in Other Groups');
});

test('a crash is one message, and a restart mends it', async () => {
  await code.open('sums.cfg');
  await code.status(/ ambiguous/);
  await code.command('Clear All Notifications');
  execFileSync('pkill', ['-KILL', '-f', `^${code.home}/extensions/.*sentential lsp`]);
  const messages = code.page.locator('.notification-list-item', { hasText: 'Sentential' });
  await messages.first().waitFor();
  await code.page.locator('.squiggly-warning').first().waitFor({ state: 'detached' });
  await code.noStatus();
  assert.equal(await messages.count(), 1);
  await messages.getByRole('button', { name: 'Restart', exact: true }).click();
  await code.page.locator('.squiggly-warning').first().waitFor({ state: 'attached' });
});

test('a missing server is one message, and clearing the setting mends it', async () => {
  await code.open('sums.cfg');
  await code.status(/ ambiguous/);
  await code.command('Clear All Notifications');
  code.configure({ 'sentential.server.path': '/missing/sentential' });
  const messages = code.page.locator('.notification-list-item', { hasText: 'Sentential' });
  await messages.filter({ hasText: 'cannot run its server' }).waitFor();
  await code.page.locator('.squiggly-warning').first().waitFor({ state: 'detached' });
  await code.noStatus();
  assert.equal(await messages.count(), 1);
  code.configure({});
  await code.page.locator('.squiggly-warning').first().waitFor({ state: 'attached' });
});

test('a diff shows each finding once', async () => {
  await code.command('View: Close All Editors');
  await code.open('ends.automaton');
  const problems = code.page.locator('[id="status.problems"]');
  await code.page.locator('.squiggly-warning').first().waitFor({ state: 'attached' });
  const before = await problems.innerText();
  await code.command('File: Compare Active File with Saved');
  await code.page.locator('.monaco-diff-editor .modified .squiggly-warning').first().waitFor({ state: 'attached' });
  // The server answers in order, so the old side's findings would be there by the time of this file's.
  await code.open('Words.g4');
  await code.status(/Type/);
  assert.equal(await problems.innerText(), before);
});

test('the server\'s path may begin with a tilde', async () => {
  await code.open('pairs.rx');
  const [extension] = readdirSync(`${code.home}/extensions`).filter((name) => name.startsWith('sentential'));
  symlinkSync(`${code.home}/extensions/${extension}/server/sentential`, `${code.home}/own-server`);
  code.configure({ 'sentential.server.path': '~/own-server' });
  await until('that server', async () => execFileSync('pgrep', ['-f', `^${code.home}/own-server lsp`]));
  code.configure({ 'sentential.server.path': '${workspaceFolder}/server' });
  await code.page.locator('.notification-list-item', { hasText: 'not trusted' }).waitFor();
});
