// `node scripts/build.js [FOLDER]` bundles the command and the library, into dist/ by default.
import { bundle } from './bundle.js';

await bundle(process.argv[2] ?? 'dist');
