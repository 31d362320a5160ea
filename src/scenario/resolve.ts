/** Fills in a draft's defaults, and gives the scenario that a machine boots from. */
import { CLOCK_HZ } from '../apps/sample-clock.js';
import type { Caveat } from '../core/caveat.js';
import type { Profile } from '../core/profile.js';
import {
  type Arrivals,
  type BodyStep,
  DEFAULT_CLI_LOAD,
  type FifoProcessSpec,
  type FifoSpec,
  type LoadSpec,
  type LoadType,
  RT_LOWEST_PRIORITY,
  type Scenario,
  type ServerSpec,
  SPARE_IRQS,
  type TaskSpec,
} from '../core/scenario.js';
import { APPS } from './apps.js';
import { scenarioFlaws } from './consistency.js';
import {
  type FifoDraft,
  type LoadDraft,
  prioritised,
  type ProcessDraft,
  type ScenarioDraft,
  type ScenarioSource,
  type ServerDraft,
  type StepDraft,
  type TaskDraft,
  wcetOf,
} from './draft.js';
import { flawError } from './flaw.js';
import type { Overrides } from './overrides.js';

const DEFAULT_DURATION_NS = 10e9;
/** Ample for the first samples to come from a busy disk. */
const PLAYER_START_S = 0.1;

function resolveLoad({ type, intensity = 1, hold, every }: LoadDraft): LoadSpec {
  if (type !== 'cli') return { type, intensity };
  return { type, intensity, holdNs: hold ?? DEFAULT_CLI_LOAD.holdNs, everyNs: every ?? DEFAULT_CLI_LOAD.everyNs };
}

function chooseLoads(listed: readonly LoadDraft[], chosen: readonly LoadType[] | undefined): readonly LoadDraft[] {
  if (!chosen) return listed;
  const added = [...new Set(chosen)].filter((type) => !listed.some((load) => load.type === type));
  return [...listed.filter(({ type }) => chosen.includes(type)), ...added.map((type) => ({ type }))];
}

type Priorities = ReadonlyMap<TaskDraft | ServerDraft, number>;

/** Unless they are given, the shortest period gets priority 1. The sort is stable, so ties go to the one listed first. */
function prioritiesOf(draft: ScenarioDraft): Priorities {
  const byPeriod = prioritised(draft).sort((a, b) => a.period - b.period);
  return new Map(byPeriod.map((entry, rank) => [entry, entry.priority ?? rank + 1]));
}

/** Hands out the spare lines that no task asks for, and starts again when they run out. */
function irqAllocator(tasks: readonly TaskDraft[]): () => number {
  const unclaimed = SPARE_IRQS.filter((irq) => !tasks.some(({ sporadic }) => sporadic?.irq === irq));
  const lines = unclaimed.length > 0 ? unclaimed : SPARE_IRQS;
  let allocated = 0;
  return () => lines[allocated++ % lines.length];
}

function resolveArrivals({ sporadic, period }: TaskDraft, allocateIrq: () => number): Arrivals | null {
  if (!sporadic) return null;
  const irq = sporadic.irq ?? allocateIrq();
  return sporadic.at ? { irq, atNs: sporadic.at } : { irq, meanGapNs: sporadic.mean ?? 2 * period };
}

function resolveStep({ run = 0, lock, unlock }: StepDraft): BodyStep {
  if (lock !== undefined) return { lock };
  return unlock === undefined ? { runNs: run } : { unlock };
}

function resolveServer(server: ServerDraft, priorities: Priorities): ServerSpec {
  const { name, type, budget, period, hard = false } = server;
  const ranking = type === 'cbs' ? { hard } : { priority: priorities.get(server) };
  return { name, type, budgetNs: budget, periodNs: period, ...ranking };
}

function resolveTasks({ tasks = [], servers = [] }: ScenarioDraft, priorities: Priorities): TaskSpec[] {
  const allocateIrq = irqAllocator(tasks);
  return tasks.map((task) => ({
    name: task.name,
    periodNs: task.period,
    wcetNs: wcetOf(task),
    bcetNs: task.bcet ?? wcetOf(task),
    deadlineNs: task.deadline ?? task.period,
    offsetNs: task.offset ?? 0,
    priority: priorities.get(servers.find(({ name }) => name === task.server) ?? task) ?? RT_LOWEST_PRIORITY,
    usesFp: task.fp ?? false,
    late: task.late ?? 'queue',
    arrivals: resolveArrivals(task, allocateIrq),
    get: task.get ?? null,
    put: task.put ?? null,
    body: task.body?.map(resolveStep),
    jitterNs: task.jitter,
    blockingNs: task.blocking,
    preemptible: task.preemptible,
    server: task.server,
  }));
}

function resolveFifo({ id, size, kind, reader, writer }: FifoDraft): FifoSpec {
  const resolveProcess = (role: string, { name, chunk, work, sleep }: ProcessDraft): FifoProcessSpec => ({
    name: name ?? `${role}${id}`,
    chunkBytes: chunk ?? size,
    workNs: work ?? 0,
    sleepNs: sleep ?? 0,
  });
  return {
    id,
    sizeBytes: size,
    kind,
    reader: reader ? resolveProcess('reader', reader) : null,
    writer: writer ? resolveProcess('writer', writer) : null,
  };
}

/** A user's sound is heard to its end, in whole seconds. */
function defaultDurationNs({ audio }: Overrides): number {
  return audio ? Math.ceil(audio.length / CLOCK_HZ + PLAYER_START_S) * 1e9 : DEFAULT_DURATION_NS;
}

function caveatsOf({ caveats, draft }: ScenarioSource): readonly Caveat[] | undefined {
  const stated = draft.caveats?.map(({ text, blocksYes = true }) => ({ id: 'stated-in-scenario', text, blocksYes }));
  return stated ? [...(caveats ?? []), ...stated] : caveats;
}

export function resolveScenario(source: ScenarioSource, profile: Profile, overrides: Overrides): Scenario {
  const { name, lesson, draft, locate } = source;
  const flaws = [...scenarioFlaws(draft, profile)];
  if (flaws.length > 0) throw flawError(flaws, locate);
  const priorities = prioritiesOf(draft);
  const hasCbs = draft.servers?.some(({ type }) => type === 'cbs');
  return {
    name,
    // A lesson is about the scenario's own scheduler and protocol.
    lesson: (overrides.scheduler ?? overrides.protocol) === undefined ? lesson : undefined,
    profile,
    kernel: overrides.kernel ?? draft.kernel ?? 'rtlinux',
    scheduler: overrides.scheduler ?? draft.scheduler ?? (hasCbs ? 'edf' : 'fixed-priority'),
    protocol: overrides.protocol ?? draft.protocol,
    seed: overrides.seed ?? draft.seed ?? 1,
    durationNs: overrides.duration ?? draft.duration ?? defaultDurationNs(overrides),
    probe: draft.probe ?? false,
    loads: chooseLoads(draft.loads ?? [], overrides.loads).map(resolveLoad),
    tasks: resolveTasks(draft, priorities),
    servers: draft.servers?.map((server) => resolveServer(server, priorities)),
    fifos: (draft.fifos ?? []).map(resolveFifo),
    modules: source.modules ?? draft.apps?.map((app) => ({ name: app, link: () => APPS[app].create(overrides.audio) })),
    caveats: caveatsOf(source),
  };
}
