/** `--check`, `--max-latency` and `--max-response`. Each source gives its evidence, and only this file decides. */
import { type Caveat, qualify } from '../core/caveat.js';
import { refuse } from '../formats/input/error.js';
import { alternatives } from '../text/lists.js';
import { formatTime } from '../text/units.js';

export interface Gates {
  readonly check?: boolean;
  readonly maxLatencyNs?: number;
  readonly maxResponseNs?: number;
}

/** The largest of a meter's readings, or of a task's responses. */
export interface Worst {
  /** As in "The worst latency (probe)". */
  readonly subject: string;
  readonly ns: number;
  /**
   * The truth may be larger, as for a wait that had not ended. Above the limit it fails like any figure. Where being
   * within the limit would prove nothing, the source adds a blocking caveat too.
   */
  readonly isLowerBound?: boolean;
}

export interface Findings<Item> {
  readonly found: readonly Item[];
  /** A sentence on what this gate needs and was not measured, with the remedy. The gate then cannot pass. */
  readonly unmeasured?: string;
}

/** A gate whose findings are left out does not apply to the source, and is refused. */
export interface Evidence {
  /** As in "--check needs deadlines, and a trace has none". */
  readonly source: string;
  readonly caveats: readonly Caveat[];
  /** Sentences that fail every gate, such as a panic. */
  readonly faults?: readonly string[];
  /** A sentence for each miss and each loss of data. */
  readonly check?: Findings<string>;
  readonly latency?: Findings<Worst>;
  readonly response?: Findings<Worst>;
  /** How this source's report writes a time. */
  readonly formatTime?: (ns: number) => string;
}

const GATES = {
  check: { flag: '--check', needs: 'deadlines' },
  latency: { flag: '--max-latency', needs: 'latencies' },
  response: { flag: '--max-response', needs: 'response times' },
} as const;
type Gate = keyof typeof GATES;

const MAX_EXCESSES_TOLD = 8;

function findingsFor<Name extends Gate>(evidence: Evidence, gate: Name): NonNullable<Evidence[Name]> {
  const { flag, needs } = GATES[gate];
  const others = (Object.keys(GATES) as Gate[]).filter((other) => evidence[other]).map((other) => GATES[other].flag);
  return (
    evidence[gate] ??
    refuse(`${flag} needs ${needs}, and ${evidence.source} has none`, `Gate on it with ${alternatives(others)}.`)
  );
}

function judgeLimit(evidence: Evidence, gate: 'latency' | 'response', limitNs: number): Findings<string> {
  const { found, unmeasured } = findingsFor(evidence, gate);
  const time = evidence.formatTime ?? formatTime;
  const over = found.filter(({ ns }) => ns > limitNs).sort((a, b) => b.ns - a.ns);
  const told = over.slice(0, MAX_EXCESSES_TOLD).map(({ subject, ns, isLowerBound }) => {
    const amount = `${isLowerBound ? 'at least ' : ''}${time(ns)}`;
    return `${subject} was ${amount}, which is ${time(ns - limitNs)} over the limit of ${time(limitNs)}.`;
  });
  if (over.length > told.length) told.push(`And ${over.length - told.length} more were over the limit.`);
  return { found: told, unmeasured: unmeasured ?? (found.length === 0 ? `No ${gate} was measured.` : undefined) };
}

/** The reasons why the gates fail, as sentences, or none if all pass. Throws an InputError if one does not apply. */
export function gateFailures(evidence: Evidence, { check, maxLatencyNs, maxResponseNs }: Gates): string[] {
  const judged = [
    ...(check ? [findingsFor(evidence, 'check')] : []),
    ...(maxLatencyNs === undefined ? [] : [judgeLimit(evidence, 'latency', maxLatencyNs)]),
    ...(maxResponseNs === undefined ? [] : [judgeLimit(evidence, 'response', maxResponseNs)]),
  ];
  const { faults = [], caveats } = evidence;
  const reasons = judged.flatMap(({ found, unmeasured }) => {
    const failures = [...faults, ...found];
    const doubts =
      unmeasured === undefined ? caveats : [{ id: 'unmeasured', text: unmeasured, blocksYes: true }, ...caveats];
    if (qualify(failures.length === 0, doubts) !== null) return failures;
    return doubts.filter(({ blocksYes }) => blocksYes).map(({ text }) => `Cannot tell. ${text}`);
  });
  return [...new Set(reasons)];
}
