/** All that a latency file can leave in doubt. A caveat blocks a yes if the true worst latency could be higher. */
import { type Caveat, doubt, remark } from '../../core/caveat.js';
import { counted } from '../../text/counted.js';

// What the text lacks.

export const severalRuns = (runs: number, line: number, blocksYes: boolean): Caveat => ({
  id: 'several-runs',
  text: `The file holds ${runs} runs, and only the last, from line ${line}, is shown and judged. ${
    blocksYes ? 'Another is worse, or may be' : 'No other is worse'
  }. Choose one with --run N.`,
  blocksYes,
});

export const chosenRun = (run: number, runs: number): Caveat =>
  remark('chosen-run', `Only run ${run} of the file's ${runs} is shown and judged.`);

export const leftOut = (line: number, cause: string, blocksYes: boolean): Caveat => ({
  id: 'left-out',
  text: `The output at line ${line} is left out: ${cause}.`,
  blocksYes,
});

/** `blocksYes` is whether the line may have held the worst latency, with no other line to tell it. */
export const damagedLine = (line: number, blocksYes: boolean): Caveat => ({
  id: 'damaged-line',
  text: `Line ${line} is cut short or damaged, and is left out.`,
  blocksYes,
});

export const noLineEnd = (line: number): Caveat =>
  doubt(
    'no-line-end',
    `The file stops in line ${line} with no line end. If it was cut there, the last figure is too small. If not, add the line end.`,
  );

export const MISSING_THREADS = doubt('missing-threads', 'The figures of some threads are missing.');

/** Names the line that held them, where it is known. */
export const lostThreads = (line: number | undefined): Caveat =>
  line === undefined ? MISSING_THREADS : damagedLine(line, true);

export const PARTIAL_SCREEN = doubt(
  'partial-screen',
  'The last screen is incomplete, so some figures come from the one before.',
);

export const MISSING_ROWS = remark(
  'missing-rows',
  "Some or all of the histogram's rows are missing or have no labels, so there are no percentiles.",
);

export const NO_FOOTER = doubt(
  'no-footer',
  "The histogram's footer is missing, and only that tells of overflows. So the figures are lower bounds.",
);

export const MISSING_SAMPLES = doubt(
  'missing-samples',
  'Some samples have no line, as in an excerpt. The figures are of the lines alone.',
);

export const REDUCED_SAMPLES = remark(
  'reduced-samples',
  'Each line is the largest of several samples (-o), so only the maximum is that of the run.',
);

export const NO_HEADER = remark(
  'no-header',
  'The header is missing, so the CPU and context of each column are not known.',
);

export const MAY_BE_OSNOISE = doubt(
  'may-be-osnoise',
  'With no header, this may be a histogram of rtla osnoise, which measures no latency. Paste the command above it.',
);

export const NO_SUMMARY = remark('no-summary', 'There is no RTS line, so the figures end with the last RTD line.');

export const UNKNOWN_BUCKET_WIDTH = remark(
  'unknown-bucket-width',
  "The histogram does not fit the run's extremes and mean, so there are no percentiles. If it was recorded with -B, paste the command above it.",
);

export const UNKNOWN_WORST = doubt('unknown-worst', 'The file does not give the worst latency of every thread.');

export const MAX_TOO_LOW = doubt(
  'max-too-low',
  'A maximum is below its own mean or its histogram, so it has lost digits. Copy the output again.',
);

export const NO_SAMPLES = doubt('no-samples', 'The run ended before its first sample.');

/** `blocksYes` is whether the figures may be 1,000 times too small. */
export const doubtfulUnit = (text: string, blocksYes: boolean): Caveat => ({ id: 'doubtful-unit', text, blocksYes });

// How the run went.

export const STOPPED_AT_THRESHOLD = doubt(
  'stopped-early',
  'The run was stopped early, at the first latency past its threshold. A worse one may have followed.',
);

export const failedRun = (status: number): Caveat =>
  doubt('stopped-early', `cyclictest ended with status ${status}, so the run may have been stopped early.`);

export const shortRun = (share: number): Caveat =>
  remark(
    'short-run',
    `The run ended early or was copied early: it has ${share < 0.01 ? 'under 1' : Math.floor(share * 100)}% of the samples that its command asked for.`,
  );

export const MISSED_EVENTS = doubt('missed-events', 'rtla missed some events, so the true maximum may be higher.');

export const NEGATIVE_LATENCY = doubt(
  'negative-latency',
  'A latency was negative: a thread woke before its time, so the clock or the timer is faulty. The tool keeps no true maximum or mean after that.',
);

export const EARLY_TIMER = remark(
  'early-timer',
  'Some latencies are negative: the kernel sets its timers early, by a calibrated time that is too long here.',
);

export const NO_HIGH_RESOLUTION_TIMERS = remark(
  'no-high-resolution-timers',
  'The kernel had no high-resolution timers, so the figures mostly show the wait for its next tick.',
);

export const noRealTimePriority = (isOfAll: boolean): Caveat =>
  remark(
    'no-real-time-priority',
    `${isOfAll ? 'The run' : 'Some threads'} had no real-time priority, so the figures say little about a real-time task.`,
  );

export const FIRST_SAMPLE_ZERO = remark(
  'first-sample-zero',
  'Sample 0 reads 0, as old releases print it before any is taken, so the minimum may be too low.',
);

export const overruns = (count: number): Caveat =>
  remark('overruns', `The run had ${counted(count, 'overrun')}: periods that passed before the task woke.`);

export const MODE_SWITCHES = doubt(
  'mode-switches',
  "The task left the real-time core for Linux (msw), so the figures are not the core's own.",
);
