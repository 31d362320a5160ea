/** How the report and the console say which latency file they mean. */
import type { LatencyFile } from '../../formats/latency/run.js';
import { factsOf } from '../../formats/latency/wording.js';

/** Where there are several files, a sentence about one names it. */
export const prefixOf = ({ label }: LatencyFile, files: readonly LatencyFile[]): string =>
  files.length > 1 ? `${label}: ` : '';

/** What was measured, and how the unit was told. */
export const setupOf = ({ label, run }: LatencyFile): string =>
  `${label}: ${factsOf(run).join(', ')}. ${run.unitNote ?? ''}`.trimEnd();
