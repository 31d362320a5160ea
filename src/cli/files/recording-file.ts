import { writeFileSync } from 'node:fs';
import { InputError, refuse } from '../../formats/input/error.js';
import { parseInteger } from '../../formats/input/numbers.js';
import type { InputStream } from '../../formats/input/stream.js';
import { temporaryFile } from '../../formats/input/temporary-file.js';
import { placeInTrace } from '../../monitor/trace/clock.js';
import { runEvidence } from '../../report/run/evidence.js';
import { formatReport } from '../../report/run/format.js';
import { ReplaySession } from '../../session/replay-session.js';
import { formatTime } from '../../text/units.js';
import type { ExportSource } from '../../formats/export/exporter.js';
import { MAX_FRAMES } from '../../formats/rtl/format.js';
import type { ConsoleOptions } from '../../tui/open-console.js';
import type { FrameOptions } from '../../tui/render-frame.js';
import type { Arguments } from '../command.js';
import type { Results } from '../report-flags.js';
import type { OpenedFile } from './opened-file.js';

/** A recording is packed already, so gzip that unpacks to more than this holds something else. */
const MAX_COPIED_BYTES = 4 * 1024 ** 3;

class RecordingFile implements OpenedFile {
  /** A text report has told them. */
  private areCaveatsTold = false;

  constructor(
    private readonly session: ReplaySession,
    private readonly file: string,
    private readonly tasks: string,
  ) {}

  warnings(): readonly string[] {
    const { warnings, damageWarnings } = this.session.recording;
    return this.areCaveatsTold ? damageWarnings : warnings;
  }

  async report(options: { readonly jobs: boolean }): Promise<Results> {
    const results = this.clockBaseS === undefined ? this.runReport(options) : await this.traceReport(options);
    const text = (): string => {
      this.areCaveatsTold = true;
      return results.text();
    };
    return { ...results, text };
  }

  async frame(atNs: number | undefined, options: FrameOptions): Promise<string> {
    this.refuseTasks();
    if (atNs === undefined) this.session.travel.seek(Infinity);
    else this.goTo(atNs);
    return (await import('../../tui/render-frame.js')).renderFrame(this.session, options);
  }

  async show(atNs: number | undefined, options: ConsoleOptions): Promise<void> {
    this.refuseTasks();
    if (atNs !== undefined) this.goTo(atNs);
    const { openConsole } = await import('../../tui/open-console.js');
    await openConsole(this.session, { ...options, fileWarnings: () => this.warnings() });
  }

  async events(): Promise<ExportSource> {
    this.refuseTasks();
    return this.session;
  }

  close(): void {
    this.session.close();
  }

  /** Undefined unless it is a recording of a real machine. */
  private get clockBaseS(): number | undefined {
    return this.session.snapshot().trace?.clockBaseS;
  }

  private refuseTasks(): void {
    if (this.tasks === '') return;
    refuse('--task does not apply to a recording, except in the report of one that attach made', 'Leave it out.');
  }

  private runReport(options: { readonly jobs: boolean }): Results {
    this.refuseTasks();
    const report = this.session.report(options);
    return { json: report, text: () => formatReport(report), evidence: runEvidence(report) };
  }

  private async traceReport(options: { readonly jobs: boolean }): Promise<Results> {
    const { recordedTraceResults, refuseJobs } = await import('./trace-file.js');
    refuseJobs(options);
    return recordedTraceResults(this.session, this.file, this.tasks);
  }

  /** Checked after the seek, which may find damage that ends the recording sooner. */
  private goTo(atNs: number): void {
    const { travel } = this.session;
    const { clockBaseS } = this;
    const timeNs = clockBaseS === undefined ? atNs : placeInTrace(atNs, clockBaseS, travel);
    travel.seek(timeNs);
    if (timeNs >= travel.startNs && timeNs <= travel.endNs) return;
    refuse(
      `--at: ${formatTime(timeNs)} is outside what can be shown${this.warnings()
        .map((warning) => `; ${warning}`)
        .join('')}`,
      `Give a time from ${formatTime(travel.startNs)} to ${formatTime(travel.endNs)}.`,
    );
  }
}

async function copy(stream: InputStream, descriptor: number): Promise<void> {
  let copiedBytes = 0;
  for await (const piece of stream.bytes()) {
    copiedBytes += piece.length;
    if (copiedBytes > MAX_COPIED_BYTES) {
      const cause = `a recording from gzip or a pipe may be at most ${MAX_COPIED_BYTES / 1024 ** 3} GiB`;
      throw new InputError({ file: stream.file, cause, remedy: 'Save it as a plain file, and name that.' });
    }
    writeFileSync(descriptor, piece);
  }
}

/** Seeking needs a plain file, so anything else is copied to one. */
export async function openRecording(stream: InputStream, args: Arguments): Promise<OpenedFile> {
  const run = args.value('run', (text) => parseInteger(text, 1, MAX_FRAMES));
  const source = stream.isPlainFile
    ? stream.path
    : { file: stream.file, descriptor: await temporaryFile((descriptor) => copy(stream, descriptor)) };
  return new RecordingFile(ReplaySession.open(source, run), stream.file, args.values('task', String).join(','));
}
