/** What the reader of each form of output takes and gives. Figures are in the file's own unit, which is decided later. */
import type { Caveat } from '../../core/caveat.js';
import type { Command } from './command.js';
import type { Line } from './lines.js';
import { contextName, type LatencyUnit, type StopAnalysis, type TimerContext, type Tool } from './run.js';

export const MAX_THREADS = 8192;
/** Those that are not empty, over all threads. */
export const MAX_BUCKETS = 2_000_000;

/** `count` samples lay in [from, to). */
export interface Bin {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

export interface RawThread {
  readonly name: string;
  readonly context?: TimerContext;
  readonly threadId?: number;
  readonly cpu?: number;
  readonly priority?: number;
  readonly intervalUs?: number;
  readonly samples?: number;
  readonly min?: number;
  readonly avg?: number;
  readonly max?: number;
  /** The newest sample. */
  readonly current?: number;
  readonly bins?: readonly Bin[];
  readonly overflows?: number;
}

export interface RawRun {
  readonly tool: Tool;
  readonly threads: readonly RawThread[];
  readonly lacksThreads?: boolean;
  /** Where the histogram ends. */
  readonly limit?: number;
  /** Whether the histogram's rows are known to be all there, from the first to where the text stops. */
  readonly hasLowRows?: boolean;
  readonly statedUnit?: LatencyUnit;
  /** The unit that the widths of cyclictest's columns point to. */
  readonly columnUnit?: LatencyUnit;
  /** Where the figures are finer than their unit. */
  readonly resolutionNs?: number;
  readonly command?: Command;
  readonly analyses?: readonly StopAnalysis[];
  /** About this one screen or table. A later one of the same run replaces them. */
  readonly caveats: readonly Caveat[];
  /** What the tool said of the run as a whole. */
  readonly remarks?: readonly Caveat[];
}

/** Output that is recognised and cannot be used. */
export interface Fault {
  readonly cause: string;
  readonly remedy: string;
  /** It is sound, and measures something else. So it cannot hide a worse latency. */
  readonly isOtherTool?: boolean;
}

/** Reads one table, screen or document. */
export interface Block {
  /** False for a line that is no part of it. It is still offered later lines, until another block opens. */
  take(line: Line): boolean;
  /** As if the text ended here. It changes nothing, so reading can go on. Null if this is no output of a tool. */
  result(): RawRun | Fault | null;
}

export interface Form {
  /** Whether one run prints it again and again. */
  readonly isRedrawn?: boolean;
  opens(text: string): boolean;
  create(command: Command | undefined): Block;
}

export const threadName = (index: number): string => `thread ${index}`;

export function timerlatThread(cpu: number, context: TimerContext): RawThread {
  return { name: `CPU ${cpu} ${contextName(context)}`, cpu, context };
}

export const samplesIn = (bins: readonly { readonly count: number }[]): number =>
  bins.reduce((sum, { count }) => sum + count, 0);

/** Whether every sample is in a bin or among the overflows. */
export function hasWholeHistogram({ samples, bins = [], overflows = 0 }: RawThread): boolean {
  return samples === samplesIn(bins) + overflows;
}

export const CUT_SHORT: Fault = {
  cause: 'the output is cut short or damaged before its first whole figures',
  remedy: 'Copy all of it again, with its lines unbroken.',
};

export const TOO_LARGE: Fault = {
  cause: `the run is past the limits of ${MAX_THREADS} threads and ${MAX_BUCKETS / 1e6} million filled buckets`,
  remedy: 'Check that it is the file you meant, or record with a smaller histogram.',
};
