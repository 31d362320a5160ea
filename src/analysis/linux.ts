/** What is left for Linux, which runs only when nothing else wants to. */
import type { Costs } from '../core/profile.js';
import { Effort } from './effort.js';
import { type Model, unserved } from './model.js';
import {
  atMeanRate,
  type Bound,
  burstOf,
  merged,
  roundedUp,
  type Stream,
  sumOf,
  timeToServe,
  withCost,
} from './streams.js';
import { spareShare } from './utilisation.js';

/** A handler that has no work can still scan for soft interrupts twice: at its `sti` and at its `iret`. */
const SCANS_PER_LINE = 2;

/** A soft CBS never leaves its tasks waiting while the CPU is free, so they count in its place. */
function streamsOf({ interrupts, tasks, servers }: Model): Stream[] {
  const ofServers = servers.flatMap(({ type, isSoft, budgetNs, asTask }): Stream[] => {
    // A hard CBS's budget can be spent late in one period and early in the next.
    if (!isSoft) return [type === 'cbs' ? { ...asTask, jitterNs: asTask.periodNs } : asTask];
    const served = tasks.filter(({ server }) => server === asTask.name);
    return served.map((task) =>
      withCost(task, task.costNs + Math.ceil(task.wcetNs / budgetNs) * (asTask.costNs - budgetNs)),
    );
  });
  return [...interrupts, ...unserved(tasks), ...ofServers];
}

/** The longest time in which Linux does not get even a nanosecond. */
export function starvation(model: Model, costs: Costs): Bound {
  const streams = merged(streamsOf(model));
  const lines = model.interruptions.filter(({ side }) => side === 'linux').length;
  const workNs = model.kernelBlockingNs + lines * SCANS_PER_LINE * costs.softReturnNs + 1;
  const { ns, exact } = timeToServe(workNs, streams, spareShare(streams), Effort.forTasks(model.tasks.length));
  return { ns: ns - 1, exact };
}

/** The CPU as Linux gets it over several busy periods, each of which may begin with a cold cache. */
export class LinuxSupply {
  readonly share: number;
  private readonly streams: readonly Stream[];
  private readonly blockingNs: number;
  private readonly effort: Effort;

  constructor(model: Model, { handlerRefillNs, taskRefillNs }: Costs) {
    const interrupts = model.interruptions.filter(({ side }) => side !== 'dma');
    this.streams = merged(
      [
        ...streamsOf(model),
        ...interrupts.map((stream) => withCost(stream, handlerRefillNs)),
        ...model.tasks.map((task) => withCost(task, handlerRefillNs * (task.mayAbort ? 2 : 1) + taskRefillNs)),
        ...model.servers.map(({ asTask, refills }) => withCost(asTask, refills * (handlerRefillNs + taskRefillNs))),
      ].map(atMeanRate),
    );
    this.share = Math.max(0, spareShare(this.streams));
    this.blockingNs = model.kernelBlockingNs;
    this.effort = Effort.forTasks(model.tasks.length);
  }

  /** The longest that Linux can need to get through `workNs`, and then act. */
  timeForNs(workNs: number): number {
    return timeToServe(this.blockingNs + workNs + 1, this.streams, this.share, this.effort.part(1 / 4)).ns;
  }

  /** The same as a straight line: each further nanosecond of work adds `1 / share`. */
  linearTimeForNs(workNs: number): number {
    return roundedUp((this.blockingNs + workNs + 1 + sumOf(this.streams, burstOf)) / this.share);
  }
}
