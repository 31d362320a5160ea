/** The words for why a task cannot run, which the log and the accounts share. A detail follows the state's name. */
import { SleepReason, ThrottleReason } from '../core/events.js';
import { type BlockingRecord, serverOf } from './parts/blocking.js';
import { formatTime } from '../text/units.js';
import type { Deadlock } from './snapshot.js';

const SLEEPS: Readonly<Record<SleepReason, string>> = {
  [SleepReason.Unknown]: ' until a timer or a device woke it',
  [SleepReason.Tick]: " until Linux's next 10 ms tick",
  [SleepReason.Jitter]: ' through its release jitter',
  [SleepReason.MeasuredLatency]: ' through the measured wakeup latency',
  [SleepReason.Disk]: ', waiting for a device or a page',
};

export function sleepDetail(reason: SleepReason): string {
  return SLEEPS[reason];
}

export function throttleDetail(blocking: BlockingRecord, task: number, reason: ThrottleReason): string {
  switch (reason) {
    case ThrottleReason.Server: {
      const server = serverOf(blocking, task);
      return `, with no budget left in ${server ? `server ${server.spec.name}` : 'its server'}`;
    }
    case ThrottleReason.RtRuntime:
      return " by Linux's real-time throttling (sched_rt_runtime_us)";
    case ThrottleReason.DeadlineRuntime:
      return ', with its SCHED_DEADLINE runtime used up';
  }
}

export function lockWords({ locks }: BlockingRecord, lock: number): string {
  return `${locks[lock].kind === 'mutex' ? 'lock' : 'semaphore'} ${locks[lock].name}`;
}

export function deadlockSentence({ atNs, tasks, locks }: Deadlock): string {
  const waits = tasks.map(
    (task, at) => `${task} waits for ${locks[at]}, which ${tasks[(at + 1) % tasks.length]} holds`,
  );
  return `Deadlock at ${formatTime(atNs)}: ${waits.join('; ')}.`;
}
