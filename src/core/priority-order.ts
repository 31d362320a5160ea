/** Books and kernels differ on whether 1 is the most urgent priority or the least, so people get it backwards. */
import { type Caveat, remark } from './caveat.js';
import type { TaskSpec } from './scenario.js';

/** The ids of caveats that both a table's reader and the analysis give. */
export const PRIORITIES_REVERSED = 'priorities-reversed';
export const EQUAL_PRIORITIES = 'equal-priorities';

type Ranked = Pick<TaskSpec, 'priority' | 'periodNs' | 'deadlineNs'>;

/** How often a time gets longer, and shorter, from one priority to the next less urgent one. */
function trendOf(tasks: readonly Ranked[], key: 'periodNs' | 'deadlineNs'): { rises: number; falls: number } {
  const ranked = tasks.toSorted((a, b) => a.priority - b.priority || b[key] - a[key]);
  const stepsNs = ranked
    .slice(1)
    .map((task, i) => (task.priority === ranked[i].priority ? 0 : task[key] - ranked[i][key]));
  return { rises: stepsNs.filter((ns) => ns > 0).length, falls: stepsNs.filter((ns) => ns < 0).length };
}

/** The time that mostly shrinks as urgency falls, if any. Rate- and deadline-monotonic orders never count as reversed. */
function reversedAgainst(tasks: readonly Ranked[]): 'period' | 'deadline' | undefined {
  const trends = { period: trendOf(tasks, 'periodNs'), deadline: trendOf(tasks, 'deadlineNs') };
  if (Object.values(trends).some(({ rises, falls }) => rises > 0 && falls === 0)) return undefined;
  return (['period', 'deadline'] as const).find((time) => trends[time].falls > 2 * trends[time].rises);
}

export function reversedCaveats(tasks: readonly Ranked[], remedy: string): Caveat[] {
  const time = reversedAgainst(tasks);
  return time ? [remark(PRIORITIES_REVERSED, `The priorities look reversed: longer ${time}s go first. ${remedy}`)] : [];
}
