import type { Caveat } from '../core/caveat.js';
import { IRQ_COUNT } from '../core/hardware/irq.js';
import { LINUX_HANDLERS, RT_HANDLERS } from '../core/meter-names.js';
import type { BootNote } from '../core/notes.js';
import { LOAD_TYPES, type LoadType } from '../core/scenario.js';
import type { ActorRecord } from './parts/actors.js';
import { type BlockingRecord, createBlocking } from './parts/blocking.js';
import { CpuCategory } from './parts/cpu-category.js';
import { type CpuRecord, createCpu } from './parts/cpus.js';
import type { FifoRecord } from './parts/fifos.js';
import { createFlag, type FlagRecord } from './parts/flag.js';
import { createLine, type LineRecord } from './parts/lines.js';
import { createMeter, type MeterRecord } from './parts/meters.js';
import { createNotables, type NotableRing } from './parts/notables.js';
import { createTrace, type TraceRecord } from './trace/fold.js';
import type { CounterSnapshot, Message } from './snapshot.js';
import type { Archive } from './why/archive.js';
import { type CaseTable, createCaseTable } from './why/cases.js';
import type { CauseBlock } from './why/causes.js';
import { createRecentEvents, type RecentEvents } from './why/recent-events.js';

/**
 * All that the monitor has gathered. It holds only plain objects, maps, arrays and typed arrays, and its records refer to
 * each other by number, so a deep copy is a checkpoint. Only the archives grow, with the logarithm of time.
 */
export interface MonitorState {
  eventCount: number;
  startNs: number;
  lastEventNs: number;
  boot: BootNote | null;
  stockLinux: boolean;
  /** Null for a simulated machine. */
  trace: TraceRecord | null;
  scheduler: string;
  schedulers: readonly string[];
  /** Whether each is loaded. */
  readonly modules: Map<string, boolean>;
  readonly messages: Message[];
  readonly counters: (Omit<CounterSnapshot, 'count'> & { count: number })[];
  readonly loads: Record<LoadType, boolean>;
  panic: string | null;
  readonly caveats: Caveat[];
  readonly overruns: { readonly actor: number; readonly neededNs: number }[];
  readonly blocking: BlockingRecord;
  peaksSinceNs: number;
  mask: number;
  maskSinceNs: number;
  flag: FlagRecord;
  readonly actors: ActorRecord[];
  /** The tasks that have a job, or have had one since events were last dropped. It spares a search of thousands. */
  active: number[];
  readonly cpus: CpuRecord[];
  readonly lines: readonly LineRecord[];
  /** These two are indexed by number, and have holes where a number is not in use. */
  readonly fifos: FifoRecord[];
  readonly meters: MeterRecord[];
  readonly rtHandlers: MeterRecord;
  readonly linuxHandlers: MeterRecord;
  /** By topic. */
  readonly notables: readonly NotableRing[];
  readonly recent: RecentEvents;
  readonly causeArchives: Map<number, Archive<CauseBlock>>;
  readonly cases: CaseTable;
}

export function createState(): MonitorState {
  return {
    eventCount: 0,
    startNs: 0,
    lastEventNs: 0,
    boot: null,
    stockLinux: false,
    trace: null,
    scheduler: '',
    schedulers: [],
    modules: new Map(),
    messages: [],
    counters: [],
    loads: Object.fromEntries(LOAD_TYPES.map((load) => [load, false])) as Record<LoadType, boolean>,
    panic: null,
    caveats: [],
    overruns: [],
    blocking: createBlocking(),
    peaksSinceNs: 0,
    mask: 0,
    maskSinceNs: 0,
    flag: createFlag(0),
    actors: [],
    active: [],
    cpus: [createCpu(0, CpuCategory.Idle)],
    lines: Array.from({ length: IRQ_COUNT }, createLine),
    fifos: [],
    meters: [],
    rtHandlers: createMeter(RT_HANDLERS),
    linuxHandlers: createMeter(LINUX_HANDLERS),
    notables: createNotables(),
    recent: createRecentEvents(),
    causeArchives: new Map(),
    cases: createCaseTable(),
  };
}

/** Starts every clock at the time of the boot note, which is the first event. */
export function boot(state: MonitorState, note: BootNote, startNs: number): void {
  state.boot = note;
  state.stockLinux = note.kernel === 'linux';
  state.trace = note.trace ? createTrace(note.trace.clockBaseS) : null;
  state.startNs = state.peaksSinceNs = state.recent.openSinceNs = startNs;
  state.flag = createFlag(startNs);
  state.cpus[0] = createCpu(startNs, note.trace ? CpuCategory.Unknown : CpuCategory.Idle);
}

export function allMeters(state: MonitorState): MeterRecord[] {
  const declared = Object.values(state.meters);
  return state.trace ? declared : [...declared, state.rtHandlers, state.linuxHandlers];
}
