/** Which of the kept cases the "why" view explains. */
import type { Case, CaseQuery } from '../../monitor/explanation.js';
import { clamp } from '../draw/bars.js';
import { useAtom, useFilter, useStore } from './hooks.js';
import { JUMPED_TO } from './playback.js';
import { useSession, useTasks } from './session.js';
import { atom, VIEW } from './store.js';

/** Null, or a case that is no longer kept, leaves the cursor on the first. */
export const ASKED_CASE = atom<CaseQuery | null>(null);

export const ONLY_ITS_ACCOUNT = 'That moment has left the recent past. Only its account is kept.';

/** A miss, or the whole of a job that finished late. */
export const isMiss = ({ kind, lateNs }: Case): boolean => kind === 'miss' || (kind === 'response' && lateNs !== null);

function answers({ query, sequence }: Case, asked: CaseQuery): boolean {
  if (asked.kind === 'latency') return query.kind === 'latency' && query.meter === asked.meter;
  if (query.kind === 'latency' || query.kind !== asked.kind) return false;
  const isThatOne = asked.kind !== 'miss' || (asked.sequence ?? sequence) === sequence;
  return isThatOne && (asked.task ?? query.task) === query.task;
}

interface Cases {
  readonly rows: readonly Case[];
  readonly chosen: number;
  choose(index: number): void;
}

/** Gives a function, because listing the cases at every frame would be wasted on most views. */
export function useCases(): () => Cases & { readonly inQuestion: CaseQuery | null } {
  const { session, snapshot, kind } = useSession();
  const store = useStore();
  const [asked, ask] = useAtom(ASKED_CASE);
  const tasks = useTasks();
  const passes = useFilter();
  return () => {
    const listed = new Set(tasks.rows.map(({ id }) => id));
    const isListed = ({ query, name }: Case): boolean =>
      query.kind === 'latency' || query.task === undefined ? passes(name) : listed.has(query.task);
    const rows = kind.rankCases(session.cases().filter(isListed), snapshot);
    // A jump lands just after its event, which is then the latest of its kind.
    const arrivedAt = rows.filter((row) => row.kind === store.get(JUMPED_TO)).sort((a, b) => b.sequence - a.sequence);
    const wanted = arrivedAt.at(0)?.query ?? asked;
    const chosen = Math.max(0, wanted ? rows.findIndex((row) => answers(row, wanted)) : 0);

    const first = (...tests: ((row: Case) => boolean)[]): CaseQuery | null =>
      tests.flatMap((test) => rows.find(test)?.query ?? []).at(0) ?? null;
    const isOfTask = ({ query }: Case): boolean => query.kind !== 'latency' && query.task === tasks.chosenRow?.id;
    const likeliest = (): CaseQuery | null => {
      if (store.get(VIEW) === 'why' || arrivedAt.length > 0) return rows[chosen]?.query ?? null;
      if (store.get(VIEW) === 'latency' || !tasks.chosenRow)
        return first(
          (row) => row.kind === kind.worstKind,
          () => true,
        );
      return first((row) => row === rows[0] && row.kind !== 'latency' && !tasks.isChosenByUser, isOfTask);
    };
    return {
      rows,
      chosen,
      inQuestion: likeliest(),
      choose(index) {
        ask(rows[clamp(index, 0, rows.length - 1)]?.query ?? null);
        store.set(JUMPED_TO, null);
      },
    };
  };
}
