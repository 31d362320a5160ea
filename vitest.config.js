import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { COMPILED } from './test/helpers/build.js';

/** These replace a module with `vi.mock`, which works only on what Vitest loads itself. */
const MOCKING = [
  'test/cli/progress.test.ts',
  'test/formats/rtl/recorder.test.ts',
  'test/tui/analysis.test.ts',
  'test/tui/open-console.test.ts',
];

const shared = {
  // React as the bundle has it, which is also several times faster than its development build.
  env: { NODE_ENV: 'production' },
  // The tests make much garbage, and a larger young generation collects it in a third of the time.
  execArgv: ['--max-semi-space-size=64'],
  // No test measures speed: the limit only stops a hang, even on a busy machine.
  testTimeout: 120_000,
  hookTimeout: 120_000,
};
const oxc = { jsx: { runtime: 'automatic', development: false } };

export default defineConfig({
  test: {
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    globalSetup: 'test/helpers/build.ts',
    forceRerunTriggers: ['**/src/**'],
    projects: [
      { oxc, test: { ...shared, name: 'mocking', include: MOCKING } },
      {
        oxc,
        test: {
          ...shared,
          name: 'compiled',
          include: ['test/**/*.test.{ts,tsx}'],
          exclude: MOCKING,
          // Vitest reaches every imported name through a getter, which makes a simulation several times slower. So
          // these tests import src/ as compiled modules that Node loads itself, once for each worker.
          alias: [{ find: /^(\.\.\/)+src\//, replacement: fileURLToPath(new URL(`${COMPILED}/`, import.meta.url)) }],
          server: { deps: { external: [new RegExp(`/${COMPILED}/`)] } },
          isolate: false,
        },
      },
    ],
  },
});
