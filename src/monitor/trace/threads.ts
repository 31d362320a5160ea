/** How a traced machine's threads are named, ranked and chosen. */
import type { TracedThread } from '../../core/notes.js';

/** By where timerlat measured: in the interrupt, in the woken thread, and back in user space. */
export const TIMERLAT_METERS = ['timerlat-irq', 'timerlat-thread', 'timerlat-user'];

export const NICE_0_PRIORITY = 120;
const LEAST_REAL_TIME_PRIORITY = 99;
/** The kernel cuts a name to this many characters. */
const NAME_LENGTH = 15;

export const isRealTime = (priority: number | null): boolean =>
  priority !== null && priority <= LEAST_REAL_TIME_PRIORITY;

export const isDeadline = (priority: number | null): boolean => priority !== null && priority < 0;

/** A trace does not say which threads are the kernel's, but they have well-known names. */
const INTERRUPT_THREAD = /^(?:irq\/\d|irq_work\/|ksoftirqd\/|ktimers(?:oftd)?\/|sirq-|softirq-)/;
const KERNEL_THREAD =
  /^(?:kworker\/|rcu[a-z]{0,3}[/_]|migration\/|cpuhp\/|idle_inject\/|watchdog(?:\/|d$)|posixcputmr\/|sugov:|jbd2\/|k(?:threadd|swapd|compactd|hugepaged|auditd|devtmpfs))/;

export const isInterruptThread = (name: string): boolean => INTERRUPT_THREAD.test(name);
export const isKernelThread = (name: string): boolean => KERNEL_THREAD.test(name) || isInterruptThread(name);

/** In the numbers that `chrt` and `nice` take. */
export function describePriority(priority: number): string {
  if (isDeadline(priority)) return 'deadline';
  return isRealTime(priority) ? `RT ${LEAST_REAL_TIME_PRIORITY - priority}` : `nice ${priority - NICE_0_PRIORITY}`;
}

/** Threads share names, so theirs come with the pid, as trace-cmd writes them. */
export function fullName({ name, thread }: { name: string; thread?: Pick<TracedThread, 'pid'> }): string {
  return thread ? `${name}:${thread.pid}` : name;
}

export const irqName = (irq: number, handler: string): string => `IRQ ${irq} (${handler})`;

export type TaskFilter = (name: string, pid: number) => boolean;

/** Pids and parts of names in any letter case, parted by commas. With none, it lets every task through. */
export function taskFilter(text: string): TaskFilter {
  const words = text.split(',').flatMap((word) => word.trim().toLowerCase() || []);
  const tests = words.map((word): TaskFilter => {
    if (/^\d+$/.test(word)) return (_name, pid) => pid === Number(word);
    return (name, pid) => {
      const lower = name.toLowerCase();
      return lower.includes(word) || `${lower}:${pid}` === word || lower === word.slice(0, NAME_LENGTH);
    };
  });
  return (name, pid) => tests.length === 0 || tests.some((test) => test(name, pid));
}
