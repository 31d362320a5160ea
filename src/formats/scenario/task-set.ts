/** What the readers of task sets share: their result, and the words in which they say what they leave out. */
import type { Caveat } from '../../core/caveat.js';
import type { ScenarioSource } from '../../scenario/draft.js';
import { printable } from '../../text/printable.js';
import { grouped } from '../../text/units.js';
import type { Problem } from '../input/error.js';
import { MAX_ENTRIES } from '../input/limits.js';

/** What the reader of any format of scenarios gives. */
export interface TaskSetFile extends Omit<ScenarioSource, 'name' | 'folder' | 'draft'> {
  /** In the format of a scenario, whose rules it has yet to pass. */
  readonly data: unknown;
}

export const TOO_MANY_TASKS: Problem = {
  cause: `more than the limit of ${grouped(MAX_ENTRIES)} tasks`,
  remedy: 'List fewer.',
};

/** `text` may hold the user's words. */
export function caveatOf(id: string, blocksYes: boolean, text: string): Caveat {
  return { id, text: printable(text), blocksYes };
}
