/** Finds out what a scenario puts on the machine, in the machine's own rounding. */
import { type Caveat, doubt } from '../core/caveat.js';
import { TickScale } from '../core/hardware/tick-scale.js';
import { Machine } from '../core/machine.js';
import type { Actor, Note } from '../core/notes.js';
import { MachinePanic } from '../core/panic.js';
import { MAX_TRIGGERED_JOBS } from '../core/rt/jobs.js';
import type { BodyStep, LatePolicy, LockProtocol, Scenario, ServerSpec, TaskSpec } from '../core/scenario.js';
import { locksOf } from './locks.js';
import type { ListedArrivals } from './streams.js';
import { shortName, time } from './wording.js';

/** The most pairs of listed arrivals that are compared, over all the tasks. */
const MOST_PAIRS = 20_000_000;
/** How long modules are run, to catch those that do more than they declare. */
const TRIAL_NS = 1e9;

export interface DeclaredTask {
  readonly name: string;
  readonly priority: number;
  /** Null, like the next two, if a module does not say. */
  readonly periodTicks: number | null;
  readonly deadlineNs: number | null;
  readonly wcetNs: number | null;
  readonly bcetNs: number;
  readonly listed?: ListedArrivals;
  readonly jitterNs: number;
  /** As the scenario states it. */
  readonly blockingNs: number;
  /** Empty unless it takes a lock. */
  readonly body: readonly BodyStep[];
  readonly isPreemptible: boolean;
  readonly server: string | null;
  /** A release is skipped if this many jobs are still pending. */
  readonly mostPending: number;
  readonly isPeriodic: boolean;
  readonly usesFp: boolean;
  readonly mayAbort: boolean;
}

/** A module's handler. Of a Linux one, only the way into the interrupt and out again delays a task. */
export interface DeclaredHandler {
  readonly name: string;
  readonly isRealTime: boolean;
  readonly gapNs: number;
  readonly workNs: number;
}

export interface Inventory {
  readonly scenario: Scenario;
  readonly ticks: TickScale;
  readonly scheduler: string;
  readonly protocol: LockProtocol;
  /** Every job may become ready this late, on top of its task's own jitter. */
  readonly releaseJitterNs: number;
  /** The scenario's, and then the modules'. */
  readonly tasks: readonly DeclaredTask[];
  readonly servers: readonly ServerSpec[];
  readonly handlers: readonly DeclaredHandler[];
  /** Such a process may use the disk and the network, whatever the loads. */
  readonly hasModuleProcess: boolean;
  /** Budgets that modules do not declare, or do not keep to, each with its remedy. */
  readonly unknowns: readonly Caveat[];
}

/** A span of ticks is no whole number of nanoseconds, so two releases may be this close. */
export function leastGapNs(ticks: TickScale, spanTicks: number): number {
  return Math.max(1, Math.floor(spanTicks * (1e9 / ticks.hz)));
}

/** The machine rounds a period or a deadline to the nearest tick, and to one at least. */
export const spanTicks = (ticks: TickScale, ns: number): number => Math.max(1, ticks.nearest(ns));

/** Exact for spans of up to `exactJobs`. A longer one is at least the sum of its parts. */
function leastSpansNs(atNs: readonly number[], exactJobs: number): number[] {
  const spansNs = [0];
  for (let jobs = 1; jobs < atNs.length; jobs++) {
    let leastNs = jobs > exactJobs ? spansNs[exactJobs] + spansNs[jobs - exactJobs] : Infinity;
    for (let first = 0; jobs <= exactJobs && first + jobs < atNs.length; first++) {
      leastNs = Math.min(leastNs, atNs[first + jobs] - atNs[first]);
    }
    spansNs.push(leastNs);
  }
  return spansNs;
}

function mostPendingJobs(late: LatePolicy | undefined, isPeriodic: boolean): number {
  if (late === 'skip') return 1;
  return isPeriodic ? Infinity : MAX_TRIGGERED_JOBS + 1;
}

const listedNs = ({ arrivals }: TaskSpec): readonly number[] | null =>
  arrivals && 'atNs' in arrivals ? arrivals.atNs : null;

function scenarioTasks({ tasks, durationNs }: Scenario, ticks: TickScale): DeclaredTask[] {
  const listedJobs = tasks.reduce((sum, spec) => sum + (listedNs(spec)?.length ?? 0), 1);

  function listedArrivals(spec: TaskSpec): ListedArrivals | undefined {
    const atNs = listedNs(spec)?.map((ns) => ticks.toNs(ticks.nearest(ns)));
    if (!atNs) return undefined;
    const spansNs = leastSpansNs(atNs, Math.ceil(MOST_PAIRS / listedJobs));
    const runNs = Math.max(durationNs, (atNs.at(-1) ?? 0) + spec.periodNs);
    return { spansNs, meanGapNs: Math.ceil(runNs / spansNs.length) };
  }

  return tasks.map((spec) => ({
    name: spec.name,
    priority: spec.priority,
    periodTicks: spanTicks(ticks, spec.periodNs),
    deadlineNs: ticks.toNs(spanTicks(ticks, spec.deadlineNs)),
    wcetNs: spec.wcetNs,
    bcetNs: spec.bcetNs,
    listed: listedArrivals(spec),
    jitterNs: ticks.toNs(ticks.elapsedBy(spec.jitterNs ?? 0)),
    blockingNs: spec.blockingNs ?? 0,
    body: spec.body?.some((step) => 'lock' in step) ? spec.body : [],
    isPreemptible: spec.preemptible ?? true,
    server: spec.server ?? null,
    mostPending: mostPendingJobs(spec.late, !spec.arrivals),
    isPeriodic: !spec.arrivals,
    usesFp: spec.usesFp,
    mayAbort: spec.late === 'abort',
  }));
}

/** A module's task is charged for the timer, floating point and aborts, whether or not it uses them. */
function moduleTask({ name, task, budget }: Actor, ticks: TickScale): DeclaredTask[] {
  if (!task || task.deleted) return [];
  const gapNs = task.periodNs ?? budget?.minGapNs ?? null;
  const wcetNs = budget?.wcetNs ?? null;
  return [
    {
      name,
      priority: task.priority,
      periodTicks: gapNs === null ? null : ticks.elapsedBy(gapNs),
      deadlineNs: task.deadlineNs,
      wcetNs: wcetNs === null ? null : Math.ceil(wcetNs),
      bcetNs: 0,
      jitterNs: 0,
      blockingNs: 0,
      body: [],
      isPreemptible: true,
      server: null,
      mostPending: mostPendingJobs(task.late, task.periodNs !== null),
      isPeriodic: true,
      usesFp: true,
      mayAbort: true,
    },
  ];
}

function moduleHandler({ name, kind, budget }: Actor, portIoNs: number): DeclaredHandler[] {
  if (!kind.endsWith('handler') || !budget?.minGapNs) return [];
  const isRealTime = kind === 'rt-handler';
  const workNs = isRealTime ? Math.ceil((budget.wcetNs ?? 0) + budget.portAccesses * portIoNs) : 0;
  return [{ name, isRealTime, gapNs: Math.max(1, Math.floor(budget.minGapNs)), workNs }];
}

function unknownsOf({ name, kind, module, irq, task, budget }: Actor): string[] {
  if (task && !task.deleted) {
    const missing = [
      ...(budget?.wcetNs === null ? ['wcetNs'] : []),
      ...(task.periodNs === null && budget?.minGapNs === null ? ['minGap'] : []),
    ];
    if (missing.length === 0) return [];
    return [`Task ${name} of module ${module} declares no budget: give its handle ${missing.join(' and ')}.`];
  }
  if (!kind.endsWith('handler') || budget?.minGapNs) return [];
  if (irq === 0) return [`Module ${module} sets timers, which have no budget: use a periodic task with a wcetNs.`];
  const call = kind === 'rt-handler' ? 'request_RTirq' : 'request_irq';
  const remedy = `pass { minGapNs, wcetNs, portAccesses } to ${call}`;
  return [`Handler ${name} of module ${module} declares no budget: ${remedy}.`];
}

interface Modules {
  readonly scheduler: string;
  /** As they stand when `init_module` returns. */
  readonly actors: readonly Actor[];
  /** What they do that no budget covers. */
  readonly excesses: readonly Caveat[];
}

/** Only a module's code knows what it makes, so this boots a machine and listens. */
function bootModules(scenario: Scenario): Modules {
  let { scheduler } = scenario;
  if (!scenario.modules?.length) return { scheduler, actors: [], excesses: [] };
  const actors = new Map<number, Actor>();
  const handlerOnLine = new Map<string, number | null>();
  const scenarioLocks = new Set(scenario.tasks.flatMap(({ name, body = [] }) => locksOf({ name, body })));
  const excesses = new Map<string, string>();

  function listen(note: Note): void {
    if (note.type === 'scheduler') scheduler = note.scheduler;
    if (note.type === 'actor' && note.actor.module !== undefined) actors.set(note.actor.id, note.actor);
    if (note.type === 'line') {
      const line = `${note.side} ${note.irq}`;
      if (note.actor === null) actors.delete(handlerOnLine.get(line) ?? -1);
      handlerOnLine.set(line, note.actor);
    } else if (note.type === 'lock' && !scenarioLocks.delete(note.name)) {
      const text = `A module uses the ${note.kind} ${shortName(note.name)}, and nothing bounds a wait for it: write the tasks as bodies in a scenario.`;
      excesses.set('module-lock', text);
    } else if (note.type === 'overrun') {
      const name = shortName(actors.get(note.actor)?.name ?? 'A task');
      excesses.set(
        'overrun',
        `${name} needed ${time(note.neededNs / 1e3)} in a trial run, more than it declares: raise its wcetNs.`,
      );
    }
  }

  const machine = new Machine({ ...scenario, kernel: 'rtlinux' }, ({ notes }) => notes.forEach(listen));
  // Throws the panic of a module that failed to load.
  machine.runUntil(0);
  const atBoot = { scheduler, actors: [...actors.values()] };
  try {
    if (actors.size > 0) machine.runUntil(Math.min(TRIAL_NS, scenario.durationNs));
  } catch (error) {
    if (!(error instanceof MachinePanic)) throw error;
    excesses.set('panic', `A trial run of the modules failed. ${error.message}`);
  }
  const known = new Set(atBoot.actors.map(({ id }) => id));
  const late = [...actors.values()].find(({ id, kind }) => !known.has(id) && kind !== 'process');
  if (late)
    excesses.set(
      'made-late',
      `Module ${late.module} makes ${shortName(late.name)} after it has loaded: make it in init_module.`,
    );
  return { ...atBoot, excesses: [...excesses].map(([id, text]) => doubt(id, text)) };
}

export function takeInventory(scenario: Scenario, releaseJitterNs: number): Inventory {
  const { timerHz, costs } = scenario.profile;
  const ticks = new TickScale(timerHz);
  const { scheduler, actors, excesses } = bootModules(scenario);
  return {
    scenario,
    ticks,
    scheduler,
    protocol: scenario.protocol ?? 'none',
    releaseJitterNs,
    tasks: [...scenarioTasks(scenario, ticks), ...actors.flatMap((actor) => moduleTask(actor, ticks))],
    servers: scenario.servers ?? [],
    handlers: actors.flatMap((actor) => moduleHandler(actor, costs.portIoNs)),
    hasModuleProcess: actors.some(({ kind }) => kind === 'process'),
    unknowns: [...actors.flatMap(unknownsOf).map((text) => doubt('no-budget', text)), ...excesses],
  };
}
