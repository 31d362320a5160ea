import type { Scenario } from '../../core/scenario.js';
import { BUILT_IN_NAMES, findBuiltIn } from '../../scenario/built-in.js';
import type { ScenarioSource } from '../../scenario/draft.js';
import { chosenMachine, findBuiltInProfile } from '../../scenario/machine.js';
import type { Overrides } from '../../scenario/overrides.js';
import { resolveScenario } from '../../scenario/resolve.js';
import { alternatives } from '../../text/lists.js';
import { InputError, quote, refuse } from '../input/error.js';
import { STANDARD_INPUT } from '../input/inputs.js';
import { isMissing, suggestSource } from '../input/missing.js';
import { readTextStream } from '../input/read.js';
import { InputStream } from '../input/stream.js';
import { FORMATS, recognise } from '../registry.js';
import type { TaskSetFile } from './task-set.js';
import { checkScenarioName } from './wrong-kind.js';

async function readScenario(stream: InputStream, overrides: Overrides): Promise<ScenarioSource> {
  const known = await recognise(stream);
  if (known && known.kind !== 'scenario') {
    const remedy = 'Give a scenario, or a table of tasks.';
    throw new InputError({ file: stream.file, cause: `this is ${known.name}, and not a scenario`, remedy });
  }
  checkScenarioName(stream.path);
  const source = await readTextStream(stream);
  let read: TaskSetFile | null = null;
  for (const format of known ? [known] : FORMATS) {
    if (format.kind === 'scenario') read ??= await format.read(source, overrides);
  }
  const { parseScenarioFile, scenarioSourceOf } = await import('./files.js');
  // What no format takes is most likely a scenario with a mistake, which this reader can point to.
  return scenarioSourceOf(read ?? parseScenarioFile(source), source, stream.path);
}

async function readScenarioAt(path: string, overrides: Overrides): Promise<ScenarioSource> {
  if (path !== STANDARD_INPUT && isMissing(path)) {
    refuse(
      `there is no file or built-in scenario called ${quote(path)}`,
      suggestSource(path, path, BUILT_IN_NAMES) ?? `Check the path, or use ${alternatives(BUILT_IN_NAMES)}.`,
    );
  }
  const stream = await InputStream.open(path);
  return readScenario(stream, overrides).finally(() => stream.close());
}

function refuseTableFlags({ tableUnit, columns, priorityOrder }: Overrides): void {
  if (tableUnit) {
    refuse(
      '--unit applies only to a table of tasks, or to the file of --measured',
      'Leave it out. Times in a scenario carry their own units.',
    );
  }
  const flag = columns ? '--columns' : priorityOrder && '--priority-order';
  if (flag) refuse(`${flag} applies only to a table of tasks`, 'Leave it out.');
}

/** Takes a built-in name, a path, "-" or an open file. The readers of files are loaded only for a file. */
export async function loadScenario(from: string | InputStream, overrides: Overrides = {}): Promise<Scenario> {
  const source =
    typeof from === 'string'
      ? (findBuiltIn(from) ?? (await readScenarioAt(from, overrides)))
      : await readScenario(from, overrides);
  if (!source.isTable) refuseTableFlags(overrides);
  const profile =
    findBuiltInProfile(chosenMachine(source, overrides)) ??
    (await import('./files.js')).readProfileFile(source, overrides);
  return resolveScenario(source, profile, overrides);
}
