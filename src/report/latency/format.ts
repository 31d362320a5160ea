/** The text report of one latency file, or of several side by side. */
import { truncate } from '../../text/width.js';
import { change, headline } from '../../formats/latency/wording.js';
import type { LatencyFile, LatencyThread, LatencyRun } from '../../formats/latency/run.js';
import { overallOf, totalsOf } from '../../formats/latency/statistics.js';
import { UNKNOWN } from '../figures.js';
import { blockLines, renderReport, REPORT_COLUMNS, type Section, type Table, verdictSections } from '../sections.js';
import { stopSection } from './accounts.js';
import { caveatsOf } from './evidence.js';
import { histogramTable } from './bands.js';
import { type Figure, figuresOf, MAX } from './figures.js';
import { setupOf } from './labels.js';

const LEAST_LABEL_CELLS = 12;
/** What a comparison's first and last columns may take. */
const MARGIN_CELLS = 24;
const DROP_ORDER: Readonly<Record<string, number>> = { '50%': 2, '99%': 1 };
const RANGES = 'A range is all that is known of a percentile that lies among the overflows or in a wide bucket.';

/** The lesser figures give way where ranges or nanoseconds need the room. */
function threadTable(run: LatencyRun): Table[] {
  const totals = totalsOf(run);
  const threads = [...run.threads, ...(totals.length < run.threads.length ? totals : [])];
  const figures = figuresOf(threads);
  if (figures.length === 0) return [];
  return [
    {
      columns: ['Latency (µs)', ...figures.map(({ title }) => ({ title, dropOrder: DROP_ORDER[title] }))],
      rows: threads.map((thread) => [thread.name, ...figures.map((figure) => figure.text(thread) ?? UNKNOWN)]),
    },
  ];
}

function comparisons(files: readonly LatencyFile[]): Table[] {
  const labelCells = Math.max(LEAST_LABEL_CELLS, Math.floor((REPORT_COLUMNS - MARGIN_CELLS) / files.length) - 2);
  const headings = [...files.map(({ label }) => truncate(label, labelCells)), 'Change'];
  const row = (title: string, { text, ns }: Figure, threads: readonly (LatencyThread | undefined)[]): string[] => {
    const [beforeNs, afterNs] = [threads[0], threads.at(-1)].map((thread) => (thread && ns?.(thread)) ?? null);
    return [title, ...threads.map((thread) => (thread && text(thread)) ?? UNKNOWN), change(beforeNs, afterNs) ?? ''];
  };
  const overall = files.map(({ run }) => overallOf(run));
  const byName = files.map(({ run }) => new Map(run.threads.map((thread) => [thread.name, thread])));
  const names = [...new Set(byName.flatMap((threads) => [...threads.keys()]))];
  const subjects = overall.every(({ name }) => name === 'all') ? [] : [['Of', ...overall.map(({ name }) => name)]];
  const whole = [...subjects, ...figuresOf(overall).map((figure) => row(figure.title, figure, overall))];
  const maxima = names.map((name) =>
    row(
      name,
      MAX,
      byName.map((threads) => threads.get(name)),
    ),
  );
  return [
    { columns: ['Latency (µs)', ...headings], rows: whole },
    { columns: ['Max (µs)', ...headings], rows: names.length > 1 ? maxima : [] },
  ];
}

function histograms({ label, run }: LatencyFile, isAlone: boolean): Section {
  const overall = overallOf(run);
  const name = isAlone ? overall.name : truncate(label, 2 * LEAST_LABEL_CELLS);
  return histogramTable({ ...overall, name }, run.resolutionNs);
}

/** Ends with a newline. */
export function formatLatencyReport(files: readonly LatencyFile[]): string {
  const isAlone = files.length === 1;
  const tables = isAlone ? threadTable(files[0].run) : comparisons(files);
  return renderReport([
    ...verdictSections([headline(files)], caveatsOf(files)),
    files.map(setupOf),
    ...tables.map((table) => [table]),
    tables.flatMap(blockLines).some((row) => /\d–\d/.test(row)) ? [RANGES] : [],
    ...files.flatMap(({ label, run }) =>
      run.analyses.map((analysis) => [isAlone ? '' : `${label}:`, ...stopSection(analysis)]),
    ),
    ...files.map((file) => histograms(file, isAlone)),
  ]);
}
