/** The flags of every command that takes a scenario. */
import { EQUAL_PRIORITIES, PRIORITIES_REVERSED } from '../core/priority-order.js';
import { KERNELS, LOAD_TYPES, LOCK_PROTOCOLS, type Scenario, SCHEDULERS } from '../core/scenario.js';
import { quote, refuse } from '../formats/input/error.js';
import { STANDARD_INPUT } from '../formats/input/inputs.js';
import type { InputStream } from '../formats/input/stream.js';
import { renderReport } from '../report/sections.js';
import { loadScenario } from '../formats/scenario/load.js';
import { MACHINE_IDS } from '../scenario/machine.js';
import { insistingOn, parseSchedulerOf, withModules } from '../scenario/modules.js';
import {
  parseColumns,
  parseDuration,
  parseKernel,
  parseLoadType,
  parsePriorityOrder,
  parseProtocol,
  parseSeed,
  parseTableUnit,
  splitWords,
} from '../scenario/overrides.js';
import { alternatives } from '../text/lists.js';
import type { Arguments, Command } from './command.js';
import { tell } from './output.js';

export const SCENARIO_FLAGS: Command['flags'] = {
  machine: { value: 'NAME', describe: alternatives([...MACHINE_IDS, 'a profile file']) },
  kernel: { value: 'NAME', describe: alternatives(KERNELS) },
  scheduler: { value: 'NAME', describe: alternatives([...SCHEDULERS, "a module's"]) },
  protocol: { value: 'NAME', describe: `for every lock: ${alternatives(LOCK_PROTOCOLS)}` },
  seed: { value: 'N', describe: 'one seed always gives the same run' },
  duration: { value: 'TIME', describe: 'the simulated time that a report covers' },
  load: { value: 'LIST', describe: `none, or some of ${LOAD_TYPES.join(',')}` },
  module: { value: 'FILE', describe: 'run this .ts or .js file as a kernel module; may be repeated' },
  audio: { value: 'FILE', describe: 'a .wav, .au or raw ulaw file for the speaker' },
  measured: { value: 'FILE', describe: 'wake tasks as late as in this output of cyclictest or rtla' },
  run: { value: 'N', describe: 'which run of the file of --measured (default: the last)' },
  unit: { value: 'UNIT', describe: 'of the bare numbers in the file of --measured, or else in a table' },
  columns: { value: 'LIST', describe: 'the headings of a table that has none, such as name,C,T,D' },
  'priority-order': { value: 'larger|smaller', describe: "which of a table's priorities are more urgent" },
};

/** A run draws from a measured histogram, and an analysis needs only its maximum. */
export type Purpose = 'run' | 'analysis';

function defaultScenario(modulePaths: readonly string[], audioPath: string | undefined): string {
  if (audioPath !== undefined) return 'speaker';
  // The demo's FIFOs would be in a module's way.
  return modulePaths.length > 0 ? 'idle' : 'demo';
}

function checkHasSpeaker({ name, modules = [] }: Scenario): void {
  if (modules.some((module) => module.name === 'speaker')) return;
  refuse(
    `--audio: nothing in ${quote(name)} plays it`,
    'Use the scenario "speaker", or add "apps: [speaker]" to yours.',
  );
}

function checkStandardInput(args: Arguments): void {
  const flags = args.pipedFlags.map((flag) => `--${flag}`);
  const [first, second] = args.operand === STANDARD_INPUT ? ['the scenario', ...flags] : flags;
  if (second) refuse(`${second}: standard input is taken by ${first}`, 'Put one of the two in a file.');
}

/** The readers of sound and of modules are loaded only if their flags are given. */
async function simulatedScenario(args: Arguments, opened?: InputStream): Promise<Scenario> {
  const loads = args.values('load', (text) => splitWords(text).map(parseLoadType));
  const modulePaths = args.values('module', String);
  const audioPath = args.value('audio', String);
  let scenario = await loadScenario(opened ?? args.operand ?? defaultScenario(modulePaths, audioPath), {
    machine: args.value('machine', (text) => text.trim()),
    kernel: args.value('kernel', parseKernel),
    protocol: args.value('protocol', parseProtocol),
    seed: args.value('seed', parseSeed),
    duration: args.value('duration', parseDuration),
    loads: loads.length > 0 ? loads.flat() : undefined,
    tableUnit: args.isGiven('measured') ? null : args.value('unit', parseTableUnit),
    columns: args.value('columns', parseColumns),
    priorityOrder: args.value('priority-order', parsePriorityOrder),
    audio: audioPath === undefined ? undefined : (await import('./audio-file.js')).readAudioFile(audioPath),
  });
  if (audioPath !== undefined) checkHasSpeaker(scenario);
  if (modulePaths.length > 0) {
    const { userModules } = await import('./insmod/user-modules.js');
    scenario = withModules(scenario, userModules(modulePaths));
  }
  const scheduler = args.value('scheduler', (text) => parseSchedulerOf(scenario, text));
  return insistingOn(scenario, scheduler);
}

function withoutCaveats(scenario: Scenario, ids: readonly string[]): Scenario {
  return { ...scenario, caveats: scenario.caveats?.filter(({ id }) => !ids.includes(id)) };
}

/** The caveats on what one run covers. An analysis covers every case, and the console does not stop. */
const OF_A_RUN = ['short-run', 'random-run'];
const OF_PRIORITIES = [PRIORITIES_REVERSED, EQUAL_PRIORITIES, 'priority-order'];

/** `opened` is the operand, if it is open. */
export async function scenarioFor(args: Arguments, purpose: Purpose, opened?: InputStream): Promise<Scenario> {
  checkStandardInput(args);
  const measuredPath = args.value('measured', String);
  if (measuredPath === undefined && args.isGiven('run')) {
    refuse('--run chooses among the runs in the file of --measured', 'Leave it out.');
  }
  const read = await simulatedScenario(args, opened);
  const scenario = withoutCaveats(read, [
    ...(purpose === 'run' ? [] : OF_A_RUN),
    ...(read.scheduler === 'fixed-priority' ? [] : OF_PRIORITIES),
  ]);
  if (measuredPath === undefined) return scenario;
  const { onMeasuredBoard } = await import('./measured.js');
  return onMeasuredBoard(scenario, measuredPath, args, purpose);
}

/** For a screen or an export, which has no verdict to put the caveats beside. They go to standard error. */
export async function scenarioOf(args: Arguments, opened?: InputStream): Promise<Scenario> {
  const scenario = withoutCaveats(await scenarioFor(args, 'run', opened), OF_A_RUN);
  for (const { text, blocksYes } of scenario.caveats ?? []) {
    tell(renderReport([[blocksYes ? `Warning: ${text}` : text]]).trimEnd());
  }
  return scenario;
}
