/** The recent past in full, for the timeline and the event log. It gets every batch that its monitor gets. */
import { type EventBatch, EventKind } from '../../core/events.js';
import { notablesIn, type PastEvent, Topic } from '../parts/notables.js';
import type { LogEntry, LogPage, LogQuery, Timeline, TimelineQuery } from '../queries.js';
import type { MonitorState } from '../state.js';
import { drawBudgets } from './budget-lanes.js';
import { EventRing } from './event-ring.js';
import { Narrator } from './narrator.js';
import { recentStretch } from './recent-stretch.js';
import { drawTimeline } from './timeline.js';
import { UNTOLD_IN_TRACE } from '../trace/sentence.js';

/** How far the timeline and the log reach back, and so how much must be played before a moment can be shown. */
export const HISTORY_EVENTS = 131_072;
const DECLARATIONS: readonly string[] = [
  'actor',
  'line',
  'fifo-end',
  'meter',
  'counter',
  'schedulers',
  'warning',
  'lock',
  'server',
  'caveat',
  'finding',
];

/** More than there are kinds of event. */
const KINDS_APART = 256;

/** What happened, and to whom. A handler's wait counts on its side's meter, whatever its line. */
function sortOf({ kind, subject, note }: PastEvent): string | number {
  if (note) return JSON.stringify(note);
  return kind === EventKind.RtHandler || kind === EventKind.LinuxHandler ? kind : kind + KINDS_APART * subject;
}

function latestOfEachSort(events: readonly PastEvent[]): PastEvent[] {
  const latest = new Map<string | number, PastEvent>();
  for (const event of events) {
    const sort = sortOf(event);
    if (event.sequence > (latest.get(sort)?.sequence ?? -1)) latest.set(sort, event);
  }
  return [...latest.values()];
}

export class History {
  private readonly ring: EventRing;
  private readonly narrator: Narrator;
  private listed: { readonly search: string; end: number; readonly sequences: number[] } | undefined;

  constructor(
    private readonly state: MonitorState,
    eventsKept = HISTORY_EVENTS,
  ) {
    this.ring = new EventRing(eventsKept, state.eventCount);
    this.narrator = new Narrator(this.ring, state);
  }

  record(batch: EventBatch): void {
    this.ring.append(batch);
  }

  timeline(query: TimelineQuery, nowNs: number): Timeline {
    const { ring, state } = this;
    const endNs = Math.max(nowNs, state.lastEventNs);
    const timeline = drawTimeline(recentStretch(ring, state, query, endNs), state, query);
    return { ...timeline, servers: drawBudgets(ring, state, query, endNs) };
  }

  log({ filter, search = '', skip, count }: LogQuery): LogPage {
    const { ring } = this;
    const { notables, trace } = this.state;
    const newWorsts = new Set(notablesIn(notables[Topic.NewWorst]).map(({ sequence }) => sequence));
    const entryFor = (event: PastEvent): LogEntry => this.narrator.tell(event, newWorsts.has(event.sequence));
    const wanted = search.toLowerCase();
    const matches = (event: PastEvent): boolean => wanted === '' || entryFor(event).text.toLowerCase().includes(wanted);
    if (filter === 'notable') {
      const events = notables
        .flatMap(notablesIn)
        .filter(matches)
        .sort((a, b) => b.sequence - a.sequence);
      return { entries: events.slice(skip, skip + count).map(entryFor), total: events.length };
    }
    const isFiltered = trace !== null || wanted !== '';
    const listed = isFiltered ? this.listFor(wanted, matches) : null;
    const total = listed?.length ?? ring.end - ring.first;
    const sequenceOf = (row: number): number => (listed ? listed[total - 1 - row] : ring.end - 1 - row);
    const length = Math.max(0, Math.min(count, total - skip));
    return { entries: Array.from({ length }, (_, row) => entryFor(ring.event(sequenceOf(skip + row)))), total };
  }

  /** The latest notable event of each sort, newest first, so that a flood of one sort hides no other. */
  highlights(count: number): LogEntry[] {
    return this.state.notables
      .flatMap((ring, topic) =>
        latestOfEachSort(notablesIn(ring)).map((event) => ({ event, isNewWorst: topic === Topic.NewWorst })),
      )
      .sort((a, b) => b.event.sequence - a.event.sequence)
      .slice(0, count)
      .map(({ event, isNewWorst }) => this.narrator.tellBriefly(event, isNewWorst));
  }

  /** False for a declaration, or for the CPU going to an overhead: someone who steps would only step again. */
  latestIsWorthShowing(): boolean {
    return this.isWorthShowing(this.ring.end - 1);
  }

  /** The events that a filtered log lists, oldest first. Each is tried only once for a search, not in every frame. */
  private listFor(search: string, matches: (event: PastEvent) => boolean): number[] {
    const { ring } = this;
    if (this.listed?.search !== search) this.listed = { search, end: 0, sequences: [] };
    const { sequences } = this.listed;
    for (let sequence = Math.max(ring.first, this.listed.end); sequence < ring.end; sequence++) {
      if (this.state.trace && !this.isWorthShowing(sequence)) continue;
      if (search === '' || matches(ring.event(sequence))) sequences.push(sequence);
    }
    this.listed.end = ring.end;
    const firstHeld = sequences.findIndex((sequence) => sequence >= ring.first);
    sequences.splice(0, firstHeld < 0 ? sequences.length : firstHeld);
    return sequences;
  }

  private isWorthShowing(sequence: number): boolean {
    const { ring, state } = this;
    const kind = ring.kind(sequence);
    if (kind === EventKind.Note) return !DECLARATIONS.includes(ring.event(sequence).note?.type ?? '');
    if (state.trace) return !UNTOLD_IN_TRACE.has(kind);
    return kind !== EventKind.Run || state.actors[ring.subject(sequence)].actor.kind !== 'overhead';
  }
}
