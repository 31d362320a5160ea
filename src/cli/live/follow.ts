/** The console on a trace or a latency test that is still being written. */
import { basename } from 'node:path';
import type { LatencyFormat, TraceFormat } from '../../formats/format.js';
import { InputError } from '../../formats/input/error.js';
import { textBlocks } from '../../formats/input/text-stream.js';
import type { LatencyFile, LatencyRun } from '../../formats/latency/run.js';
import { StreamSession } from '../../session/stream-session.js';
import { printable } from '../../text/printable.js';
import { type ConsoleOptions, openConsole } from '../../tui/open-console.js';
import type { Arguments } from '../command.js';
import type { Input } from '../files/opened-file.js';
import { traceOptionsOf } from '../files/trace-file.js';
import { latencyOptionsOf } from '../files/latency-files.js';
import type { RecordFile } from '../record-file.js';

/** What reads the stream, and what the console shows of it. */
interface Follower {
  readonly shown: Parameters<typeof openConsole>[0];
  /** Calls `onFigures` once there is something to show. */
  read(onFigures: () => void): Promise<void>;
  warnings(): readonly string[];
  /** Makes `read` settle. */
  stop(): void;
}

/** The console outlasts the stream, also one that fails. The failure is thrown once the user has left. */
async function follow(follower: Follower, options: ConsoleOptions): Promise<void> {
  const feed = { isOpen: true };
  let failure: InputError | undefined;
  let hasLeft = false;
  const bug = new AbortController();
  let onFigures = (): void => undefined;
  const hasFigures = new Promise<void>((resolve) => (onFigures = resolve));
  const reading = follower.read(onFigures).finally(() => (feed.isOpen = false));
  await Promise.race([hasFigures, reading]);
  const ended = reading.catch((error: unknown) => {
    if (!(error instanceof InputError)) bug.abort(error);
    else if (!hasLeft) failure = error;
  });
  const fileWarnings = (): string[] => [
    ...(failure ? [`✗ ${failure.message.split('\n')[0]}`] : []),
    ...follower.warnings(),
  ];
  try {
    await openConsole(follower.shown, { ...options, feed, fileWarnings, signal: bug.signal });
  } finally {
    hasLeft = true;
    follower.stop();
    await ended;
  }
  bug.signal.throwIfAborted();
  if (failure) throw failure;
}

/** A trace's writer, where that is ours to stop. */
interface TraceWriter {
  /** Why the trace ended early, if it did. */
  readonly failure: InputError | null;
  stop(): void;
}

export async function followTrace(
  { stream, format }: Input<TraceFormat>,
  args: Arguments,
  options: ConsoleOptions,
  { writer, recording }: { readonly writer?: TraceWriter; readonly recording?: RecordFile } = {},
): Promise<void> {
  const session = new StreamSession(recording ? [recording] : []);
  let warnings: string[] = [];
  const follower: Follower = {
    shown: session,
    async read(onFigures) {
      const onSettled = (settledNs: number): void => {
        session.reach(settledNs);
        if (session.hasBegun) onFigures();
      };
      const reading = format.read(stream, { ...traceOptionsOf(args), onSettled }, session.sink);
      const trace = await reading.finally(() => session.end());
      session.reach(trace.endNs);
      warnings = trace.caveats.map(({ text }) => printable(text));
      onFigures();
      if (writer?.failure) throw writer.failure;
    },
    warnings: () => warnings,
    stop: () => (writer ? writer.stop() : stream.close()),
  };
  try {
    await follow(follower, { ...options, recording });
  } finally {
    if (session.hasBegun) recording?.close(session.presentNs);
  }
}

export async function followLatency(
  { stream, format }: Input<LatencyFormat>,
  args: Arguments,
  options: ConsoleOptions,
): Promise<void> {
  const reader = await format.openReader(latencyOptionsOf(stream, args));
  const label = printable(basename(stream.file));
  let files: readonly LatencyFile[] = [];
  let isStale = false;
  const show = (run: LatencyRun | null): void => {
    if (run) files = [{ label, run }];
    isStale = false;
  };
  const follower: Follower = {
    shown: {
      // The figures are summed up once a frame at most, however many blocks have come.
      get files() {
        if (isStale) show(reader.soFar());
        return files;
      },
    },
    async read(onFigures) {
      for await (const block of textBlocks(stream)) {
        reader.take(block);
        isStale = true;
        if (files.length === 0) show(reader.soFar());
        if (files.length > 0) onFigures();
      }
      show(reader.finish());
    },
    warnings: () => [],
    stop: () => stream.close(),
  };
  await follow(follower, options);
}
