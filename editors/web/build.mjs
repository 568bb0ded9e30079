// Bundles the site. `cargo xtask playground` runs this, after it has made the WebAssembly module.

import { copyFile, mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const SITE = '../../target/playground';
const BINDINGS = '../../target/web/bindings';
const EXAMPLES = '../../examples';


/** Gives the name of the result, which holds a hash, so that no cache mixes two versions. */
async function bundle(entry, define = {}) {
  const { metafile } = await build({
    entryPoints: [entry],
    outdir: SITE,
    entryNames: '[name]-[hash]',
    bundle: true,
    minify: true,
    target: 'es2022',
    alias: { 'sentential-web': `${BINDINGS}/sentential.js`, 'sentential-web.bin': `${BINDINGS}/sentential.bin` },
    loader: { '.bin': 'file' },
    define,
    metafile: true,
    logLevel: 'warning',
  });
  return basename(Object.keys(metafile.outputs).find((path) => metafile.outputs[path].entryPoint));
}

async function examples() {
  const texts = {};
  for (const entry of await readdir(EXAMPLES, { withFileTypes: true })) {
    if (entry.isFile()) {
      texts[entry.name] = await readFile(`${EXAMPLES}/${entry.name}`, 'utf8');
    }
  }
  return texts;
}

/** Ours, and those of the packages in the page. */
async function licences() {
  const parts = [`Sentential\n\n${await readFile('../../LICENSE', 'utf8')}`];
  const { packages } = JSON.parse(await readFile('package-lock.json', 'utf8'));
  for (const [folder, { dev }] of Object.entries(packages)) {
    if (folder && !dev) {
      parts.push(`${folder.replace('node_modules/', '')}\n\n${await readFile(`${folder}/LICENSE`, 'utf8')}`);
    }
  }
  return parts.join('\n\n');
}

await rm(SITE, { recursive: true, force: true });
await mkdir(SITE, { recursive: true });
const worker = await bundle('src/worker.ts');
const script = await bundle('src/main.ts', { WORKER_URL: JSON.stringify(worker), EXAMPLE_TEXTS: JSON.stringify(await examples()) });
const style = await bundle('page.css');
const page = await readFile('index.html', 'utf8');
await writeFile(`${SITE}/index.html`, page.replace('src/main.ts', script).replace('page.css', style));
await copyFile('icon.svg', `${SITE}/icon.svg`);
await writeFile(`${SITE}/licences.txt`, await licences());

let compressed = 0;
for (const name of await readdir(SITE)) {
  compressed += gzipSync(await readFile(`${SITE}/${name}`)).length;
}
console.log(`target/playground: ${compressed.toLocaleString('en')} bytes with gzip`);
