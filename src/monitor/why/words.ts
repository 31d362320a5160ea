/** Puts a case's shares into words. */
import { LINUX_HANDLERS, PROBE, RT_HANDLERS } from '../../core/meter-names.js';
import type { ActorKind } from '../../core/notes.js';
import { formatPercent, formatTime } from '../../text/units.js';
import { MISS_CAUSES, type Part, type PartKind } from '../explanation.js';
import type { ActorRecord } from '../parts/actors.js';
import { kindOfWait, WaitKind } from '../parts/waits.js';
import type { MonitorState } from '../state.js';
import { describePriority, fullName, irqName } from '../trace/threads.js';
import { type CaseRecord, NOT_LATE, type Shares } from './cases.js';
import type { Cause, Chain } from './causes.js';
import { ChainWords, type Occupant } from './chain-words.js';
import { isCauseKnown } from './unknown-sleeps.js';
import { actorOf, type Bucket, isElevated, OTHER_TASKS } from './tally.js';

const TITLES: Readonly<Record<ActorKind, (name: string) => string>> = {
  task: (name) => `task ${name}`,
  'rt-handler': (name) => `real-time handler ${name}`,
  'linux-handler': (name) => `Linux handler ${name}`,
  process: (name) => `Linux process ${name}`,
  overhead: (name) => name,
  dma: (name) => `${name} holding the bus`,
  idle: () => 'idle time',
  unknown: () => 'time that the trace does not cover',
};

const PART_KINDS: Readonly<Record<WaitKind, PartKind>> = {
  [WaitKind.None]: 'unitemised',
  [WaitKind.Idle]: 'asleep',
  [WaitKind.Suspended]: 'asleep',
  [WaitKind.Sleep]: 'asleep',
  [WaitKind.Throttle]: 'throttled',
  [WaitKind.Lock]: 'blocked',
  [WaitKind.HoldOff]: 'blocked',
  [WaitKind.Deadlock]: 'blocked',
};

/** A part, and the chain that led to it. */
interface Item {
  readonly part: Part;
  readonly chain: Chain;
  readonly occupant?: Occupant;
}

/** A summary names a second cause, or a wait, only from this share of the delay on. */
const NOTABLE_SHARE = 0.1;
const NO_CAUSES: readonly PartKind[] = ['own-work', 'unitemised'];
/** Such as `local_timer`. The names of other handlers say what they are. */
const X86_VECTOR = /^[a-z\d_]+$/;

function tracedText({ actor, waits }: ActorRecord, hasInherited: boolean): string {
  const { kind, name, irq, thread } = actor;
  if (kind === 'idle') return 'the CPU leaving idle';
  if (kind === 'unknown') return TITLES[kind](name);
  if (irq !== undefined) return irqName(irq, name);
  if (!thread) return X86_VECTOR.test(name) ? `the ${name} interrupt` : name;
  if (!hasInherited)
    return fullName(actor) + (thread.priority === null ? '' : ` (${describePriority(thread.priority)})`);
  const inherited = waits?.inheritedPriorities ?? [];
  const highest = describePriority(Math.min(...inherited));
  return `${fullName(actor)} (${inherited.length === 1 ? `${highest}, inherited` : `inherited, up to ${highest}`})`;
}

function occupantOf(state: MonitorState, bucket: Bucket): Occupant {
  if (bucket === OTHER_TASKS) return { kind: 'task', name: null, text: 'tasks too many to list' };
  const record = state.actors[actorOf(bucket)];
  const { id: actor, kind, name, thread } = record.actor;
  if (state.trace) {
    const text = tracedText(record, isElevated(bucket));
    return {
      kind: thread ? 'task' : kind,
      name: fullName(record.actor),
      actor,
      text,
      hasInherited: isElevated(bucket),
    };
  }
  if (isElevated(bucket)) return { kind: 'cli', name, actor, text: `${name} holding interrupts off (cli)` };
  return { kind, name, actor, text: TITLES[kind](name) };
}

function itemsOfCause(state: MonitorState, task: number | null, cause: Cause): Item[] {
  const { chain, buckets, bucketNs, otherTasksNs } = cause;
  const shares = [
    ...buckets.map((bucket, index) => ({ bucket, ns: bucketNs[index] })),
    { bucket: OTHER_TASKS, ns: otherTasksNs },
  ];
  if (chain.length === 0 || task === null) {
    return shares.map(({ bucket, ns }) => {
      const { kind, name, actor, text } = occupantOf(state, bucket);
      return { chain, part: { kind, name, actor, text, ns } };
    });
  }
  const kind = PART_KINDS[kindOfWait(chain[0])];
  const holderActor = chain.at(1);
  const holder = holderActor === undefined ? null : fullName(state.actors[holderActor].actor);
  const rest = { bucket: null, ns: shares.reduce((ns, share) => ns - share.ns, cause.ns) };
  return [...shares, rest].map(({ bucket, ns }): Item => {
    const occupant = bucket === null ? undefined : occupantOf(state, bucket);
    const text = new ChainWords(state, task, chain, occupant).brief();
    const blame = kind === 'blocked' && { holder, holderActor, actor: occupant?.actor };
    return { chain, occupant, part: { kind, name: occupant?.name ?? null, ...blame, text, ns } };
  });
}

function itemsOf(state: MonitorState, record: CaseRecord, name: string, shares: Shares): Item[] {
  const plain = (part: Part): Item => ({ part, chain: [] });
  // Before its first instruction, a process has only been charged for the switch to it.
  const ownText = record.kind === 'jitter' ? 'the switch to it' : 'its own work';
  const items = [
    plain({ kind: 'own-work', name, text: ownText, ns: shares.ownNs }),
    plain({ kind: 'earlier-jobs', name, text: 'its own earlier jobs', ns: shares.earlierJobsNs }),
    ...shares.causes.flatMap((cause) => itemsOfCause(state, record.task, cause)),
  ].sort((a, b) => b.part.ns - a.part.ns);
  const restNs = items.reduce((ns, { part }) => ns - part.ns, record.toNs - record.fromNs);
  const text = `time whose detail was not ${state.trace ? 'traced, or not ' : ''}kept`;
  items.push(plain({ kind: 'unitemised', name: null, text, ns: restNs }));
  return items.filter(({ part }) => part.ns > 0);
}

function readingWords(name: string, delay: string): string {
  if (name === PROBE) return `The probe waited ${delay}`;
  if (name === RT_HANDLERS) return `A real-time handler waited ${delay}`;
  return name === LINUX_HANDLERS ? `A Linux handler waited ${delay}` : `${name} read ${delay}`;
}

function whatHappened({ trace }: MonitorState, record: CaseRecord, name: string): string {
  const { kind, isSkip, fromNs, toNs, cpu, lateNs, wasAborted, isLowerBound } = record;
  const delay = formatTime(toNs - fromNs);
  const since = `after its ${trace ? 'wakeup' : 'release'}`;
  if (kind === 'latency') return readingWords(name, delay);
  if (kind === 'jitter') {
    if (isLowerBound) return `${name} had waited ${delay} for CPU ${cpu} when the trace ended`;
    return trace ? `${name} waited ${delay} for CPU ${cpu} ${since}` : `${name} started ${delay} ${since}`;
  }
  if (isLowerBound) return `${name} was unfinished ${delay} ${since}, when the trace ended`;
  if (isSkip) return `${name} skipped a release, still busy ${delay} after the last`;
  if (wasAborted) return `${name} missed its deadline, and its job was abandoned`;
  if (lateNs > 0) return `${name} finished ${formatTime(lateNs)} late`;
  return kind === 'miss' ? `${name} missed its deadline, ${delay} ${since}` : `${name} finished ${delay} ${since}`;
}

/** The wait that took longest in all, with its largest item. */
function mainWait(items: readonly Item[]): { item: Item; waitNs: number } | undefined {
  const keyOf = ({ chain }: Item): string => chain.slice(0, 2).join();
  const waits = items.filter(({ chain }) => chain.length > 0);
  const totals = new Map<string, number>();
  for (const item of waits) totals.set(keyOf(item), (totals.get(keyOf(item)) ?? 0) + item.part.ns);
  const waitNs = Math.max(0, ...totals.values());
  const item = waits.find((wait) => totals.get(keyOf(wait)) === waitNs);
  return item && { item, waitNs };
}

/** Such as "the largest part of that, 60%, went to task fast". */
function largestShare(state: MonitorState, parts: readonly Part[], delayNs: number, whole: string): string {
  const [main, next] = parts;
  if (main.kind === 'unitemised') return `the detail of ${whole} was not ${state.trace ? 'traced, or not ' : ''}kept`;
  if (main.ns === delayNs) return `all of ${whole} went to ${main.text}`;
  const known = parts.some(({ kind, ns }) => kind === 'unitemised' && ns > main.ns) ? ' known' : '';
  const isNextNamed = main.kind === 'own-work' && next.kind !== 'unitemised' && next.ns >= NOTABLE_SHARE * delayNs;
  const second = isNextNamed ? `, and ${formatPercent(next.ns / delayNs)} to ${next.text}` : '';
  return `the largest${known} part of ${whole}, ${formatPercent(main.ns / delayNs)}, went to ${main.text}${second}`;
}

/** A bandwidth server's task can miss for want of budget, and spend little or none of that time throttled. */
function missedForBudget({ actors }: MonitorState, { task, missCause, lateNs }: CaseRecord): boolean {
  if (missCause !== null || task === null || lateNs <= 0) return missCause === 'throttled';
  // A worst response does not know the cause of its own miss, unless all the task's misses had the same one.
  const { misses, missCauses } = actors[task];
  return missCauses?.[MISS_CAUSES.indexOf('throttled')] === misses;
}

function summaryOf(state: MonitorState, record: CaseRecord, name: string, items: readonly Item[]): string {
  const { kind, task, fromNs, toNs, lateNs, isSkip, wasSuspended } = record;
  const delayNs = toNs - fromNs;
  const opening = whatHappened(state, record, name);
  if (!isCauseKnown(state, record)) {
    if (wasSuspended) return `${opening}, and was suspended meanwhile.`;
    return `${opening}. The cause is not known: the recording tells only who had the CPU.`;
  }
  if (items.length === 0) return `${opening}.`;

  const wait = mainWait(items);
  if (wait && task !== null && wait.waitNs >= NOTABLE_SHARE * delayNs) {
    const { chain, occupant, part } = wait.item;
    const clause = new ChainWords(state, task, chain, occupant).clause(wait.waitNs, part.ns);
    const sentences = [`${kind === 'miss' && !isSkip ? 'Before its deadline, it' : 'It'} ${clause}.`];
    const rival = items.find((item) => item.chain.length === 0 && !NO_CAUSES.includes(item.part.kind))?.part;
    if (rival && rival.ns >= NOTABLE_SHARE * delayNs) {
      const sentence = `${formatTime(rival.ns)} went to ${rival.text}.`;
      if (rival.ns > wait.waitNs) sentences.unshift(`Of the ${formatTime(delayNs)}, ${sentence}`);
      else sentences.push(`Another ${sentence}`);
    }
    return `${opening}. ${sentences.join(' ')}`;
  }
  let whole = 'that';
  if (task === null && ![PROBE, RT_HANDLERS, LINUX_HANDLERS].includes(name)) whole = 'the time before this reading';
  else if (lateNs !== NOT_LATE && kind === 'miss') whole = `the ${formatTime(delayNs)} up to its deadline`;
  else if (lateNs > 0) whole = `its ${formatTime(delayNs)} response`;
  const share = largestShare(state, partsOf(items), delayNs, whole);
  const hasRunOut = missedForBudget(state, record) || items.some(({ part }) => part.kind === 'throttled');
  return `${opening}${hasRunOut && !state.trace ? ", after its server's budget ran out" : ''}; ${share}.`;
}

/** Waits can differ in what their words leave out, such as the lock behind a ceiling. */
function partsOf(items: readonly Item[]): Part[] {
  const parts = new Map<unknown, Part>();
  for (const { chain, part } of items) {
    const key = chain.length > 0 ? `${part.holderActor} ${part.actor} ${part.text}` : part;
    parts.set(key, { ...part, ns: part.ns + (parts.get(key)?.ns ?? 0) });
  }
  const rank = ({ kind, ns }: Part): number => (kind === 'unitemised' ? 0 : ns);
  return [...parts.values()].sort((a, b) => rank(b) - rank(a));
}

/** In a table, a bare name would not say what a thread or a handler had to do with the delay. */
function tracedRow(part: Part): Part {
  if (part.kind === 'task') return { ...part, text: `waiting behind ${part.text}` };
  if (part.kind === 'linux-handler') return { ...part, text: `delayed by ${part.text}` };
  return part.kind === 'idle' ? { ...part, text: 'waiting for the CPU to leave idle' } : part;
}

export function wordsOf(
  state: MonitorState,
  record: CaseRecord,
  name: string,
  shares: Shares,
): { parts: Part[]; summary: string } {
  const items = itemsOf(state, record, name, shares);
  const parts = partsOf(items);
  return { parts: state.trace ? parts.map(tracedRow) : parts, summary: summaryOf(state, record, name, items) };
}
