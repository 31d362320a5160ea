/** How a run has gone, in a few words. */
import { bytesLostOf, missesOf, type Snapshot } from '../../monitor/snapshot.js';
import { printable } from '../../text/printable.js';
import { formatBytes, formatCount } from '../../text/units.js';
import { faint, toned, type Line } from '../draw/line.js';
import { plural } from '../draw/words.js';

/** "No miss" says nothing until every periodic task has had a deadline to meet. */
export const hasJudgedEveryTask = ({ tasks }: Snapshot): boolean =>
  tasks.some(({ completed }) => completed > 0) &&
  tasks.every(({ traits, completed }) => completed > 0 || traits.periodNs === null || traits.deleted);

export function losses(snapshot: Snapshot): string[] {
  const misses = missesOf(snapshot);
  const bytesLost = bytesLostOf(snapshot);
  return [
    ...(misses > 0 ? [`${plural(misses, 'deadline')} missed`] : []),
    ...(bytesLost > 0 ? [`${formatBytes(bytesLost)} lost`] : []),
    ...snapshot.counters
      .filter(({ countsLosses, count }) => countsLosses && count > 0)
      .map(({ name, count }) => `${formatCount(count)} ${printable(name)}`),
  ];
}

/** From the longest wording to the shortest. */
export function verdicts(snapshot: Snapshot): Line[] {
  if (snapshot.panic !== null) return [[toned('alarm', '✗ panic')]];
  if (snapshot.deadlock !== null) return [[toned('alarm', '✗ deadlock')]];
  const lost = losses(snapshot);
  if (lost.length === 0) {
    const hasTasks = snapshot.tasks.length > 0;
    const hasBegun = hasTasks
      ? snapshot.tasks.some(({ completed }) => completed > 0)
      : snapshot.nowNs > snapshot.startNs;
    if (!hasBegun) return [[faint('too early to tell')], [faint('too early')]];
    if (hasTasks && !hasJudgedEveryTask(snapshot)) return [[faint('no miss so far')], [faint('none yet')]];
    return (hasTasks ? ['no deadline missed', 'no miss'] : ['nothing lost']).map((text) => [toned('good', text)]);
  }
  const misses = missesOf(snapshot);
  const shortest = misses > 0 ? [`${formatCount(misses)} missed`, 'misses'] : ['data lost'];
  return [lost.join(', '), lost[0], ...shortest].map((text) => [toned('alarm', `✗ ${text}`)]);
}
