import { type Alarm, type Timers, TIME_ZERO } from '../clock.js';
import type { Board } from '../hardware/board.js';
import { PriorityQueue } from '../priority-queue.js';

/** Section 3.4: any number of timers on one 8254 in one-shot mode, and global time as the sum of its intervals. */
export class TimerService implements Timers {
  private readonly timers = new PriorityQueue<() => void>();
  private summedTicks = TIME_ZERO;
  /** The timer that the 8254 is counting towards. */
  private armedForTicks = Infinity;
  private readonly actor: number;

  constructor(private readonly board: Board) {
    this.actor = board.actors.addOverhead('timer programming');
  }

  get nowTicks(): number {
    return this.summedTicks + this.board.pit.ticksSinceLoad;
  }

  /** Reprogramming is slow, so it is done only for an earlier timer. A cancelled one just costs an idle interrupt. */
  get needsProgramming(): boolean {
    return this.timers.minKey < this.armedForTicks;
  }

  create(ring: () => void): Alarm {
    return this.timers.create(ring);
  }

  /** The handler of IRQ 0. */
  interrupt(): void {
    this.armedForTicks = Infinity;
    this.ringAndProgram();
  }

  ringAndProgram(): void {
    const { timers } = this;
    const { cpu, costs, pit } = this.board;
    // Not `this.nowTicks`, whose result V8 boxes whenever it does not inline the getter.
    const nowTicks = this.summedTicks + pit.ticksSinceLoad;
    while (timers.minKey <= nowTicks) timers.pop()();
    if (!this.needsProgramming) return;

    cpu.burn(this.actor, costs.timerProgramNs);
    this.summedTicks += pit.ticksSinceLoad;
    this.armedForTicks = timers.minKey;
    // A wait longer than the counter interrupts early, finds nothing due, and goes on with another shot.
    pit.loadOneShot(Math.max(1, timers.minKey - this.summedTicks));
  }
}
