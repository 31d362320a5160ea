/** From a command's operands to what they hold. Each kind of source has its code loaded only when it is needed. */
import type { LatencyFormat, ResultsFormat } from '../../formats/format.js';
import { InputError, quote, refuse } from '../../formats/input/error.js';
import { STANDARD_INPUT } from '../../formats/input/inputs.js';
import { isMissing, suggestSource } from '../../formats/input/missing.js';
import { InputStream, LONG_HEAD_BYTES } from '../../formats/input/stream.js';
import { headText, looksLikeText } from '../../formats/input/text-stream.js';
import { FORMATS, recognise } from '../../formats/registry.js';
import { loadScenario } from '../../formats/scenario/load.js';
import { BUILT_IN_NAMES, findBuiltIn } from '../../scenario/built-in.js';
import { alternatives } from '../../text/lists.js';
import type { ConsoleOptions } from '../../tui/open-console.js';
import { Arguments, ExitStatus } from '../command.js';
import { isScreen } from '../environment.js';
import { hasTerminal } from '../keyboard.js';
import { tell } from '../output.js';
import { SCENARIO_FLAGS } from '../scenario-flags.js';
import { TAP_FLAGS } from '../taps.js';
import { adviceOnExtra } from '../usage.js';
import { FILE_FLAGS } from './flags.js';
import type { Input, OpenedFile } from './opened-file.js';
import { findShipped, SHIPPED_RECORDINGS } from './shipped.js';

type UseFile = (file: OpenedFile) => Promise<void>;
/** `stream` is the operand, unless that is a built-in name or left out. */
type UseScenario = (stream?: InputStream) => Promise<void>;

const SHIPPED_NAMES = SHIPPED_RECORDINGS.map(({ name }) => name);

/** A built-in scenario's name wins over a file's. */
const namesFile = (operand?: string): operand is string => operand !== undefined && !findBuiltIn(operand);

function pathOf(operand: string, builtIn: string, names: readonly string[]): string {
  const path = findShipped(operand) ?? operand;
  if (path === STANDARD_INPUT || !isMissing(path)) return path;
  if (findBuiltIn(operand)) {
    refuse(
      `${quote(operand)} is a scenario, and not a recording`,
      `Make one with "rtltop run ${operand} --record FILE".`,
    );
  }
  return refuse(
    `there is no file or built-in ${builtIn} called ${quote(operand)}`,
    suggestSource(operand, operand, names) ?? 'Check the path. "rtltop list" shows the built-in names.',
  );
}

async function usingStreams(
  paths: readonly string[],
  mayBeLive: boolean,
  use: (streams: InputStream[]) => Promise<void>,
): Promise<void> {
  if (paths.filter((path) => path === STANDARD_INPUT).length > 1) {
    refuse('standard input is named twice', 'Put one of the two in a file.');
  }
  const streams: InputStream[] = [];
  try {
    for (const path of paths) streams.push(await InputStream.open(path, { mayBeLive }));
    await use(streams);
  } finally {
    for (const stream of streams) stream.close();
  }
}

async function resultsFormatOf(stream: InputStream): Promise<ResultsFormat | undefined> {
  const format = await recognise(stream);
  return format?.kind === 'scenario' ? undefined : format;
}

/** The refusal suggests `rtltop run` only if the file does load as a scenario. */
async function refuseAsResults(stream: InputStream): Promise<never> {
  const { file, head } = stream;
  if (head.length === 0) throw new InputError({ file, cause: 'the file is empty', remedy: 'Copy or record it again.' });
  const names = FORMATS.flatMap(({ kind, name }) => (kind === 'scenario' || kind === 'refused' ? [] : name));
  const refusal = { file, cause: `this is not ${alternatives(names)}` };
  try {
    await loadScenario(stream);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const format = await recognise(stream);
    if (!format && head.length >= LONG_HEAD_BYTES) {
      const cause = `nothing that rtltop reads begins in the first ${LONG_HEAD_BYTES / 1024 ** 2} MiB, and it looks no further`;
      throw new InputError({ file, cause, remedy: 'Cut off what comes before it, as with tail.' });
    }
    if (!format) throw new InputError({ ...refusal, remedy: 'Check that it is the file you meant.' });
    const remedy = `It looks like ${format.name}, but cannot be read as that either:`;
    throw new InputError([{ ...refusal, remedy }, ...error.problems]);
  }
  throw new InputError({ ...refusal, remedy: 'It holds tasks to simulate: give it to "rtltop run".' });
}

const isLatency = (input: Input<ResultsFormat>): input is Input<LatencyFormat> => input.format.kind === 'latency';

async function open(streams: readonly InputStream[], args: Arguments): Promise<OpenedFile> {
  const inputs: Input<ResultsFormat>[] = [];
  for (const stream of streams) {
    inputs.push({ stream, format: (await resultsFormatOf(stream)) ?? (await refuseAsResults(stream)) });
  }
  const odd = inputs.length > 1 && inputs.find(({ format }) => format.kind !== 'latency');
  if (odd) {
    throw new InputError({
      file: odd.stream.file,
      cause: `this is ${odd.format.name}, and only the results of latency tests compare side by side`,
      remedy: 'Open it by itself.',
    });
  }
  const [{ stream, format }] = inputs;
  args.refuseStray(FILE_FLAGS, format.flags, format.name);
  switch (format.kind) {
    case 'recording':
      return (await import('./recording-file.js')).openRecording(stream, args);
    case 'trace':
      return (await import('./trace-file.js')).openTrace(format, stream, args);
    case 'latency':
      return (await import('./latency-files.js')).openLatencyFiles(inputs.filter(isLatency), args);
  }
}

/** A pipe is shown as it comes only on a screen, by itself, and if no one place in it is asked for. */
function mayFollow(args: Arguments, live?: ConsoleOptions): boolean {
  const isWhole = !args.isGiven('at') && !args.isGiven('run');
  return live !== undefined && isWhole && args.operands.length === 1 && isScreen(process.stdout);
}

/** False, with nothing read, for what has to be whole before it can be shown. */
async function follow(stream: InputStream, args: Arguments, options: ConsoleOptions): Promise<boolean> {
  const format = await resultsFormatOf(stream);
  if (!format || format.kind === 'recording' || !looksLikeText(headText(stream)) || !hasTerminal(args)) return false;
  args.refuseStray(FILE_FLAGS, format.flags, format.name);
  const { followLatency, followTrace } = await import('../live/follow.js');
  if (format.kind === 'trace') await followTrace({ stream, format }, args, options);
  else await followLatency({ stream, format }, args, options);
  return true;
}

/** The file's warnings come last, where they are seen, and by when reading has found them all. */
async function usingFile(
  streams: readonly InputStream[],
  args: Arguments,
  use: UseFile,
  live?: ConsoleOptions,
): Promise<void> {
  if (live && streams[0].isLive && (await follow(streams[0], args, live))) return;
  const file = await open(streams, args);
  try {
    await use(file);
    for (const warning of file.warnings()) tell(`Warning: ${warning}`);
  } finally {
    file.close();
  }
  if (!streams.some(({ wasInterrupted }) => wasInterrupted)) return;
  tell('Interrupted: this covers what had been written by then.');
  process.exitCode ??= ExitStatus.Interrupted;
}

/** For a command that takes FILE. With `live`, a pipe that is still being written opens in the console instead. */
export function usingOperands(args: Arguments, use: UseFile, live?: ConsoleOptions): Promise<void> {
  const paths = args.operands.map((operand) => pathOf(operand, 'recording', SHIPPED_NAMES));
  return usingStreams(paths, mayFollow(args, live), (streams) => usingFile(streams, args, use, live));
}

/** For a command that takes SCENARIO. A refusal suggests `rtltop report` only if that would work. */
export async function usingScenario(args: Arguments, use: UseScenario): Promise<void> {
  if (!namesFile(args.operand)) return use();
  const file = args.operand;
  await usingStreams([pathOf(file, 'scenario', BUILT_IN_NAMES)], false, async ([stream]) => {
    const format = await resultsFormatOf(stream);
    if (!format) return use(stream);
    const refusal = {
      file: findShipped(file) ? file : stream.file,
      cause: `this is ${format.name}, and not a scenario`,
    };
    // A pipe may have no end.
    if (stream.share === null) throw new InputError({ ...refusal, remedy: 'Give a scenario, or a table of tasks.' });
    try {
      const opened = await open([stream], new Arguments([], {}));
      await opened.report({ jobs: false }).finally(() => opened.close());
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError([{ ...refusal, remedy: 'It cannot be read as that either:' }, ...error.problems]);
    }
    // A trace may have a report and yet no timeline to show.
    const orReplay = format.kind === 'trace' ? '' : ', or open it with "rtltop replay"';
    throw new InputError({ ...refusal, remedy: `Print its report with "rtltop report"${orReplay}.` });
  });
}

/** For a command that takes SCENARIO or FILE. Each refuses the other's flags. `live` is as for `usingOperands`. */
export async function usingEither(
  args: Arguments,
  useScenario: UseScenario,
  useFile: UseFile,
  live?: ConsoleOptions,
): Promise<void> {
  const asScenario: UseScenario = (stream) => {
    args.refuseStray(FILE_FLAGS, Object.keys(SCENARIO_FLAGS), 'a scenario');
    const extra = args.operands.at(1);
    if (extra !== undefined)
      refuse(`${quote(extra)} was not expected`, `Give one scenario.${adviceOnExtra(extra, SCENARIO_FLAGS)}`);
    return useScenario(stream);
  };
  if (!namesFile(args.operand)) return asScenario();
  const paths = args.operands.map((operand) => pathOf(operand, 'scenario', [...BUILT_IN_NAMES, ...SHIPPED_NAMES]));
  await usingStreams(paths, mayFollow(args, live), async (streams) => {
    const format = await resultsFormatOf(streams[0]);
    if (!format) return asScenario(streams[0]);
    args.refuseStray(SCENARIO_FLAGS, Object.keys(FILE_FLAGS), format.name);
    args.refuseStray(TAP_FLAGS, ['force'], format.name);
    await usingFile(streams, args, useFile, live);
  });
}
