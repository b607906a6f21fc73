import fs from 'node:fs';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const NODE_ONLY = ['io', 'jobs', 'backend', 'node', 'browser', 'cli'];

const { devDependencies, peerDependencies } = JSON.parse(
  fs.readFileSync(new URL('package.json', import.meta.url), 'utf8'),
);
const NOT_SHIPPED = Object.keys(devDependencies)
  .filter((name) => !(name in peerDependencies) && name !== 'buffer')
  .map((name) => ({ name, message: 'Users do not have it.', allowTypeImports: true }));

export default defineConfig(
  globalIgnores(['dist', '.cache', '**/*.generated.{ts,cts}']),
  js.configs.recommended,
  { files: ['**/*.{js,cjs}'], languageOptions: { globals: globals.node } },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  { files: ['test/suites/jest/**'], languageOptions: { globals: globals.jest } },
  {
    files: ['**/*page.{js,ts}', 'examples/playground/page/**'],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ['{src,build,bench,models,examples}/**/*.{ts,cts}', '*.ts'],
    extends: [tseslint.configs.strict],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  { files: ['**/*.cts'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**/*.{ts,cts}'],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { paths: NOT_SHIPPED }] },
  },
  {
    // The main entry runs in browsers.
    files: ['src/**/*.{ts,cts}'],
    ignores: NODE_ONLY.map((folder) => `src/**/${folder}/**`),
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: ['node:*', ...NODE_ONLY.map((folder) => `**/${folder}/*`)] },
      ],
      'no-restricted-globals': ['error', 'process', 'Buffer'],
    },
  },
);
