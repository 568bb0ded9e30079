// The playground as a student uses it. Run by `cargo xtask test-playground`.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { after, before, test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { serve } from '../serve.mjs';
import { fragment, launch, Visit } from './browser.mjs';

const EXPRESSIONS = readFileSync('examples/expressions.cfg', 'utf8');
let site;
let browser;

before(async () => {
  site = await serve(0);
  browser = await launch();
});

after(async () => {
  await browser?.close();
  await site?.close();
});

/** A first visit, in a browser that has kept nothing. */
async function visiting(steps, { hash = '', own = browser, ...options } = {}) {
  const context = await own.newContext({ viewport: { width: 1360, height: 800 }, ...options });
  try {
    const visit = await Visit.of(context, site.url + hash);
    await steps(visit, visit.page, context);
    await visit.close();
  } finally {
    await context.close();
  }
}

function binary(input, ...flags) {
  return spawnSync(process.env.BINARY, flags, { input, encoding: 'utf8' }).stdout;
}

test('the site is under 1.5 MB with gzip', () => {
  const sizes = readdirSync('target/playground').map((name) => gzipSync(readFileSync(`target/playground/${name}`)).length);
  assert.ok(sizes.reduce((sum, size) => sum + size) < 1_500_000, sizes.join(' + '));
});

test('the first screen shows a witness at each width, in light and dark', async () => {
  for (const [name, width, height] of [['phone', 375, 740], ['tablet', 820, 900], ['desktop', 1360, 800]]) {
    for (const colorScheme of ['light', 'dark']) {
      await visiting(async (visit, page) => {
        assert.equal(await page.locator('#answer').textContent(), 'Ambiguous');
        const trees = await page.locator('#page svg').first().boundingBox();
        assert.ok(trees.y + trees.height <= height && trees.x + trees.width <= width, `${name}: ${JSON.stringify(trees)}`);
        assert.equal(await page.evaluate('document.documentElement.scrollWidth'), width);
        await page.screenshot({ path: `${process.env.SCREENSHOTS}/playground-${name}-${colorScheme}.png` });
      }, { viewport: { width, height }, colorScheme });
    }
  }
});

test('symbols have colours, and facts by mouse and by key', () => visiting(async (visit, page) => {
  assert.equal(await page.locator('#first .terminal').last().textContent(), 'id');
  await page.locator('#first .definition').hover();
  await visit.sees('.facts', /FIRST.*\(.*id.*FOLLOW/);
  await page.mouse.move(0, 0);
  await visit.write('S -> "😀" T\nT -> "b" | T');
  await page.keyboard.press('ControlOrMeta+i');
  await visit.sees('.facts', /^T nonterminal.*FIRST.*b/);
}));

test('the Greibach fix is the binary\'s, by keyboard alone, and undo takes it back', () => visiting(async (visit, page) => {
  await visit.editor().focus();
  for (const key of ['ControlOrMeta+Home', 'ArrowDown', 'ArrowDown', 'ControlOrMeta+End', 'ArrowLeft', 'Home', 'ControlOrMeta+.']) {
    await page.keyboard.press(key);
  }
  const fix = page.getByRole('dialog').getByRole('button', { name: 'Greibach' });
  await fix.waitFor();
  while (!(await fix.evaluate((item) => item.matches(':focus')))) {
    await page.keyboard.press('ArrowDown');
  }
  await page.keyboard.press('Enter');
  await visit.sees('#first .cm-line', /^E -> (id|\()/);
  assert.equal(await visit.text(), binary(EXPRESSIONS, 'rewrite', 'gnf', '-'));
  await page.keyboard.press('ControlOrMeta+z');
  assert.equal(await visit.text(), EXPRESSIONS);
}));

test('a finding opens to its cause and its fix', () => visiting(async (visit, page) => {
  await visit.write('S -> "😀" S | "b"\nU -> "c"\n');
  await visit.settled();
  await page.locator('[data-code=unreachable-nonterminal] summary').click();
  await visit.press(/^(Remove|Delete)/);
  assert.equal(await visit.text(), 'S -> "😀" S | "b"\n');
}));

test('a sentence is accepted with its trees, or rejected with the reason', () => visiting(async (visit, page) => {
  await visit.show('Sentences');
  await page.getByLabel('Sentence', { exact: true }).fill('id + id * id');
  await visit.sees('#answer', 'Accepted');
  await visit.sees('#page', '2 trees');
  await page.getByLabel('Sentence', { exact: true }).fill('id + * id');
  await visit.sees('#answer', 'Rejected');
}));

test('a rewrite shows its steps, and its result is proved equal', () => visiting(async (visit) => {
  await visit.write('S -> aSb | ab');
  await visit.show('Steps', 'Convert to Chomsky normal form');
  await visit.sees('#page h2', 'Result');
  await visit.press('Compare with it');
  await visit.sees('#answer', 'Equal');
  await visit.write('S -> aSb | ε', 'second');
  await visit.sees('#page', 'ε is in the second text, but not in the first');
}));

test('a link brings the text and the view, and the visitor\'s own text stays', () => visiting(async (visit, page, context) => {
  await visit.write('S -> aSb | ε');
  await visit.show('Sentences');
  await page.locator('#text').fill('aabb');
  await visit.press('Share');
  const link = await page.getByLabel('Link').inputValue();
  await page.keyboard.press('Escape');
  await visiting(async (guest, own) => {
    await guest.write('Mine -> "x"');
    await own.goto(link);
    await guest.sees('#answer', 'Accepted');
    assert.equal(await guest.text(), 'S -> aSb | ε');
    await guest.write('S -> a');
    await own.reload();
    assert.equal(await guest.text(), 'S -> a');
    await guest.press('Examples');
    await guest.press(/Mine -> "x"/);
    assert.equal(await guest.text(), 'Mine -> "x"');
  });
  const later = await Visit.of(context, site.url);
  assert.equal(await later.text(), 'S -> aSb | ε');
  await later.close();
}));

test('a second tab does not write over the text of the first', () => visiting(async (visit, page, context) => {
  const isKept = (text) => page.waitForFunction((wanted) => globalThis.localStorage.getItem('sentential.1.texts')?.includes(wanted), text);
  await visit.write('S -> one');
  await isKept('S -> one');
  const second = await Visit.of(context, site.url);
  await second.write('S -> two');
  await isKept('S -> two');
  await second.close();
  await visit.press('Examples');
  await visit.sees('#menu', /S -> two.*S -> one/);
}));

test('an edited text for which the storage has no room is not replaced in silence', () => visiting(async (visit, page) => {
  await page.evaluate(() => {
    for (let size = 1 << 22; size > 1; size >>= 1) {
      try {
        globalThis.localStorage.setItem(`ballast ${size}`, 'x'.repeat(size));
      } catch {
        // The smaller pieces fill what is left.
      }
    }
  });
  await visit.write('S -> "mine"');
  await visit.press('Examples');
  await visit.press('An NFA');
  await visit.sees('#notice div', 'no room');
  await visit.press('Undo');
  assert.equal(await visit.text(), 'S -> "mine"');
}));

test('a refusal has its code as code, and a text of another kind points to the menu', () => visiting(async (visit) => {
  await visit.show('Steps', 'Convert to a parser in Python');
  await visit.sees('#page .quiet code', /^E$/);
  await visit.show('Verdict');
  await visit.write('(a|b)*abb');
  await visit.sees('#page', /regular definition.*menu/);
  await visit.write('%start p\n%final q\nδ(p, a) = q');
  await visit.sees('#page', /automaton.*menu/);
}));

test('a damaged link and an oversized one are refused', async () => {
  const links = [
    [fragment({ file: { name: 'a.cfg', text: 'S -> a' } }).slice(0, -4), 'damaged'],
    [fragment({ file: { name: 7, text: [] } }), 'damaged'],
    [fragment({ file: { name: 'a.cfg', text: 'a'.repeat(20_000_000) } }), 'more text'],
    [`#1/${'A'.repeat(70_000)}`, 'more text'],
  ];
  for (const [hash, reason] of links) {
    await visiting(async (visit) => {
      await visit.sees('#notice div', reason);
      assert.equal(await visit.text(), EXPRESSIONS);
    }, { hash });
  }
});

test('a hostile terminal stays text in every tab', async () => {
  const hostile = '</svg><img src=x onerror=alert(1)>`<script>`';
  const file = { name: '<img src=x>.cfg', text: `S -> S S | "${hostile}"\n` };
  await visiting(async (visit, page) => {
    await visit.sees('#page svg text', hostile);
    await visit.sees('#page code', hostile);
    await visit.sees('#first .findings code', hostile);
    for (const tab of ['Sentences', 'Tables', 'Pictures', 'Steps']) {
      await visit.show(tab);
      await visit.sees('#page', hostile);
      assert.equal(await page.locator('main img[src], main script').count(), 0, tab);
    }
    // Even markup that got through would not run.
    await page.evaluate('document.body.insertAdjacentHTML("beforeend", `<button id="bait" onclick="document.title = 1">x</button>`)');
    await page.locator('#bait').click();
    assert.equal(await page.title(), 'Sentential playground');
    assert.match(visit.faults.pop(), /Content Security Policy/);
  }, { hash: fragment({ file }) });
});

test('files open in their own encoding and format, and pictures download', () => visiting(async (visit, page) => {
  await visit.open('mine.rx', Buffer.from('\ufeff(é|b)*b\r\n', 'utf16le'));
  await visit.sees('#first .cm-line', '(é|b)*b');
  assert.deepEqual(await visit.download('Save'), { name: 'mine.rx', text: '(é|b)*b\n' });
  await visit.show('Pictures', 'NFA, by Glushkov\'s construction');
  const drawn = binary('(é|b)*b\n', 'show', 'glushkov', '-', '--stdin-name', 'mine.rx', '--format', 'svg');
  assert.deepEqual(await visit.download('Download SVG'), { name: 'mine-glushkov.svg', text: drawn });
  assert.match((await visit.download('LaTeX')).text, /begin\{tikzpicture\}/);
  await visit.open('picture.png', Buffer.from([0x89, 0x50, 0, 0, 0, 1]));
  await visit.sees('#notice div', 'Cannot open picture.png');
  await visit.press('Undo');
  assert.deepEqual([await page.getByLabel('File name').first().inputValue(), await visit.text()], ['expressions.cfg', EXPRESSIONS]);
}));

test('every example has the binary\'s findings, and every view of it ends', () => visiting(async (visit, page) => {
  const names = readdirSync('examples').filter((name) => name.includes('.'));
  const seen = new Set();
  for (const name of names) {
    await visit.press('Examples');
    await page.locator('.item', { has: page.getByText(name, { exact: true }) }).click();
    await visit.settled();
    const { files } = JSON.parse(binary('', 'check', '--format', 'json', `examples/${name}`));
    const expected = files[0].diagnostics.map((one) => `${one.code} ${one.severity} line ${one.range.start.line} ${one.message.split('\n')[0].replaceAll('`', '')}`);
    const found = await page.locator('#first details').evaluateAll((all) => all.map((one) => {
      const [sign, headline, place] = one.firstChild.children;
      return `${one.dataset.code} ${sign.ariaLabel} ${place.textContent} ${headline.textContent}`;
    }));
    assert.deepEqual(found.sort(), expected.sort(), name);
    for (const tab of ['Sentences', 'Tables', 'Pictures', 'Steps']) {
      await visit.show(tab);
      for (const title of await page.locator('#choice option').allTextContents()) {
        if (!seen.has(title)) {
          seen.add(title);
          await visit.show(tab, title);
          assert.doesNotMatch(await page.locator('#page').textContent(), /crashed|a bug in|^$/, `${name}: ${title}`);
        }
      }
    }
  }
  assert.ok(names.length > 10 && seen.size > 50);
}));

/** Even palindromes of many letters have no proof and no witness, so their search runs for all its budget. */
function slowGrammar(rules) {
  const lines = Array.from({ length: rules }, (_, i) => `N${i} -> "a" N${(i + 1) % rules} "a" | "b" N${(i * 7 + 3) % rules} "b" | "c${i}" N${i} "c${i}" | ε`);
  return lines.join('\n');
}

test('the next key ends a long search, with its worker', () => visiting(async (visit, page) => {
  await visit.write(slowGrammar(300));
  await visit.sees('#first .findings', 'still searching');
  const ended = Promise.race(page.workers().map((worker) => worker.waitForEvent('close')));
  await visit.write('S -> a');
  await ended;
  await visit.sees('#answer', 'Unambiguous');
}));

test('a lack of memory restarts the worker with a message, and loses no text', async () => {
  const own = await launch('--js-flags=--wasm-max-mem-pages=400');
  try {
    await visiting(async (visit) => {
      const text = slowGrammar(8000);
      await visit.open('large.cfg', text);
      await visit.sees('#notice div', 'ran out of memory');
      assert.equal((await visit.download('Save')).text, text);
      await visit.write('S -> SS | a');
      await visit.sees('#answer', 'Ambiguous');
      await visit.sees('#first .findings', 'ambiguous');
    }, { own });
  } finally {
    await own.close();
  }
});
