/**
 * Before old events are dropped, itemises the cases that need them, and archives what later cases may. When thousands
 * of tasks set a new worst with every job, the effort is rationed by the count of events, which bounds the fold's cost.
 */
import { Field } from '../../core/events.js';
import { PROBE } from '../../core/meter-names.js';
import { MAX_TIME_NS } from '../../core/scenario.js';
import type { ActorRecord } from '../parts/actors.js';
import { oldestRequestNs } from '../parts/lines.js';
import { Entry, rowAt, WaitKind, type WaitRecord } from '../parts/waits.js';
import type { MonitorState } from '../state.js';
import { isKernelThread, isRealTime } from '../trace/threads.js';
import { addBlock, type CpuBlock, mergeCpuBlocks } from './archive.js';
import { type CaseRecord, type CaseTable, dropClip, TO_WHOLE_JOB } from './cases.js';
import { archivedUntilNs, blockOf, findCauses, mergeCauseBlocks } from './causes.js';
import { CLIP_REACH_EVENTS, cutClip } from './clip.js';
import { cpuOf, itemise } from './itemise.js';
import { PAGE_EVENTS, PAGES_DROPPED } from './recent-events.js';
import { playPage } from './replay.js';

const EVENTS_DROPPED = PAGES_DROPPED * PAGE_EVENTS;
/** This many cases, or busy tasks, at one time are never rationed. */
const FEW_CASES = 8;
const FEW_TASKS = 32;
/** With more wait logs than this, they take turns to be cut. */
const LOGS_CUT = 256;
/** Effort is counted in events and rows read. The debt allows for a burst, such as a thousand tasks' first jobs. */
const MAX_DEBT = 16e6;
const REPAID_PER_EVENT = 2;
const MAX_CLIP_DEBT = 2e6;
const CLIP_EFFORT = 16_000;
const MAX_CLIPS = 64;
const MAX_CLIPPED_EVENTS = 8192;

export function dropOldestPages(state: MonitorState): void {
  const { recent, cases, actors } = state;
  const cutNs = recent.pages[PAGES_DROPPED - 1].toNs;
  cases.debt = Math.max(0, cases.debt - REPAID_PER_EVENT * EVENTS_DROPPED);
  cases.clipDebt = Math.max(0, cases.clipDebt - REPAID_PER_EVENT * EVENTS_DROPPED);
  if (cases.unsettled.length > 0) settleDueCases(state, cutNs);
  state.active = state.active.filter((id) => (actors[id].isActive = actors[id].backlog > 0));
  const busy = state.active.filter((id) => isBusySince(actors[id], cutNs));
  if (state.blocking.logged.length > 0) cutWaitLogs(state, busy, cutNs);
  if (busy.length > 0 || isPastNeeded(state, cutNs)) archivePages(state);
  else recent.archive.length = 0;
  recent.pages.splice(0, PAGES_DROPPED);
  recent.first += EVENTS_DROPPED;
}

function caseIn({ slots }: CaseTable, slot: number): CaseRecord {
  return slots[slot] as CaseRecord;
}

/** Whether a delay other than an unfinished job's may reach back past the cut. Most often none does. */
function isPastNeeded({ trace, meters, lines, cases }: MonitorState, cutNs: number): boolean {
  // These may tell of a delay of any length, with no warning.
  if (trace !== null || meters.some(({ name }) => name !== PROBE)) return true;
  return oldestRequestNs(lines) <= cutNs || cases.unsettled.some((slot) => caseIn(cases, slot).fromNs <= cutNs);
}

function isBusySince({ backlog, busySinceNs }: ActorRecord, timeNs: number): boolean {
  return backlog > 0 && busySinceNs <= timeNs;
}

function archivePages(state: MonitorState): void {
  const merge = (blocks: readonly CpuBlock[]): CpuBlock => mergeCpuBlocks(blocks, state.actors, state.cpus.length);
  const pages = state.recent.pages
    .slice(0, PAGES_DROPPED)
    .map(({ fromNs, toNs }, index) => ({ fromNs, toNs, rows: playPage(state, index) }));
  addBlock(state.recent.archive, merge(pages), merge);
}

/** Every log is archived before any is cut, because a blocked task's causes lie in its holders' logs. */
function cutWaitLogs(state: MonitorState, busyTasks: readonly number[], cutNs: number): void {
  const { actors, blocking, causeArchives } = state;
  for (const [id, archive] of causeArchives) {
    if (!isBusySince(actors[id], archivedUntilNs(archive))) causeArchives.delete(id);
  }
  const busy = busyTasks.filter((id) => actors[id].waits !== null);
  for (const id of busy) archiveCauses(state, actors[id], cutNs, busy.length > FEW_TASKS);
  const turns = Math.ceil(blocking.logged.length / LOGS_CUT);
  for (let next = (state.recent.first / EVENTS_DROPPED) % turns; next < blocking.logged.length; next += turns) {
    const { log } = actors[blocking.logged[next]].waits as WaitRecord;
    if (log.length > Entry.Count) log.splice(0, rowAt(log, cutNs));
  }
}

function archiveCauses(state: MonitorState, task: ActorRecord, cutNs: number, isRationed: boolean): void {
  const { actors, cases, causeArchives } = state;
  const { id } = task.actor;
  const { log } = task.waits as WaitRecord;
  // A wait for a CPU that is still under way can be left to the CPUs' own archive.
  const last = log.length - Entry.Count;
  const isLeftOpen = isRationed && log[last + Entry.Wait] === WaitKind.None;
  const toNs = isLeftOpen ? Math.min(cutNs, log[last + Entry.FromNs]) : cutNs;
  // Among thousands of waiting tasks most end here, which spares looking up their archives.
  if (task.busySinceNs >= toNs) return;
  const fromNs = Math.max(task.busySinceNs, archivedUntilNs(causeArchives.get(id)));
  if (fromNs >= toNs) return;
  const query = { task: id, cpu: task.cpu, fromNs, toNs, tellsElevation: true };
  const { causes, effort } = findCauses(state, query, !isRationed || canAfford(state, id));
  if (isRationed) cases.debt += effort;
  const archive = causeArchives.get(id) ?? [];
  addBlock(archive, blockOf(query, causes, actors), (pair) => mergeCauseBlocks(pair, actors));
  causeArchives.set(id, archive);
}

function settleDueCases(state: MonitorState, cutNs: number): void {
  const { cases } = state;
  const due: number[] = [];
  const waiting: number[] = [];
  for (const slot of cases.unsettled) (isDue(state, caseIn(cases, slot), cutNs) ? due : waiting).push(slot);
  cases.unsettled = waiting;
  // What little the ration allows goes to the most important case first.
  const foremost = due.reduce(
    (most, slot) => (importance(state, slot) > importance(state, most) ? slot : most),
    due[0],
  );
  const isRationed = due.length > FEW_CASES;
  // A trace's meters have no cases, so it is this one that holds its worst wait.
  if (due.length > 0) settle(state, foremost, isRationed && state.trace === null);
  for (const slot of due) if (slot !== foremost) settle(state, slot, isRationed);
}

/**
 * A window that began before the recent events has nothing more to lose until its clip does, and may be replaced by
 * then. That does not hold if it needs a wait log.
 */
function isDue({ recent: { pages, first }, actors }: MonitorState, record: CaseRecord, cutNs: number): boolean {
  const { task, fromNs, sequence } = record;
  if (sequence - CLIP_REACH_EVENTS < first + EVENTS_DROPPED) return true;
  return (
    fromNs <= cutNs && (first === 0 || fromNs >= pages[0].fromNs || (task !== null && actors[task].waits !== null))
  );
}

/** Meters and the run's first and latest misses come first, then a trace's own real-time threads, then long delays. */
function importance({ actors, cases }: MonitorState, slot: number): number {
  const { kind, task, fromNs, toNs, missCause } = caseIn(cases, slot);
  const missSlot = kind === 'response' && missCause !== null ? slot - TO_WHOLE_JOB : slot;
  if (kind === 'latency' || missSlot === cases.latestMiss || cases.firstMisses.includes(missSlot)) return Infinity;
  const isFavoured = task !== null && isRealTimeThread(actors[task]) && !isKernelThread(actors[task].actor.name);
  return toNs - fromNs + (isFavoured ? MAX_TIME_NS : 0);
}

function isRealTimeThread({ actor }: ActorRecord): boolean {
  return isRealTime(actor.thread?.priority ?? null);
}

/** The waits of real-time threads are short, but they are what a trace was made for. */
function canAfford({ actors, cases }: MonitorState, task: number | null): boolean {
  return cases.debt < MAX_DEBT || (task !== null && isRealTimeThread(actors[task]));
}

function settle(state: MonitorState, slot: number, isRationed: boolean): void {
  const { cases } = state;
  const record = caseIn(cases, slot);
  record.cpu = cpuOf(state, record);
  record.isSettled = true;
  const isFree = !isRationed || importance(state, slot) === Infinity;
  if (!isFree && !canAfford(state, record.task)) {
    if (record.task !== null && state.actors[record.task].waits) record.shares = itemise(state, record, false).shares;
    return;
  }
  const { shares, effort } = itemise(state, record, true);
  record.shares = shares;
  if (!isFree) cases.debt += effort;
  if (!cases.keepsClips || (!isFree && cases.clipDebt >= MAX_CLIP_DEBT) || !deservesClip(state, slot)) return;
  keepClip(state, slot);
  if (!isFree) cases.clipDebt += CLIP_EFFORT;
}

function leastImportantClip(state: MonitorState): number {
  return state.cases.clipped.reduce((least, slot) =>
    importance(state, slot) < importance(state, least) ? slot : least,
  );
}

function hasRoomForClips(cases: CaseTable, more: number): boolean {
  const numbers = cases.clipped.reduce((sum, slot) => sum + (caseIn(cases, slot).clip?.fields.length ?? 0), 0);
  return cases.clipped.length + more <= MAX_CLIPS && numbers / Field.Count <= MAX_CLIPPED_EVENTS;
}

function deservesClip(state: MonitorState, slot: number): boolean {
  return hasRoomForClips(state.cases, 1) || importance(state, slot) >= importance(state, leastImportantClip(state));
}

function keepClip(state: MonitorState, slot: number): void {
  const { cases } = state;
  caseIn(cases, slot).clip = cutClip(state, caseIn(cases, slot));
  cases.clipped.push(slot);
  while (!hasRoomForClips(cases, 0)) dropClip(cases, leastImportantClip(state));
}
