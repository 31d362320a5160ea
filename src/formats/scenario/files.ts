/** Scenarios and profiles from users' files. This module brings in yaml and zod, which take time to load. */
import { basename, dirname, isAbsolute, join } from 'node:path';
import type { Profile } from '../../core/profile.js';
import { alternatives } from '../../text/lists.js';
import { parseDocument } from '../input/document.js';
import { InputError, quote } from '../input/error.js';
import { readTextFile, type TextFile } from '../input/read.js';
import { printable } from '../../text/printable.js';
import type { ScenarioSource } from '../../scenario/draft.js';
import { validate } from '../../scenario/fields.js';
import { type Locate, locateByPath } from '../../scenario/flaw.js';
import { chosenMachine, MACHINE_IDS } from '../../scenario/machine.js';
import { isMissing, suggestSource } from '../input/missing.js';
import { checkProfileShape, checkScenarioShape } from './wrong-kind.js';
import type { Overrides } from '../../scenario/overrides.js';
import { parseProfile } from '../../scenario/profile-schema.js';
import { scenarioSchema } from '../../scenario/schema.js';
import type { TaskSetFile } from './task-set.js';

interface DataFile {
  readonly data: unknown;
  readonly locate: Locate;
}

const nameOf = ({ file }: TextFile): string => printable(basename(file));

function parseDataFile(source: TextFile, remedyIfEmpty: string): DataFile {
  const { file } = source;
  const { data, lineOf } = parseDocument(source);
  if (data === null) throw new InputError({ file, cause: 'the file is empty', remedy: remedyIfEmpty });
  return { data, locate: (flaw) => ({ file, line: lineOf(flaw.path), ...locateByPath(flaw) }) };
}

export function parseScenarioFile(source: TextFile): DataFile {
  const parsed = parseDataFile(source, '"rtltop init" writes a scenario to start from.');
  checkScenarioShape(parsed.data, source.file);
  return parsed;
}

/** Holds what a format's reader gave to the rules of a scenario. */
export function scenarioSourceOf({ data, ...about }: TaskSetFile, source: TextFile, path: string): ScenarioSource {
  return { ...about, name: nameOf(source), folder: dirname(path), draft: validate(scenarioSchema, data, about.locate) };
}

/** A scenario names its profile relative to itself, and an override names it relative to the current folder. */
export function readProfileFile(source: ScenarioSource, overrides: Overrides): Profile {
  const machine = chosenMachine(source, overrides);
  const overridden = overrides.machine !== undefined;
  const path = overridden || isAbsolute(machine) ? machine : join(source.folder, machine.replaceAll('\\', '/'));
  if (machine === '' || isMissing(path)) {
    const fault = {
      cause: `there is no built-in machine or profile file called ${quote(machine)}`,
      remedy: suggestSource(machine, path, MACHINE_IDS) ?? `Use ${alternatives([...MACHINE_IDS, "a file's path"])}.`,
    };
    throw new InputError(overridden ? fault : source.locate({ path: ['machine'], ...fault }));
  }
  const file = readTextFile(path);
  const { data, locate } = parseDataFile(file, 'Start it with "extends: b", and list the costs that differ.');
  checkProfileShape(data, file.file);
  return parseProfile(data, nameOf(file), locate);
}
