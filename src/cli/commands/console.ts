import { STANDARD_INPUT } from '../../formats/input/inputs.js';
import type { InputStream } from '../../formats/input/stream.js';
import type { ConsoleOptions } from '../../tui/open-console.js';
import type { Arguments, Command } from '../command.js';
import { isScreen } from '../environment.js';
import { FILE_FLAGS } from '../files/flags.js';
import { usingEither } from '../files/open.js';
import { canOpenConsole } from '../keyboard.js';
import { SCENARIO_FLAGS, scenarioFor, scenarioOf } from '../scenario-flags.js';
import { CONSOLE_FLAGS, consoleOptionsOf } from '../screen-flags.js';
import { openTaps, TAP_FLAGS } from '../taps.js';
import { AT_FLAG, showFile } from './replay.js';

/** A pipe cannot be read again, so nothing is reloaded if one was among the inputs. */
function reloadOf(args: Arguments, stream?: InputStream): ConsoleOptions['reload'] {
  const isPiped = args.pipedFlags.length > 0;
  if (isPiped || (stream && (stream.path === STANDARD_INPUT || stream.share === null))) return undefined;
  return { paths: [...(stream ? [stream.path] : []), ...args.values('module', String)], load: () => scenarioOf(args) };
}

async function showScenario(args: Arguments, options: ConsoleOptions, stream?: InputStream): Promise<void> {
  args.refuseStray(AT_FLAG, [], 'a scenario');
  const scenario = await (isScreen(process.stdout) ? scenarioOf(args, stream) : scenarioFor(args, 'run', stream));
  if (!canOpenConsole(args)) {
    const { runAndReport } = await import('../batch.js');
    return runAndReport(scenario, await openTaps(args, scenario, scenario.durationNs));
  }
  const [{ LiveSession }, { openConsole }] = await Promise.all([
    import('../../session/live-session.js'),
    import('../../tui/open-console.js'),
  ]);
  const taps = await openTaps(args, scenario, null);
  const session = new LiveSession(scenario, taps);
  const recording = taps.find((tap) => tap.recording)?.recording;
  await openConsole(session, { ...options, recording, reload: reloadOf(args, stream) });
  for (const tap of taps) tap.close(session.travel.endNs);
}

export const consoleCommand: Command = {
  name: '',
  operand: '[SCENARIO|FILE...]',
  summary: 'Open the console on a simulated RT-Linux machine, or on a file. In it, ? shows the keys.',
  flags: { ...SCENARIO_FLAGS, ...TAP_FLAGS, ...CONSOLE_FLAGS, ...AT_FLAG, ...FILE_FLAGS, unit: SCENARIO_FLAGS.unit },
  examples: [
    ['rtltop', 'Watch the demo'],
    ['rtltop --kernel linux', 'See stock Linux miss its deadlines'],
    ['rtltop --speed 0.001', 'Watch in slow motion'],
    ['rtltop tasks.yaml', 'Watch your own task set'],
    ['rtltop --module driver.ts', 'Watch your own code'],
    ['rtltop trace.dat', "Look into a real kernel's trace"],
    ['rtltop run --help', 'Show the flags of a command'],
  ],

  async run(args) {
    const options = await consoleOptionsOf(args);
    await usingEither(
      args,
      (stream) => showScenario(args, options, stream),
      (file) => showFile(file, args, options),
      options,
    );
  },
};
