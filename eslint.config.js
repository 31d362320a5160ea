import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

// The layers of src/. Each may import itself, the folders inside it, and the layers listed for it.
const MAY_IMPORT = {
  text: [],
  core: ['text'],
  profiles: ['core'],
  apps: ['core'],
  analysis: ['core', 'profiles', 'text'],
  monitor: ['core', 'text'],
  'formats/input': ['text'],
  'formats/audio': ['core', 'formats/input', 'text'],
  scenario: ['core', 'apps', 'profiles', 'formats/input', 'formats/audio', 'text'],
  formats: ['core', 'profiles', 'scenario', 'monitor', 'text'],
  report: ['core', 'analysis', 'monitor', 'formats', 'text'],
  session: ['core', 'analysis', 'profiles', 'monitor', 'report', 'formats', 'text'],
  thesis: ['core', 'apps', 'profiles', 'scenario', 'monitor', 'report', 'text'],
  tui: ['core', 'analysis', 'monitor', 'session', 'report', 'formats', 'text'],
};
// Inside tui/, each layer may import only those before it.
const TUI_LAYERS = ['draw', 'terminal', 'state', 'components', 'panels', 'views', 'sources'];
const TUI_ROOTS = ['app.tsx', 'screen.tsx', 'open-console.ts', 'render-frame.ts'];
const WITHOUT_IO = ['core', 'apps', 'formats/audio', 'thesis', 'analysis', 'profiles', 'monitor', 'report', 'text'];

const message = 'Imports go one way: see docs/architecture.md.';
const zones = [
  ...Object.entries(MAY_IMPORT).map(([layer, allowed]) => ({
    target: `src/${layer}`,
    from: 'src',
    except: [layer, ...allowed],
    message,
  })),
  ...TUI_LAYERS.map((layer, index) => ({
    target: `src/tui/${layer}`,
    from: [...TUI_LAYERS.slice(index + 1), ...TUI_ROOTS].map((above) => `src/tui/${above}`),
    message,
  })),
];

function packageRules(folder) {
  const patterns = [{ regex: '^(ink|react)(/|$)', message: 'Only src/tui draws.' }];
  if (WITHOUT_IO.includes(folder)) patterns.push({ regex: '^node:', message: `src/${folder} does no I/O.` });
  if (folder === 'apps') {
    const message = "An application uses only the public API's types, as a user's module does.";
    patterns.push({ regex: '/core/(?!rt/api\\.js$)', message }, { regex: '/core/', allowTypeImports: true, message });
  }
  return {
    files: [`src/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['dist/', '.compiled/'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ['**/*.js'],
    languageOptions: {
      globals: {
        process: 'readonly',
        console: 'readonly',
        URL: 'readonly',
        setTimeout: 'readonly',
        clearTimeout: 'readonly',
      },
    },
  },
  {
    files: ['src/**'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.tsx', '.js'] } })],
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'import-x/no-restricted-paths': ['error', { zones }],
    },
  },
  ['cli', 'scenario', 'formats', 'session', ...WITHOUT_IO].map(packageRules),
  {
    files: ['src/core/**', 'src/monitor/**'],
    rules: {
      'no-restricted-globals': ['error', 'Date', 'performance', 'process', 'setTimeout', 'setInterval'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random', message: 'Use a seeded stream.' }],
    },
  },
);
