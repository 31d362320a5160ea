/** Who shares which lock, and whether the order in which they are taken can deadlock. */
import type { BodyStep, LockProtocol } from '../core/scenario.js';
import { Effort } from './effort.js';
import { sumOf } from './streams.js';
import type { LockRequest } from './types.js';

interface Locker {
  readonly name: string;
  readonly body: readonly BodyStep[];
}

/** A lock that a task asks for while it holds others. */
interface NestedRequest {
  readonly task: string;
  readonly held: readonly string[];
  readonly wants: string;
}

export const locksOf = ({ body }: Locker): string[] => body.flatMap((step) => ('lock' in step ? step.lock : []));

export const runNsOf = (body: readonly BodyStep[]): number => sumOf(body, (step) => ('runNs' in step ? step.runNs : 0));

/** Under the other protocols a job that has started always finds its locks free. */
export const canWaitForLocks = (protocol: LockProtocol): boolean => protocol === 'none' || protocol === 'inheritance';

/** The locks that more than one task takes, each with those tasks, in the order given. */
export function sharedLocks<Task extends Locker>(tasks: readonly Task[]): Map<string, Task[]> {
  const users = new Map<string, Task[]>();
  for (const task of tasks.filter(({ body }) => body.length > 0)) {
    for (const lock of new Set(locksOf(task))) {
      const sharers = users.get(lock) ?? [];
      sharers.push(task);
      users.set(lock, sharers);
    }
  }
  return new Map([...users].filter(([, sharers]) => sharers.length > 1));
}

export function nestedRequestsOf({ name, body }: Locker): NestedRequest[] {
  const requests: NestedRequest[] = [];
  const held = new Set<string>();
  for (const step of body) {
    if ('unlock' in step) held.delete(step.unlock);
    if (!('lock' in step)) continue;
    if (held.size > 0) requests.push({ task: name, held: [...held], wants: step.lock });
    held.add(step.lock);
  }
  return requests;
}

/** Drops requests that lead nowhere. If all tasks take their locks in one order, none is left. */
function onPossibleCycles(requests: readonly NestedRequest[], effort: Effort): readonly NestedRequest[] {
  while (effort.spend(sumOf(requests, ({ held }) => held.length))) {
    const held = new Set(requests.flatMap((request) => request.held));
    const kept = requests.filter(({ wants }) => held.has(wants));
    if (kept.length === requests.length) break;
    requests = kept;
  }
  return requests;
}

/**
 * Looks for tasks that can each hold what the one before wants, all at once. A lock that two of them both hold keeps
 * them apart, as in Havelund's Goodlock. Null if there are none.
 */
export function findDeadlock(tasks: readonly Locker[], protocol: LockProtocol): LockRequest[] | 'cut short' | null {
  if (!canWaitForLocks(protocol)) return null;
  const effort = Effort.forTasks(0);
  const requests = onPossibleCycles(tasks.flatMap(nestedRequestsOf), effort);
  const termsPerPass = sumOf(requests, ({ held }) => held.length ** 2);
  const canCoexist = (a: NestedRequest, b: NestedRequest): boolean =>
    a.task !== b.task && !a.held.some((lock) => b.held.includes(lock));

  function close(chain: readonly NestedRequest[]): ReturnType<typeof findDeadlock> {
    const { wants } = chain[chain.length - 1];
    if (chain[0].held.includes(wants)) {
      return chain.map(({ task, wants }, i) => ({ task, holds: chain[(i || chain.length) - 1].wants, wants }));
    }
    if (!effort.spend(termsPerPass * chain.length)) return 'cut short';
    for (const next of requests) {
      if (!next.held.includes(wants) || !chain.every((link) => canCoexist(link, next))) continue;
      const found = close([...chain, next]);
      if (found) return found;
    }
    return null;
  }

  for (const first of requests) {
    const found = close([first]);
    if (found) return found;
  }
  return null;
}
