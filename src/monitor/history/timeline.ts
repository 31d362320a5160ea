/** Draws a stretch of events, be it from the recent past or from a kept clip. */
import { EventKind, isTaskEvent, NO_ACTOR } from '../../core/events.js';
import type { ActorKind } from '../../core/notes.js';
import type { ActorRecord } from '../parts/actors.js';
import type { BlockingRecord } from '../parts/blocking.js';
import { FlagState, flagStateAfter } from '../parts/flag.js';
import type { Lane, Timeline, TimelineQuery } from '../queries.js';
import { Columns } from './columns.js';
import { createCpuLane, paintCpuLane } from './cpu-lane.js';
import type { EventView } from './event-view.js';
import type { TaskOpening } from './task-opening.js';
import { TaskTrack } from './task-track.js';

/** What held when a stretch began. */
export interface Opening {
  readonly timeNs: number;
  /** By CPU. Undefined where it is no longer known. */
  readonly occupants: readonly (number | undefined)[];
  readonly isCliHeld: boolean;
  /** These get a lane. */
  readonly tasks: readonly TaskOpening[];
}

export interface Stretch {
  readonly events: EventView;
  /** The first event after the opening. */
  readonly start: number;
  readonly opening: Opening;
  /** The time that the source knows of. */
  readonly oldestNs: number;
  readonly newestNs: number;
}

/** Where the names come from. */
interface Names {
  readonly actors: readonly ActorRecord[];
  readonly blocking: BlockingRecord;
}

/** With no lanes for servers. */
export function drawTimeline(stretch: Stretch, { actors, blocking }: Names, query: TimelineQuery): Timeline {
  const { events, opening, oldestNs, newestNs } = stretch;
  const { fromNs, toNs } = query;
  const columns = new Columns(fromNs, Math.max(toNs, fromNs + 1), query.columns);
  const tracks = new Map(
    opening.tasks.map((task) => [task.id, new TaskTrack(task, columns, blocking.locks, opening.timeNs)]),
  );
  const lanes: Record<Exclude<ActorKind, 'task'>, Lane> = {
    'rt-handler': columns.lane(),
    'linux-handler': columns.lane(),
    process: columns.lane(),
    overhead: columns.lane(),
    dma: columns.lane(),
    idle: columns.lane(),
    unknown: columns.lane(),
  };
  const cpuLanes = new Map(query.cpuLanes?.map((cpu) => [cpu, createCpuLane(cpu, columns)]));

  const occupants: (number | undefined)[] = [];
  const sinceNs: number[] = [];
  const cpuWeight = query.cpu === undefined ? 1 / opening.occupants.length : 1;
  const handOver = (cpu: number, arriving: number | undefined, timeNs: number): void => {
    const leaving = occupants[cpu];
    if (leaving !== undefined) {
      const kind = leaving === NO_ACTOR ? 'idle' : actors[leaving].actor.kind;
      if (kind === 'task') tracks.get(leaving)?.changeCpus(-1, timeNs);
      else if ((query.cpu ?? cpu) === cpu) columns.paint(lanes[kind], sinceNs[cpu], timeNs, cpuWeight);
      const cpuLane = cpuLanes.get(cpu);
      if (cpuLane && leaving !== NO_ACTOR) paintCpuLane(cpuLane, columns, actors[leaving], sinceNs[cpu], timeNs);
    }
    if (arriving !== undefined) tracks.get(arriving)?.changeCpus(1, timeNs);
    occupants[cpu] = arriving;
    sinceNs[cpu] = timeNs;
  };

  const cliLane = columns.lane();
  let cliSinceNs: number | null = null;
  const setCli = (isHeld: boolean, timeNs: number): void => {
    if (!isHeld && cliSinceNs !== null) columns.paint(cliLane, cliSinceNs, timeNs);
    cliSinceNs = isHeld ? (cliSinceNs ?? timeNs) : null;
  };

  opening.occupants.forEach((actor, cpu) => handOver(cpu, actor, opening.timeNs));
  setCli(opening.isCliHeld, opening.timeNs);
  for (let sequence = stretch.start, end = events.firstFrom(toNs); sequence < end; sequence++) {
    const kind = events.kind(sequence);
    const subject = events.subject(sequence);
    const value = events.value(sequence);
    const timeNs = events.timeNs(sequence);
    if (kind === EventKind.Run) {
      handOver(value, subject, timeNs);
    } else if (kind === EventKind.Flag) {
      setCli(flagStateAfter(value, actors[subject].actor) === FlagState.HeldByLinux, timeNs);
    } else if (isTaskEvent(kind)) {
      tracks.get(subject)?.play(kind, value, timeNs);
    }
  }
  const endNs = Math.max(opening.timeNs, Math.min(toNs, newestNs));
  occupants.forEach((_, cpu) => handOver(cpu, undefined, endNs));
  setCli(false, endNs);

  // A column that is known only in part would pass for a quiet one, so it is left blank.
  const firstKnownColumn = columns.clamp(Math.ceil(columns.position(oldestNs)));
  const known = <Cells extends Lane | Uint8Array>(cells: Cells): Cells => cells.fill(0, 0, firstKnownColumn) as Cells;
  const blank = columns.lane();
  return {
    fromNs,
    toNs,
    columns: columns.count,
    firstKnownColumn,
    endKnownColumn: Math.max(firstKnownColumn, columns.clamp(Math.ceil(columns.position(newestNs)))),
    oldestNs,
    tasks: Array.from(tracks, ([id, track]) => ({
      id,
      name: actors[id].actor.name,
      ...track.finish(endNs, blank, known),
    })),
    servers: [],
    cpus: [...cpuLanes.values()],
    rtHandlers: known(lanes['rt-handler']),
    overhead: known(lanes.overhead),
    dma: known(lanes.dma),
    linuxHandlers: known(lanes['linux-handler']),
    linuxProcesses: known(lanes.process),
    idle: known(lanes.idle),
    linuxCli: known(cliLane),
  };
}
