import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { COMPILED } from './test/helpers/build.js';

export default defineConfig({
  oxc: { jsx: { runtime: 'automatic', development: false } },
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    globalSetup: 'test/helpers/build.ts',
    forceRerunTriggers: ['**/src/**'],
    // Vitest reaches every imported name through a getter, which makes a simulation several times slower. So the
    // tests import src/ as compiled modules that Node loads itself, once for each worker. `vi.mock` cannot reach those.
    alias: [{ find: /^(\.\.\/)+src\//, replacement: fileURLToPath(new URL(`${COMPILED}/`, import.meta.url)) }],
    server: { deps: { external: [new RegExp(`/${COMPILED}/`)] } },
    isolate: false,
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    // The tests make much garbage, and a larger young generation spares most of the collections.
    execArgv: ['--max-semi-space-size=64'],
    // React as the bundle has it, which is also several times faster than its development build.
    env: { NODE_ENV: 'production' },
    // No test measures speed: the limit only stops a hang, even on a busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
