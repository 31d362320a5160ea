/**
 * SimSo's choice among equally urgent jobs. The built-in policies give the CPU to the task listed first, even if that
 * preempts an equal. SimSo never preempts an equal, and each of its schedulers has its own rule for those that wait.
 */
import { type Entry, PriorityQueue } from '../../core/priority-queue.js';
import type { ModuleImage } from '../../core/scenario.js';
import { SIMSO_EDF, SIMSO_PRIORITY } from '../../core/schedulers/built-in.js';
import type { ScheduledTask, Scheduler } from '../../core/schedulers/scheduler.js';

/** In order of release; the same, but a preempted job goes to the back; or in the order of the file. */
export type TieRule = 'first-come' | 'take-turns' | 'listed-first';

interface Place {
  readonly task: ScheduledTask;
  entry: Entry<Place> | null;
  firstReleaseNs: number;
  releaseNs: number;
  /** When SimSo would have put the present job on its calendar, which orders the jobs of one instant. */
  bookedNs: number;
  /** The decision before which its last job ended. */
  endedAt: number;
}

class SimsoScheduler implements Scheduler {
  private readonly places: Place[] = [];
  private readonly waiting = new PriorityQueue<Place>();
  private readonly arrivals = new Set<Place>();
  private running: Place | null = null;
  private decisions = 0;
  private turns = 0;

  constructor(
    private readonly keyOf: (task: ScheduledTask) => number,
    private readonly rule: TieRule,
  ) {}

  add(task: ScheduledTask): void {
    const releaseNs = task.deadlineNs - task.relativeDeadlineNs;
    const place = (this.places[task.index] ??= {
      task,
      entry: null,
      firstReleaseNs: releaseNs,
      releaseNs: -1,
      bookedNs: -1,
      endedAt: -1,
    });
    // A job that had to wait for the one before it comes after those that are released as that one ends.
    place.bookedNs = place.endedAt === this.decisions ? Number.MAX_SAFE_INTEGER : place.releaseNs;
    place.releaseNs = releaseNs;
    this.arrivals.add(place);
  }

  remove(task: ScheduledTask): void {
    const place = this.places[task.index];
    place.entry?.cancel();
    if (place === this.running) this.running = null;
    this.arrivals.delete(place);
    place.endedAt = this.decisions;
  }

  pick(): ScheduledTask | null {
    this.decisions++;
    this.admitArrivals();
    const { running, waiting } = this;
    const best = waiting.top;
    if (best && (!running || best.key < this.keyOf(running.task))) {
      best.cancel();
      if (running) this.enqueue(running, this.rule === 'first-come' ? running.entry?.rank : undefined);
      this.running = best.item;
    }
    return this.running?.task ?? null;
  }

  private admitArrivals(): void {
    const inOrder = [...this.arrivals].sort(
      (a, b) => a.bookedNs - b.bookedNs || b.firstReleaseNs - a.firstReleaseNs || a.task.index - b.task.index,
    );
    for (const place of inOrder) this.enqueue(place);
    this.arrivals.clear();
  }

  private enqueue(place: Place, turn = this.turns++): void {
    place.entry = this.waiting.create(place, this.rule === 'listed-first' ? place.task.index : turn);
    place.entry.set(this.keyOf(place.task));
  }
}

/** It takes over from the scenario's scheduler, as a user's would, unless --scheduler insists on another. */
export function tieModule(byDeadline: boolean, rule: TieRule): ModuleImage {
  const name = byDeadline ? SIMSO_EDF : SIMSO_PRIORITY;
  const keyOf = (task: ScheduledTask): number => (byDeadline ? task.deadlineNs : task.priority);
  return {
    name,
    link: () => ({ init_module: (rt) => rt.rt_install_scheduler(name, new SimsoScheduler(keyOf, rule)) }),
  };
}
