/** `rtltop attach`, from the connection to the console or the report. */
import { FTRACE } from '../../formats/ftrace/descriptor.js';
import { InputStream } from '../../formats/input/stream.js';
import { Monitor } from '../../monitor/monitor.js';
import { formatTime } from '../../text/units.js';
import type { ConsoleOptions } from '../../tui/open-console.js';
import { type Arguments, ExitStatus } from '../command.js';
import { checkTaskWasFound, traceOptionsOf, traceResults } from '../files/trace-file.js';
import { tell } from '../output.js';
import { OutputFile } from '../output-file.js';
import { Progress } from '../progress.js';
import { RecordFile } from '../record-file.js';
import { printResults, type ReportOptions } from '../report-flags.js';
import { type Target, TracedKernel } from './traced-kernel.js';

interface Attachment extends Target {
  readonly durationNs: number;
  readonly recordPath?: string;
}

interface Connection {
  readonly kernel: TracedKernel;
  readonly stream: InputStream;
  readonly recording?: RecordFile;
}

/** The recording is opened only once events are coming, so that a refusal costs no file. */
async function connected(
  attachment: Attachment,
  args: Arguments,
  use: (connection: Connection) => Promise<void>,
): Promise<void> {
  const { durationNs, recordPath } = attachment;
  const force = args.isOn('force');
  if (recordPath !== undefined) OutputFile.check(recordPath, { force });
  const kernel = new TracedKernel(attachment);
  try {
    const stream = await InputStream.live(kernel.name, kernel.lines(durationNs));
    const recording =
      recordPath === undefined ? undefined : new RecordFile(new OutputFile(recordPath, { force }), null);
    await use({ kernel, stream, recording });
  } finally {
    await kernel.close();
  }
}

export async function watchKernel(attachment: Attachment, args: Arguments, options: ConsoleOptions): Promise<void> {
  const { followTrace } = await import('./follow.js');
  await connected(attachment, args, ({ kernel, stream, recording }) =>
    followTrace({ stream, format: FTRACE }, args, options, { writer: kernel, recording }),
  );
}

/** Ctrl-C or a lost connection ends the trace early. The report then covers the time so far, and passes no gate. */
export function reportOnKernel(attachment: Attachment, args: Arguments, options: ReportOptions): Promise<void> {
  const { durationNs } = attachment;
  return connected(attachment, args, async ({ kernel, stream, recording }) => {
    let wasInterrupted = false;
    const interrupt = (): void => {
      wasInterrupted = true;
      kernel.stop();
    };
    const [monitor, progress, readOptions] = [new Monitor(), new Progress(), traceOptionsOf(args)];
    const onProgress = (): void =>
      progress.show(kernel.tracedNs / durationNs, `${formatTime(kernel.tracedNs)} of ${formatTime(durationNs)}`);
    process.on('SIGINT', interrupt);
    const trace = await FTRACE.read(stream, { ...readOptions, onProgress }, (batch) => {
      monitor.fold(batch);
      recording?.sink(batch);
    }).finally(() => {
      process.off('SIGINT', interrupt);
      progress.clear();
    });
    recording?.close(trace.endNs);
    const reason = wasInterrupted ? 'Ctrl-C' : kernel.failure?.problems[0].cause;
    if (!reason) checkTaskWasFound(trace.hasChosenTask, readOptions.tasks, stream.file);
    const text = `The trace ended after ${formatTime(kernel.tracedNs)} of ${formatTime(durationNs)} (${reason}).`;
    printResults(traceResults(monitor, trace, reason ? [{ id: 'ended-early', text, blocksYes: true }] : []), options);
    if (kernel.failure) throw kernel.failure;
    if (!wasInterrupted) return;
    tell('Interrupted: this covers what had been traced by then.');
    process.exitCode = ExitStatus.Interrupted;
  });
}
