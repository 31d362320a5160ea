// How the command and the library are bundled.
// package.json overrides yargs's string-width, whose later versions take as long to load as Node takes to start.
// One bundle starts twice as fast as loose modules, and splitting keeps Ink out of commands that have no screen.
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { licencesOf } from './licences.js';

// Ink imports its optional debugger, which is not installed.
const withoutDevtools = {
  name: 'without-devtools',
  setup(bundler) {
    bundler.onResolve({ filter: /^react-devtools-core$/ }, ({ path }) => ({ path, namespace: 'absent' }));
    bundler.onLoad({ filter: /./, namespace: 'absent' }, () => ({ contents: 'export default {}' }));
  },
};

/** What "rtltop run demo" loads. */
const CORE = ['src/cli/program.ts', 'src/cli/batch.ts'];

/**
 * esbuild makes a chunk for each combination of lazy imports that share code. That cuts the core into sixty files, and
 * Node takes longer to find and open a file than to read it. If every lazy import needs all of the core, it is one.
 */
const coreInOneChunk = {
  name: 'core-in-one-chunk',
  setup(bundler) {
    const core = CORE.map((path) => `import ${JSON.stringify(resolve(path))};`).join('\n');
    bundler.onResolve({ filter: /^\./ }, async ({ path, kind, importer, resolveDir }) => {
      if (kind !== 'dynamic-import' || importer.includes('node_modules')) return undefined;
      const found = await bundler.resolve(path, { kind: 'import-statement', resolveDir });
      return found.errors.length > 0 ? found : { path: found.path, namespace: 'lazy' };
    });
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `${core}\nexport * from ${JSON.stringify(path)};`,
      resolveDir: '.',
    }));
  },
};

/** Returns esbuild's account of what went into each file. */
export async function bundle(outdir) {
  rmSync(`${outdir}/chunks`, { recursive: true, force: true });
  cpSync('recordings', `${outdir}/recordings`, { recursive: true });
  const { metafile } = await build({
    entryPoints: { cli: 'src/cli/main.ts', index: 'src/index.ts' },
    outdir,
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    // Names stay, for stack traces and because a handler is shown under its function's name.
    minifyWhitespace: true,
    lineLimit: 200,
    define: { 'process.env.NODE_ENV': '"production"' },
    // Bundled CommonJS packages still call require() for Node's own modules.
    banner: {
      js: "import { createRequire as requireFor } from 'node:module'; const require = requireFor(import.meta.url);",
    },
    plugins: [withoutDevtools, coreInOneChunk],
    metafile: true,
    logLevel: 'warning',
  });
  writeFileSync(`${outdir}/THIRD-PARTY-LICENSES.txt`, licencesOf(Object.keys(metafile.inputs)));
  return metafile;
}
