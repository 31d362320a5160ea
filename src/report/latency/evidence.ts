/** What latency files give the gates. Every thread and context of every file is judged. */
import type { Caveat } from '../../core/caveat.js';
import type { LatencyFile, LatencyRun } from '../../formats/latency/run.js';
import { knowsWorst, worstOf } from '../../formats/latency/statistics.js';
import { micros } from '../../formats/latency/wording.js';
import type { Evidence, Worst } from '../gates.js';
import { prefixOf } from './labels.js';

const OF_ANOTHER_RUN = "Only the file's last run was judged (choose with --run N), but the worst latency of another";

/** Where there are several files, each caveat names its own. */
export function caveatsOf(files: readonly LatencyFile[], of = (run: LatencyRun) => run.caveats): Caveat[] {
  return files.flatMap((file) =>
    of(file.run).map((caveat) => ({ ...caveat, text: prefixOf(file, files) + caveat.text })),
  );
}

function* worstsOf(run: LatencyRun): Iterable<Worst> {
  const [worst, otherNs] = [worstOf(run), run.otherRunsWorstNs ?? Infinity];
  if (worst)
    yield { subject: `The worst latency (${worst.thread.name})`, ns: worst.ns, isLowerBound: !knowsWorst(run) };
  if (otherNs < Infinity && otherNs > (worst?.ns ?? -Infinity)) yield { subject: OF_ANOTHER_RUN, ns: otherNs };
}

/** Where the worst of the other runs is known, it is held against the limit, and so leaves no doubt. */
function doubtsOf({ caveats, otherRunsWorstNs }: LatencyRun): readonly Caveat[] {
  const blocksYes = otherRunsWorstNs === Infinity;
  return caveats.map((caveat) => (caveat.id === 'several-runs' ? { ...caveat, blocksYes } : caveat));
}

export function latencyEvidence(files: readonly LatencyFile[]): Evidence {
  const found = files.flatMap((file) =>
    Array.from(worstsOf(file.run), (worst) => ({ ...worst, subject: prefixOf(file, files) + worst.subject })),
  );
  const formatTime = (ns: number): string => `${micros(ns)} µs`;
  return { source: 'a latency file', caveats: caveatsOf(files, doubtsOf), latency: { found }, formatTime };
}
