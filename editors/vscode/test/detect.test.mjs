import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import test from 'node:test';
import { isGrammar } from '../dist/detect.mjs';

for (const kind of ['grammar', 'other']) {
  const folder = new URL(`../../../tests/detection/${kind}/`, import.meta.url);
  for (const name of readdirSync(folder)) {
    test(`${kind}/${name}`, () => {
      assert.equal(isGrammar(readFileSync(new URL(name, folder), 'utf8')), kind === 'grammar');
    });
  }
}
