/** A model of a trace as a commented scenario. */
import { MAX_TIME_NS } from '../../../core/scenario.js';
import { printable } from '../../../text/printable.js';
import { formatTime } from '../../../text/units.js';
import { wrapWords } from '../../../text/wrap.js';
import { UNREADABLE } from '../../input/decode.js';
import { MAX_NAME_LENGTH } from '../../input/limits.js';
import { claimName } from '../../input/words.js';
import type { Model, ModelTask } from './model.js';

const COLUMNS = 100;
/** So that interference is never the task that misses. */
const NO_DEADLINE_PERIODS = 1000;

const comment = (text: string, indent = ''): string[] =>
  wrapWords(text, COLUMNS, { indent: `${indent}# `, hang: `${indent}# ` });

/** Whole microseconds, rounded up unless told otherwise, and never none. */
function time(ns: number, round = Math.ceil): string {
  const us = Math.max(1, round(ns / 1000));
  if (us % 1e6 === 0) return `${us / 1e6}s`;
  return us % 1000 === 0 ? `${us / 1000}ms` : `${us}us`;
}

function nameOf({ name }: ModelTask, taken: Set<string>): string {
  const wanted =
    printable(name)
      .replaceAll(UNREADABLE, '?')
      .trim()
      .slice(0, MAX_NAME_LENGTH - 8) || 'unnamed';
  const unique = claimName(wanted, taken);
  return /^(?!null$)[a-z][\w-]*$/i.test(unique) ? unique : JSON.stringify(unique);
}

function taskLines(task: ModelTask, name: string, priority: number | null): string[] {
  const { periodNs, wcetNs, bcetNs, offsetNs, jitterNs, blockingNs, isInterference } = task;
  // Under EDF, only a deadline as short as its work lets interference go first.
  const idleDeadline = priority === null ? time(wcetNs) : time(Math.min(periodNs * NO_DEADLINE_PERIODS, MAX_TIME_NS));
  const period = periodNs % 1000 === 0 ? time(periodNs) : `${periodNs}ns`;
  const keys = {
    name,
    priority,
    period,
    wcet: time(wcetNs),
    bcet: bcetNs && time(bcetNs, Math.floor),
    offset: offsetNs && time(offsetNs, Math.round),
    jitter: jitterNs && time(jitterNs),
    blocking: blockingNs && time(blockingNs),
    deadline: isInterference && idleDeadline,
    sporadic: isInterference && `{ mean: ${period} }`,
  };
  const pairs = Object.entries(keys).flatMap(([key, value]) => (value ? `${key}: ${value}` : []));
  return [...comment(task.comment, '  '), `  - { ${pairs.join(', ')} }`];
}

function caveatLines({ text, blocksYes }: Model['caveats'][number]): string[] {
  const indent = ' '.repeat(6);
  return [`  - blocksYes: ${blocksYes}`, '    text: >-', ...wrapWords(text, COLUMNS, { indent, hang: indent })];
}

export function scenarioText({ trace, lengthNs, cpu, scheduler, tasks, caveats }: Model): string {
  const taken = new Set<string>();
  const lines = [
    ...comment(`The periodic real-time threads of CPU ${cpu}, from ${formatTime(lengthNs)} of ${trace}.`),
    ...comment('Change a figure, and ask "rtltop analyze FILE" or "rtltop run FILE" what follows.'),
    '#',
    ...comment(
      "wcet and bcet are the most and the least CPU time of a job. jitter adds how far the releases strayed from the period, and the longest that a ready job waited for nothing more urgent. offset keeps the threads' phases.",
    ),
    '',
    "machine: ideal  # the real kernel's costs are in the measured times",
    `scheduler: ${scheduler}`,
    '',
    'tasks:',
    ...tasks.flatMap((task, index) => taskLines(task, nameOf(task, taken), scheduler === 'edf' ? null : index + 1)),
    '',
    ...comment(
      'What was assumed, or could not be seen. Each is said beside every verdict, and one that blocks a yes makes it "cannot tell". Delete it once you have dealt with it.',
    ),
    'caveats:',
    ...caveats.flatMap(caveatLines),
  ];
  return `${lines.join('\n')}\n`;
}
