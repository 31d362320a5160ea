import { MAX_TIME_NS } from '../../core/scenario.js';
import { quote, refuse } from '../../formats/input/error.js';
import type { InputStream } from '../../formats/input/stream.js';
import { parseChoice } from '../../formats/input/words.js';
import { alternatives } from '../../text/lists.js';
import type { FrameOptions } from '../../tui/render-frame.js';
import { MIN_SIZE, VIEW_NAMES } from '../../tui/view-names.js';
import type { Arguments, Command } from '../command.js';
import { drive } from '../drive.js';
import { FILE_FLAGS } from '../files/flags.js';
import { usingEither } from '../files/open.js';
import { print, reportPanic } from '../output.js';
import { SCENARIO_FLAGS, scenarioOf } from '../scenario-flags.js';
import { LOOK_FLAGS, lookOf } from '../screen-flags.js';

const DEFAULT_SIZE = { columns: 120, rows: 40 };
const MAX_SIDE = 1000;

function parseSize(text: string): typeof DEFAULT_SIZE {
  const [, columns, rows] = (/^\s*(\d+)\s*[x×]\s*(\d+)\s*$/i.exec(text) ?? []).map(Number);
  if (columns >= MIN_SIZE.columns && rows >= MIN_SIZE.rows && Math.max(columns, rows) <= MAX_SIDE) {
    return { columns, rows };
  }
  return refuse(
    `${quote(text)} is not a size that the console can draw`,
    `Give columns and rows, from ${MIN_SIZE.columns}x${MIN_SIZE.rows} to ${MAX_SIDE}x${MAX_SIDE}.`,
  );
}

function windowOf(args: Arguments): Pick<FrameOptions, 'fromNs' | 'toNs'> {
  const [fromNs, toNs] = [args.time('from'), args.time('to')];
  if (toNs !== undefined && toNs <= (fromNs ?? 0)) refuse('--to: that is not after the start', 'Give a later time.');
  return { fromNs, toNs };
}

async function printScenarioFrame(args: Arguments, options: FrameOptions, opened?: InputStream): Promise<void> {
  // Just past the window, so that what happens at its last instant is in it.
  const atNs = args.time('at') ?? (options.toNs && Math.min(options.toNs + 1, MAX_TIME_NS));
  const scenario = await scenarioOf(args, opened);
  const [{ LiveSession }, { renderFrame }] = await Promise.all([
    import('../../session/live-session.js'),
    import('../../tui/render-frame.js'),
  ]);
  const session = new LiveSession(scenario, [], { keepsPast: false });
  await drive(session, scenario, atNs ?? scenario.durationNs);
  print(await renderFrame(session, options));
  const { panic } = session.snapshot();
  if (panic !== null) reportPanic(panic);
}

export const frameCommand: Command = {
  name: 'frame',
  operand: 'SCENARIO|FILE...',
  summary: 'Print one frame of the console',
  flags: {
    at: { value: 'TIME', describe: 'the instant to show (default: the end)' },
    from: { value: 'TIME', describe: 'where the timeline starts' },
    to: { value: 'TIME', describe: 'where the timeline ends' },
    size: { value: 'COLUMNSxROWS', describe: `default ${DEFAULT_SIZE.columns}x${DEFAULT_SIZE.rows}` },
    view: { value: 'NAME', describe: alternatives(VIEW_NAMES) },
    ...LOOK_FLAGS,
    ...SCENARIO_FLAGS,
    ...FILE_FLAGS,
    unit: SCENARIO_FLAGS.unit,
  },
  examples: [
    ['rtltop frame demo --at 2s', 'The overview after two seconds'],
    ['rtltop frame demo --at 1s --view log', 'What had just happened'],
    ['rtltop frame edf --from 0 --to 35ms', 'A stretch of the schedule'],
    ['rtltop frame missed-deadline --view why', "A recording's worst case"],
  ],

  async run(args) {
    const hasWindow = args.isGiven('from') || args.isGiven('to');
    const options: FrameOptions = {
      ...windowOf(args),
      ...(args.value('size', parseSize) ?? DEFAULT_SIZE),
      view: args.value('view', (text) => parseChoice(text, VIEW_NAMES)) ?? (hasWindow ? 'timeline' : 'overview'),
      ...(await lookOf(args)),
    };
    await usingEither(
      args,
      (stream) => printScenarioFrame(args, options, stream),
      async (file) => print(await file.frame(args.time('at'), options)),
    );
  },
};
