import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/**
 * The layers of src/, each with the others that it may import. Any layer may import runtime/ and support/.
 * A folder that is not listed is a tool on top, and may import any layer.
 */
const LAYERS = {
  support: [],
  lgraph: [],
  lnast: ['lgraph'],
  frontend: ['lnast', 'lgraph'],
  passes: ['lgraph'],
  schedule: ['passes', 'lgraph'],
  backend: ['schedule', 'lgraph'],
};

const zones = [
  { target: 'runtime', from: 'src', message: 'The runtime stands alone.' },
  ...Object.entries(LAYERS).map(([layer, below]) => ({
    target: `src/${layer}`,
    from: 'src',
    except: [...new Set([layer, 'support', ...below])],
    message: `src/${layer} may import only ${['runtime', 'support', ...below].join(', ')}.`,
  })),
];

export default defineConfig(
  { ignores: ['dist', '.bench', 'sluice.d.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] } },
  {
    files: ['src/**/*.ts', 'runtime/**/*.ts', 'bench/**/*.ts', 'scripts/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones }],
    },
  },
  {
    files: ['testbenches/**/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [{ regex: '(^|/)(src|runtime)/', message: "Examples use only the public 'sluice-sim'." }],
        },
      ],
    },
  },
);
