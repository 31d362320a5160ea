/** How a component reaches the session on screen, be it a simulation or a trace. */
import { createContext } from 'react';
import { LINUX_HANDLERS, RT_HANDLERS } from '../../core/meter-names.js';
import type { BootNote, Command } from '../../core/notes.js';
import type { KernelName } from '../../core/scenario.js';
import type { Case, CaseKind } from '../../monitor/explanation.js';
import type { Timeline } from '../../monitor/queries.js';
import type { Snapshot, TaskSnapshot } from '../../monitor/snapshot.js';
import type { Session } from '../../session/session.js';
import { seriesTone, type LegendEntry, type Span, type Tone } from '../draw/line.js';
import { useRequired, useStore } from './hooks.js';
import { listAtom, listOf, type List, type Ordering } from './list.js';
import type { Playback } from './playback.js';
import { FILTER } from './store.js';

/** A row of the timeline that is no task's: Linux, a server's budget, or a traced CPU. */
export interface OtherLane {
  readonly name: Span;
  readonly cpu?: number;
  /** Gives what to draw in each cell. The timeline has `SLICES_A_CELL` columns for one. */
  readonly draw: (timeline: Timeline) => (cell: number) => Span | null;
  /** Lanes that share an entry share the object, so that it is listed once. */
  readonly legend?: readonly LegendEntry[];
}

/** What differs between a simulation and a trace, in the views that they share. */
export interface SessionKind {
  /** What time can be travelled through, such as "the recording". */
  readonly rangeName: string;
  /** What the user's clock reads at the session's time 0. */
  readonly clockBaseNs: number;
  readonly instant: (ns: number, precise: boolean) => string;
  /** What follows the clock in the header of a file. */
  readonly progress: (nowNs: number, range: { startNs: number; endNs: number }) => string;
  /** How to answer "go to". */
  readonly timeAdvice: string;
  /** Throws an InputError. */
  readonly parseInstant: (text: string) => number;
  readonly taskOrderings: readonly Ordering<TaskSnapshot>[];
  readonly listedTasks: (snapshot: Snapshot, filter: string) => TaskSnapshot[];
  readonly noTasks: string;
  readonly stateOf: (task: TaskSnapshot) => Span;
  readonly releaseWord: string;
  /** The most telling first. */
  readonly otherLanes: (snapshot: Snapshot, rows: number) => OtherLane[];
  /** Whether tasks are so many that the timeline leaves out those that do nothing in its window. */
  readonly hidesQuietTasks: boolean;
  /** The stretch of time that a timeline of so many columns shows until it is zoomed. */
  readonly usualSpanNs: (snapshot: Snapshot, columns: number) => number;
  /** The case that a jump to a worst latency arrives at. */
  readonly worstKind: CaseKind;
  /** Best first. */
  readonly rankCases: (cases: readonly Case[], snapshot: Snapshot) => Case[];
  readonly caseWord: (kind: CaseKind) => string;
  readonly noCases: string;
}

export interface SessionScope {
  readonly playback: Playback;
  readonly session: Session;
  /** Taken anew for each frame. */
  readonly snapshot: Snapshot;
  readonly kind: SessionKind;
  /** Kept by `useTasks`, so that a frame sorts them once. */
  tasks?: List<TaskSnapshot>;
}

export const SessionContext = createContext<SessionScope | null>(null);

export const useSession = (): SessionScope => useRequired(SessionContext);
export const useSnapshot = (): Snapshot => useSession().snapshot;

export const isRtLinux = (snapshot: Snapshot): boolean => snapshot.boot.kernel === 'rtlinux';
export const otherKernelOf = (snapshot: Snapshot): KernelName => (isRtLinux(snapshot) ? 'linux' : 'rtlinux');
export const hasLoad = ({ loads }: Pick<Snapshot, 'loads'>): boolean => Object.values(loads).includes(true);

/** Tasks alone on a machine with no costs. Nothing happens in Linux, and its interrupts are beside the point. */
export const isTextbook = ({ tasks, boot, linux, cpu, loads, meters }: Snapshot): boolean =>
  tasks.length > 0 &&
  // Before any time has passed, every machine has cost nothing.
  (boot.machine.id === 'ideal' || cpu.total.idle + cpu.total.realTime > 0) &&
  linux.cpuShare + cpu.total.overhead === 0 &&
  !hasLoad({ loads }) &&
  meters.every(({ name }) => name === RT_HANDLERS || name === LINUX_HANDLERS);

export const TASK_LIST = listAtom();

/** The tasks that pass the filter, in the user's order. Every view shares its cursor. */
export function useTasks(): List<TaskSnapshot> {
  const scope = useSession();
  const { snapshot, kind } = scope;
  const store = useStore();
  const spec = { state: TASK_LIST, idOf: ({ id }: TaskSnapshot) => id, orderings: kind.taskOrderings };
  scope.tasks ??= listOf(spec, kind.listedTasks(snapshot, store.get(FILTER)), store);
  return scope.tasks;
}

/** By run. Keyed by snapshot, it would carry every frame's data into V8's old generation. */
const toneTables = new WeakMap<BootNote, Map<number, Tone>>();

/** A task keeps one colour everywhere: under the other kernel too, and after its module is loaded again. */
export function taskTone(snapshot: Snapshot, id: number): Tone {
  let tones = toneTables.get(snapshot.boot);
  if (tones?.size !== snapshot.tasks.length || !tones.has(snapshot.tasks.at(-1)?.id ?? -1)) {
    const places = new Map<string | number, number>();
    const placeOf = (key: string | number): number => places.get(key) ?? places.set(key, places.size).size - 1;
    tones = new Map(snapshot.tasks.map((task) => [task.id, seriesTone(placeOf(task.thread?.pid ?? task.name))]));
    toneTables.set(snapshot.boot, tones);
  }
  return tones.get(id) ?? 'faint';
}

/** Gives a function that commands the machine, or else says why it cannot. That returns whether it did. */
export function useCommand(): (command: Command, done?: string) => boolean {
  const { playback, session } = useSession();
  const store = useStore();
  return (command, done) => {
    const canObey = session.travel.isAtEnd && !session.ended;
    if (canObey) playback.apply(command);
    if (!session.travel.isAtEnd) store.notify('The past cannot be changed. Press > to return to the present.');
    else if (!canObey) store.notify('The machine has stopped. Press R to start it again.');
    else if (done) store.notify(done);
    return canObey;
  };
}
