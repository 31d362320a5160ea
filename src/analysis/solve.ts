/** Picks the method that fits a model, and gives either every response or the verdict alone. */
import type { Answer } from '../core/caveat.js';
import { type Blocking, blockingEffort, canBlock } from './blocking.js';
import { blockingIn, type Demand, type EdfSet, edfSet, streamsOf, testDemand } from './edf-demand.js';
import { type EdfResponse, EdfResponses } from './edf-response.js';
import { Effort } from './effort.js';
import { fixedPriorityResponses, levelsHold, type RankedSet, rankedSet, responseAt } from './fixed-priority.js';
import { sharedLocks } from './locks.js';
import { budgetJobOf, meetsDeadline, type Model, type ModelServer, type ModelTask, type Response } from './model.js';
import { type ServedResponse, servedResponses, type Service } from './servers.js';
import { spareShare } from './utilisation.js';

/** A step of a body costs more than a term of a sum. */
const TERMS_PER_STEP = 4;

interface Solved<Set, Result extends Response, Test> {
  readonly model: Model;
  readonly set: Set;
  /** In the order of `set.tasks`. */
  readonly responses: readonly (Result & { readonly blocking: Blocking })[];
  readonly demand: Test;
  /** In the order of the model's servers. */
  readonly services: readonly Service[];
  readonly served: ReadonlyMap<ModelTask, ServedResponse>;
  /** The share of the CPU that tasks, servers and overheads leave. Its sign is exact. */
  readonly spare: number;
}

export type RankedSolution = Solved<RankedSet, Response, null>;
export type EdfSolution = Solved<EdfSet, EdfResponse, Demand>;
export type Solution = RankedSolution | EdfSolution;

/** With a shared lock and no protocol, EDF's tasks are analysed as equals under fixed priorities. */
const goesByDeadline = (model: Model): boolean =>
  model.isEdf && (model.protocol !== 'none' || sharedLocks(model.tasks).size === 0);

function serveAll(model: Model, services: readonly Service[], effort: Effort): Map<ModelTask, ServedResponse> {
  return new Map(model.servers.flatMap((server, i) => servedResponses(model, server, services[i], effort.part(1 / 2))));
}

function edfService(responses: EdfResponses, server: ModelServer, effort: Effort): Service {
  const job = budgetJobOf(server);
  const dueAtOnce = { ...job, costNs: 0, deadlineNs: 0, jitterNs: 0 };
  return {
    response: responses.of(job, false, effort.part(1 / 2)),
    latenessNs: server.type === 'cbs' ? responses.of(dueAtOnce, false, effort.part(1 / 2)).ns : 0,
  };
}

function solveEdf(model: Model): EdfSolution {
  const set = edfSet(model);
  const demand = testDemand(set, Effort.forTasks(set.tasks.length), 'first failure');
  const effort = Effort.forTasks(set.tasks.length);
  const search = new EdfResponses(set, effort.part(1 / 4));
  const services = model.servers.map((server) => edfService(search, server, effort.part(1 / 4)));
  const responses = set.tasks.map((task) => {
    const response = search.of(task, demand.passes === true, effort.part(1 / 2));
    return { ...response, blocking: blockingIn(set, response.releaseNs + task.deadlineNs).terms };
  });
  const served = serveAll(model, services, Effort.forTasks(0));
  return { model, set, demand, responses, services, served, spare: spareShare(streamsOf(set)) };
}

function solveRanked(model: Model): RankedSolution {
  const set = rankedSet(model);
  const responses = fixedPriorityResponses(set, Effort.forTasks(set.tasks.length)).map((response, rank) => ({
    ...response,
    blocking: set.levels[rank].blocking,
  }));
  const services = model.servers.map(({ asTask }) => ({
    response: responses[set.tasks.indexOf(asTask)],
    latenessNs: 0,
  }));
  const served = serveAll(model, services, Effort.forTasks(0));
  return {
    model,
    set,
    demand: null,
    responses,
    services,
    served,
    spare: spareShare([...set.interrupts, ...set.tasks]),
  };
}

export const solve = (model: Model): Solution => (goesByDeadline(model) ? solveEdf(model) : solveRanked(model));

/** No if any is no, or else unknown if any is. */
export const allOf = (answers: readonly Answer[]): Answer =>
  answers.includes(false) ? false : answers.includes(null) ? null : true;

function servedHold(model: Model, services: readonly Service[], effort: Effort): Answer {
  return allOf([...serveAll(model, services, effort)].map(([task, response]) => meetsDeadline(task, response)));
}

function holdsUnderEdf(model: Model, effort: Effort): Answer {
  const set = edfSet(model);
  const { passes } = testDemand(set, effort, 'verdict');
  // The demand test knows only deadlines, and these must end sooner, or a release is skipped.
  const skipLimited = set.tasks.filter(({ allowedNs, deadlineNs }) => allowedNs < deadlineNs);
  if (!passes || skipLimited.length + model.servers.length === 0) return passes;
  const search = new EdfResponses(set, effort.part(1 / 4));
  const services = model.servers.map((server) => edfService(search, server, effort.part(1 / 4)));
  return allOf([
    ...skipLimited.map((task) => meetsDeadline(task, search.of(task, true, effort.part(1 / 2)))),
    servedHold(model, services, effort),
  ]);
}

function holdsRanked(model: Model, effort: Effort, changed?: ModelTask): Answer {
  const set = rankedSet(model);
  const servers = model.servers.map(({ asTask }) => set.levels[set.tasks.indexOf(asTask)]);
  const place = changed && !canBlock(changed) ? set.interrupts.length + set.tasks.indexOf(changed) : 0;
  const levels = set.levels.filter((level) => level.above >= place && !servers.includes(level));
  const services = servers.map((level) => ({ response: responseAt(set, level, effort.part(1 / 4)), latenessNs: 0 }));
  return allOf([levelsHold(set, levels, effort), servedHold(model, services, effort)]);
}

/** Null if the effort ran out. If the model held until one task `changed`, only what that can delay is tested. */
export function holds(model: Model, effort: Effort, changed?: ModelTask): Answer {
  if (!effort.spend(blockingEffort(model.tasks) * TERMS_PER_STEP)) return null;
  return goesByDeadline(model) ? holdsUnderEdf(model, effort) : holdsRanked(model, effort, changed);
}
