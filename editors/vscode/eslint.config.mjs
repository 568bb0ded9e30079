import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

const treeSitter = ['grammar', 'seq', 'choice', 'repeat', 'repeat1', 'optional', 'alias', 'token', 'prec', 'field', 'RustRegex'];

// Run from the repository's root, so that it covers the tree-sitter grammars too.
export default [
  { ignores: ['**/dist'] },
  js.configs.recommended,
  ...typescript.configs.strictTypeChecked.map((config) => ({ ...config, files: ['**/*.ts'] })),
  { files: ['**/*.ts'], languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } } },
  { files: ['**/*.mjs'], languageOptions: { globals: globals.node } },
  { files: ['**/grammar.js'], languageOptions: { globals: Object.fromEntries(treeSitter.map((name) => [name, 'readonly'])) } },
];
