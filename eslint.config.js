import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// What each folder of src may import. Everything points toward model.
const core = ['model', 'scripting', 'definition', 'plan', 'rules', 'report', 'gtm', 'deploy'];
const layers = {
  model: [],
  scripting: ['model'],
  definition: ['model', 'scripting'],
  plan: ['model'],
  rules: ['model', 'scripting'],
  report: ['model', 'scripting', 'plan', 'rules'],
  gtm: ['model'],
  deploy: ['model', 'plan', 'gtm'],
  simulate: ['model', 'scripting', 'definition', 'rules'],
  monitor: ['model'],
  browser: ['model'],
  emulator: [],
  operations: [...core, 'simulate', 'monitor', 'browser', 'emulator'],
  cli: ['model', 'plan', 'report', 'operations'],
  action: ['model', 'plan', 'report', 'operations', 'cli'],
};
// Folders of which a layer may import types, and no code.
const typesOnly = {
  report: ['simulate', 'monitor', 'browser'],
  cli: ['gtm', 'deploy'],
  action: ['simulate'],
};
const pure = ['model', 'scripting', 'plan', 'rules', 'report'];

function boundary([layer, allowed]) {
  const message = `src/${layer} may import only: ${allowed.join(', ') || 'itself'}.`;
  const others = Object.keys(layers).filter((one) => one !== layer && !allowed.includes(one));
  const rules = (depth) => {
    // A subfolder may have the name of a layer, so the path must climb all the way to src.
    const pathTo = (folders) => `^(\\.\\.\\x2f){${depth}}(${folders})\\x2f`;
    const patterns = others.map((other) => ({
      regex: pathTo(other),
      allowTypeImports: typesOnly[layer]?.includes(other) ?? false,
      message,
    }));
    if (pure.includes(layer)) {
      patterns.push({
        regex: '^node:(fs|http|https|net|child_process|process|os)',
        message: `src/${layer} does no I/O.`,
      });
    }
    const selector = `ImportExpression[source.value=/${pathTo(others.join('|'))}/]`;
    return {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', { selector, message }],
    };
  };
  return [1, 2, 3, 4, 5].map((depth) => ({
    files: [`src/${layer}/${'*/'.repeat(depth - 1)}*.ts`],
    rules: rules(depth),
  }));
}

export default defineConfig(
  globalIgnores(['dist', '.gtmctl']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/**/*.ts'], extends: [ts.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  Object.entries(layers).flatMap(boundary),
  {
    files: ['src/operations/**/*.ts'],
    rules: {
      'no-console': 'error',
      'no-restricted-properties': [
        'error',
        ...['stdout', 'stderr', 'stdin', 'exit'].map((property) => ({
          object: 'process',
          property,
          message: 'An operation prints nothing.',
        })),
      ],
    },
  },
);
