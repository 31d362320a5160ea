import type { Caveat } from '../../core/caveat.js';
import type { EventSink } from '../../core/events.js';
import { InputError, quote, refuse } from '../../formats/input/error.js';
import type { InputStream } from '../../formats/input/stream.js';
import { Monitor } from '../../monitor/monitor.js';
import { taskFilter } from '../../monitor/trace/threads.js';
import { placeInTrace, traceClock } from '../../monitor/trace/clock.js';
import { formatTraceReport } from '../../report/trace/format.js';
import { traceEvidence } from '../../report/trace/evidence.js';
import { buildTraceReport, type TraceReport } from '../../report/trace/report.js';
import type { ReplaySession } from '../../session/replay-session.js';
import { printable } from '../../text/printable.js';
import { formatTime } from '../../text/units.js';
import type { ExportSource } from '../../formats/export/exporter.js';
import type { TraceFormat } from '../../formats/format.js';
import type { ReadOptions, Trace } from '../../formats/ftrace/read.js';
import type { ConsoleOptions } from '../../tui/open-console.js';
import type { FrameOptions } from '../../tui/render-frame.js';
import type { Arguments } from '../command.js';
import { Progress } from '../progress.js';
import type { Results } from '../report-flags.js';
import type { OpenedFile } from './opened-file.js';

export function traceOptionsOf(args: Arguments): ReadOptions {
  const tasks = args.values('task', String).join(',');
  return { tasks, fromWaking: args.isOn('waking'), instance: args.value('instance', String) };
}

export function refuseJobs({ jobs }: { readonly jobs: boolean }): void {
  if (jobs) refuse('--jobs does not apply to a trace', 'Use "rtltop export FILE --format jobs".');
}

export function checkTaskWasFound(hasChosenTask: boolean, tasks: string, file: string): void {
  if (tasks === '' || hasChosenTask) return;
  const remedy = 'Give pids, or parts of names. A report without --task lists them.';
  throw new InputError({ file, cause: `--task: no task matches ${quote(tasks)}`, remedy });
}

function resultsOf(own: TraceReport, moreCaveats: readonly Caveat[]): Results {
  const report = { ...own, caveats: [...moreCaveats, ...own.caveats] };
  return { json: report, text: () => formatTraceReport(report), evidence: traceEvidence(report) };
}

/** Of a recording of a real machine. `tasks` is as `--task` gives them. */
export function recordedTraceResults(session: ReplaySession, file: string, tasks: string): Results {
  const filter = tasks === '' ? undefined : taskFilter(tasks);
  const report = buildTraceReport(session.readWhole(), session.endNs, true, filter);
  checkTaskWasFound(report.tasks.length > 0, tasks, file);
  return resultsOf(report, session.recording.caveats);
}

/** Of a monitor that has taken in the whole of a trace. */
export function traceResults(
  monitor: Monitor,
  { endNs, contents }: Trace,
  moreCaveats: readonly Caveat[] = [],
): Results {
  return resultsOf(buildTraceReport(monitor, endNs, !contents.hasCountingClock), moreCaveats);
}

/** The trace is read once: straight into the monitor for a report, and otherwise into a recording, which can seek. */
class TraceFile implements OpenedFile {
  /** A report prints the caveats itself, so this is only set for the console and for exports. */
  private trace: Trace | null = null;
  private session: ReplaySession | null = null;

  constructor(
    private readonly format: TraceFormat,
    private readonly stream: InputStream,
    private readonly options: ReadOptions,
  ) {}

  warnings(): readonly string[] {
    return this.trace?.caveats.map(({ text }) => printable(`${this.stream.file}: ${text}`)) ?? [];
  }

  async report(options: { readonly jobs: boolean }): Promise<Results> {
    refuseJobs(options);
    const monitor = Monitor.withoutClips();
    return traceResults(monitor, await this.read((batch) => monitor.fold(batch)));
  }

  async frame(atNs: number | undefined, options: FrameOptions): Promise<string> {
    const [session, { renderFrame }] = await Promise.all([this.replayAt(atNs), import('../../tui/render-frame.js')]);
    return renderFrame(session, options);
  }

  async show(atNs: number | undefined, options: ConsoleOptions): Promise<void> {
    const [session, { openConsole }] = await Promise.all([this.replayAt(atNs), import('../../tui/open-console.js')]);
    await openConsole(session, options);
  }

  events(): Promise<ExportSource> {
    return this.record();
  }

  close(): void {
    this.session?.close();
  }

  private async record(): Promise<ReplaySession> {
    const { temporaryRecording } = await import('../temporary-recording.js');
    this.session = await temporaryRecording(this.stream.file, null, async (sink) => {
      this.trace = await this.read(sink);
      this.checkHasTimeline(this.trace);
      return this.trace.endNs;
    });
    return this.session;
  }

  private async read(sink: EventSink): Promise<Trace> {
    const { format, stream, options } = this;
    const progress = new Progress();
    const onProgress = (amount: string, share: number | null): void => progress.show(share, amount);
    const trace = await format.read(stream, { ...options, onProgress }, sink).finally(() => progress.clear());
    checkTaskWasFound(trace.hasChosenTask, options.tasks, stream.file);
    return trace;
  }

  private checkHasTimeline({ contents, caveats }: Trace): void {
    if (contents.switches > 0 && !contents.hasCountingClock) return;
    throw new InputError({ file: this.stream.file, cause: 'this trace has no timeline', remedy: caveats[0].text });
  }

  /** At the end, which sums the whole trace up, unless given a time. */
  private async replayAt(atNs: number | undefined): Promise<ReplaySession> {
    const session = await this.record();
    const { travel } = session;
    const baseS = session.snapshot().trace?.clockBaseS ?? 0;
    const timeNs = atNs === undefined ? travel.endNs : placeInTrace(atNs, baseS, travel);
    if (timeNs < travel.startNs || timeNs > travel.endNs) {
      const [from, to] = [travel.startNs, travel.endNs].map((ns) => `${traceClock(ns, baseS)}s`);
      const length = formatTime(travel.endNs - travel.startNs);
      refuse(
        '--at: that is outside the trace',
        `Give a time from ${from} to ${to}, or up to ${length} from its start.`,
      );
    }
    travel.seek(timeNs);
    return session;
  }
}

export function openTrace(format: TraceFormat, stream: InputStream, args: Arguments): OpenedFile {
  return new TraceFile(format, stream, traceOptionsOf(args));
}
