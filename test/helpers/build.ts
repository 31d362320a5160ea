// Once for a whole run of the tests: builds the command away from dist/, and compiles src/ for the tests to import.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { bundle } from '../../scripts/bundle.js';

/** It lies beside src/, so that imports of packages and of JSON files lead to the same places. */
export const COMPILED = '.compiled';

function compile(root) {
  rmSync(join(root, COMPILED), { recursive: true, force: true });
  buildSync({
    absWorkingDir: root,
    entryPoints: ['src/**/*.ts', 'src/**/*.tsx'],
    outdir: COMPILED,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    sourcemap: true,
  });
}

export default async function setup(project) {
  const { root } = project.config;
  const folder = mkdtempSync(join(tmpdir(), 'rtltop-test-'));
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  // A failed build fails the tests that need it, and leaves the others to run.
  const build = async () => {
    compile(root);
    const outcome = await bundle(folder).then(
      ({ outputs }) => ({ outputs, failure: null }),
      (error) => ({ failure: error.message }),
    );
    project.provide('build', { folder, ...outcome });
  };
  await build();
  project.onTestsRerun(build);
  return () => rmSync(folder, { recursive: true, force: true });
}
