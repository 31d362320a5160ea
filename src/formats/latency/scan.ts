/** Finds the runs among prompts and prose, and keeps one of them. */
import type { Caveat } from '../../core/caveat.js';
import { MISSED_EVENTS, NO_HIGH_RESOLUTION_TIMERS, STOPPED_AT_THRESHOLD } from './caveats.js';
import { type Command, findCommand, MAX_COMMAND_LENGTH } from './command.js';
import type { Block, Fault, Form, RawRun } from './form.js';
import { cyclictestHistogram } from './forms/cyclictest-histogram.js';
import { cyclictestSummary } from './forms/cyclictest-summary.js';
import { cyclictestVerbose } from './forms/cyclictest-verbose.js';
import { dualKernel } from './forms/dual-kernel.js';
import { json } from './forms/json.js';
import { timerlatAnalysis } from './forms/timerlat-analysis.js';
import { bareTimerlatHistogram, timerlatHistogram } from './forms/timerlat-histogram.js';
import { timerlatTop } from './forms/timerlat-top.js';
import type { Line } from './lines.js';
import { type OtherTool, otherToolOf, refusalOf } from './other-tools.js';
import { isSameRun, merged, type Output } from './same-run.js';

export type PlacedFault = Fault & { readonly line: number };

export interface Findings {
  readonly runs: number;
  /** The run that was asked for, or else the last. */
  readonly kept?: { readonly run: RawRun; readonly line: number };
  /** The greatest of the worst latencies of the runs before the last. */
  readonly earlierWorstNs: number;
  /** Output that could not be used. Damage is kept before the output of another tool. */
  readonly fault?: PlacedFault;
}

const FORMS = [
  cyclictestSummary,
  cyclictestVerbose,
  cyclictestHistogram,
  json,
  timerlatTop,
  timerlatHistogram,
  timerlatAnalysis,
  dualKernel,
];
/** What the tools print between their figures. */
const STATUS_LINE = /policy: |^(?:WARN|INFO|\/dev\/cpu_dma_latency|Timer Latency$|Thread Ids:|(?:Max|Online) CPUs)/i;
const CYCLICTEST_BEGINS = /^\/dev\/cpu_dma_latency/;
/** Printed before a run's figures. */
const NO_TIMERS = /High resolution timers not available/i;
/** Printed after a run's figures. */
const CLOSING_REMARKS: readonly (readonly [sign: RegExp, caveat: Caveat])[] = [
  [/^Break (?:thread|value):|hit stop tracing|threshold is exceeded/i, STOPPED_AT_THRESHOLD],
  [/events missed, results/i, MISSED_EVENTS],
];

interface OpenBlock {
  readonly form: Form;
  readonly block: Block;
  readonly line: number;
  readonly followsText: boolean;
}

/** All that is kept of the blocks that are closed. */
interface History extends Findings {
  readonly last?: Output & { readonly line: number };
  /** Damage since the last output. A later screen of the same run makes up for it. */
  readonly recentFault?: PlacedFault;
  /** The command that no run has used yet. */
  readonly command?: Command;
  /** Those that belong to the open block, or else to the next. */
  readonly remarks: readonly Caveat[];
}

function graver(first: PlacedFault | undefined, second: PlacedFault | undefined): PlacedFault | undefined {
  return !first || (first.isOtherTool && second && !second.isOtherTool) ? second : first;
}

const withRemarks = (run: RawRun, remarks: readonly Caveat[]): RawRun => ({
  ...run,
  remarks: [...new Set([...(run.remarks ?? []), ...remarks])],
});

export class Scanner {
  private history: History = { runs: 0, earlierWorstNs: -Infinity, remarks: [] };
  private open: OpenBlock | undefined;
  private continuedCommand = '';
  private followsText = false;
  private lacksTimers = false;
  /** The tool whose output this is, if rtltop does not read it. */
  private otherTool: OtherTool | undefined;

  /** `wanted` counts from 1. */
  constructor(
    private readonly wanted: number | undefined,
    private readonly worstNsOf: (run: RawRun) => number,
  ) {}

  take(line: Line): void {
    if (this.open?.block.take(line)) this.followsText = false;
    else if (!this.takeCommand(line.text) && !this.openBlock(line)) this.takeText(line);
  }

  /** As if the text ended here. */
  findings(): Findings {
    const { runs, kept, last, remarks, earlierWorstNs, fault, recentFault } = this.withOpenBlock();
    const remarked = kept && kept === last ? { ...kept, run: withRemarks(kept.run, remarks) } : kept;
    return { runs, kept: remarked, earlierWorstNs, fault: graver(fault, recentFault) };
  }

  private takeCommand(text: string): boolean {
    const whole = this.continuedCommand + text;
    const command = json.opens(text) ? undefined : findCommand(whole);
    this.continuedCommand = command && text.endsWith('\\') && whole.length < MAX_COMMAND_LENGTH ? `${whole} ` : '';
    if (!command) return false;
    this.close();
    this.history = { ...this.history, command };
    this.otherTool = undefined;
    return true;
  }

  private openBlock(line: Line): boolean {
    const { text, number } = line;
    const isBare = !this.open && bareTimerlatHistogram.opens(text);
    const form = FORMS.find(({ opens }) => opens(text)) ?? (isBare ? bareTimerlatHistogram : undefined);
    if (!form || (form !== json && this.otherTool?.lookalike?.test(text))) return false;
    this.close();
    this.open = { form, block: form.create(this.history.command), line: number, followsText: this.followsText };
    this.open.block.take(line);
    if (this.lacksTimers) this.remark(NO_HIGH_RESOLUTION_TIMERS);
    this.followsText = this.lacksTimers = false;
    this.otherTool = undefined;
    return true;
  }

  private takeText({ text, number }: Line): void {
    const otherTool = otherToolOf(text);
    if (otherTool) {
      this.close();
      this.otherTool = otherTool;
      this.history = { ...this.history, fault: this.history.fault ?? { ...refusalOf(otherTool), line: number } };
    }
    if (CYCLICTEST_BEGINS.test(text)) this.otherTool = undefined;
    this.lacksTimers ||= NO_TIMERS.test(text);
    const remark = this.otherTool ? undefined : CLOSING_REMARKS.find(([sign]) => sign.test(text));
    if (remark) this.remark(remark[1]);
    else this.followsText ||= !STATUS_LINE.test(text);
  }

  private remark(caveat: Caveat): void {
    const { remarks } = this.history;
    if (!remarks.includes(caveat)) this.history = { ...this.history, remarks: [...remarks, caveat] };
  }

  private close(): void {
    this.history = this.withOpenBlock();
    this.open = undefined;
  }

  private withOpenBlock(): History {
    const { open, history } = this;
    const result = open?.block.result();
    if (!open || !result) return history;
    const { form, line, followsText } = open;
    const { last, command, remarks, recentFault } = history;
    if ('cause' in result) {
      const key = result.isOtherTool ? 'fault' : 'recentFault';
      return { ...history, [key]: history[key] ?? { ...result, line } };
    }
    const run = command?.tool === result.tool ? { ...result, command: result.command ?? command } : result;
    const output = { form, followsText, line, run: withRemarks(run, remarks) };
    const goesOn = last !== undefined && !command && isSameRun(last, output);
    const current = goesOn ? { ...output, line: last.line, run: merged(last.run, output.run) } : output;
    const runs = history.runs + (goesOn ? 0 : 1);
    return {
      runs,
      last: current,
      kept: runs === (this.wanted ?? runs) ? current : history.kept,
      earlierWorstNs: Math.max(history.earlierWorstNs, last && !goesOn ? this.worstNsOf(last.run) : -Infinity),
      fault: goesOn ? history.fault : graver(history.fault, recentFault),
      remarks: [],
    };
  }
}
