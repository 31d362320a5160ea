import { readFileSync } from 'node:fs';
import { LatencyReader } from '../../../src/formats/latency/read.js';

export const recorded = (name) => readFileSync(new URL(`fixtures/rec-${name}`, import.meta.url), 'utf8');

export function read(text, unit?, run?) {
  const reader = new LatencyReader({ file: 'run.txt', unit, run });
  reader.take(text);
  return reader.finish();
}

export const warnings = ({ caveats }) => caveats.map(({ text }) => text).join('\n');
/** The ids of the caveats. One that blocks a yes ends with "!". */
export const doubts = ({ caveats }) => caveats.map(({ id, blocksYes }) => id + (blocksYes ? '!' : ''));

const us = (ns) => (ns === null ? null : ns / 1000);
/** Samples, minimum, mean, maximum and overflows of each thread, in microseconds. */
export const figures = ({ threads }) =>
  threads.map((t) => [t.samples, us(t.minNs), us(t.avgNs), us(t.maxNs), t.overflows]);

const pad = (value, width) => String(value).padStart(width);
export const summaryLine = (index, id, count, min, avg, max, priority = 90) =>
  `T:${pad(index, 2)} (${pad(id, 5)}) P:${pad(priority, 2)} I:250 C:${pad(count, 7)} Min:${pad(min, 7)} Act:${pad(avg, 5)} Avg:${pad(avg, 5)} Max:${pad(max, 8)}\n`;
export const verboseLine = (thread, number, value) => `${pad(thread, 8)}:${pad(number, 8)}:${pad(value, 8)}\n`;
const histRow = (label, ...cells) => `${String(label).padEnd(6)}${cells.map((cell) => `${pad(cell, 9)} `).join('')}\n`;

export const SUMMARY = summaryLine(0, 701, 12345678, 3, 7, 412) + summaryLine(1, 702, 12345600, 4, 9, 1288);

export const LIVE = [
  [0, 0, 1000000, 0, 0],
  [41, 40, 5, 8, 19],
  [41, 80, 4, 8, 123],
]
  .map(
    ([id, ...rest], screen) =>
      `${screen ? '\x1b[4A' : ''}policy: fifo: loadavg: 0.10 0.20 0.30 1/99 43\n\n${summaryLine(0, id, ...rest)}${summaryLine(1, id && id + 1, ...rest)}`,
  )
  .join('');

export const SPARSE = `# Histogram
000004 000060\t000000
000005 000020\t000080
000009 000000\t000020
# Min Latencies: 00004 00005
# Avg Latencies: 00031 00005
# Max Latencies: 123456 00009
# Histogram Overflows: 00020 00000
# Histogram Overflow at cycle number:
# Thread 0: 00007 00031 # 00018 others
# Thread 1:
`;

export const VERBOSE = `Thread 0 Interval: 1500\nThread 1 Interval: 2000\n${[
  [0, 0, 10],
  [0, 1, 30],
  [1, 0, 7],
  [0, 2, 20],
  [1, 1, 2345],
]
  .map((sample) => verboseLine(...sample))
  .join('')}`;

export const TIMERLAT_HIST = `# RTLA timerlat histogram
# Time unit is microseconds (us)
# Duration:   0 00:00:01
Index   IRQ-002   Thr-002
${[
  [0, 95, 0],
  [5, 5, 70],
  [15, 0, 25],
  ['over:', 0, 5],
  ['count:', 100, 100],
  ['min:', 1, 6],
  ['avg:', 2, 13],
  ['max:', 8, 140],
  ['ALL:', 'IRQ', 'Thr'],
  ['count:', 100, 100],
  ['min:', 1, 6],
  ['avg:', 2, 13],
  ['max:', 8, 140],
]
  .map((row) => histRow(...row))
  .join('')}`;

export const topScreen = (count, max) => `\x1bc\x1b[2;37;40m                 Timer Latency          \x1b[0;0;0m
  0 00:00:02   |          IRQ Timer Latency (ns)        |         Thread Timer Latency (ns)      |    Ret user Timer Latency (ns)
CPU COUNT      |      cur       min       avg       max |      cur       min       avg       max |      cur       min       avg       max
  1 #${String(count).padEnd(9)} |      900       500      1000      4000 |     3000      2000      3000      9000 |        -         -         -         -
  3 #${String(count).padEnd(9)} |      900       600      1000      5000 |     3000      2000      3000      8000 |     5000      4000      5000 ${pad(max, 9)}
---------------|----------------------------------------|----------------------------------------|---------------------------------------
ALL #${String(2 * count).padEnd(6)} e0 |                500      1000      5000 |               2000      3000      9000 |               4000      5000 ${pad(max, 9)}
`;
export const TIMERLAT_TOP = topScreen(1000, 11000) + topScreen(2000, 25000);

export const ANALYSIS = `rtla timerlat hit stop tracing
## CPU 3 hit stop tracing, analyzing it ##
  Previous IRQ interference:\t\t\t up to       8.93 us
  IRQ handler delay:\t\t(exit from idle)\t    12.00 us (10.00 %)
  IRQ latency:\t\t\t\t\t\t    13.00 us
  Timerlat IRQ duration:\t\t\t\t     6.00 us (5.00 %)
  Blocking thread:\t\t\t\t\t    84.00 us (70.00 %)
\t         kworker/3:1:412      \t\t    84.00 us
    Blocking thread stack trace
\t\t-> timerlat_irq
\t\t-> flush_logs
  IRQ interference\t\t\t\t\t    12.00 us (10.00 %)
\t                    eth0:31 \t\t\t    12.00 us
------------------------------------------------------------------------
  Thread latency:\t\t\t\t\t   120.00 us (100%)

Max timerlat IRQ latency from idle: 17.48 us in cpu 4
`;

export const cellRow = (table, cell, count) =>
  `HSD|    ${table}| ${pad(cell, 3)} -${pad(cell + 1, 3)} | ${pad(count, 8)}\n`;
export const XENOMAI = `== Sampling period: 100 us
== Test mode: periodic user-mode task
== All results in microseconds
warming up...
RTT|  00:00:01  (periodic user-mode task, 100 us period, priority 99)
RTH|----lat min|----lat avg|----lat max|-overrun|---msw|---lat best|--lat worst
RTD|      1.500|      2.000|      9.250|       0|     0|      1.500|      9.250
RTD|      1.750|      3.000|     21.500|       0|     0|      1.500|     21.500
---|--param|----range-|--samples
${cellRow('min', 1, 2)}---|--param|----range-|--samples
${cellRow('avg', 1, 400) + cellRow('avg', 2, 590) + cellRow('avg', 9, 9) + cellRow('avg', 21, 1)}---|--param|----range-|--samples
${cellRow('max', 9, 1) + cellRow('max', 21, 1)}HSH|--param|--samples-|--average--|---stddev--
HSS|    min|         2|      1.000|      0.000
HSS|    avg|      1000|      1.682|      1.100
HSS|    max|         2|     15.000|      8.485
---|-----------|-----------|-----------|--------|------|-------------------------
RTS|      1.500|      2.500|     21.500|       0|     0|    00:00:02/00:00:02
`;

export const LATMUS_PLOT = `# test started on: Mon Mar  3 10:00:00 2025
# sampling period: 500 microseconds
# context: user
# thread priority: 98
# thread affinity: CPU1
# min latency: 0.400
# avg latency: 1.200
# max latency: 250.125
# sample count: 1000
0 500
1 480
2 0
3+ 20
`;

export const RTAI = `## RTAI latency calibration tool ##
# period = 100000 (ns)
RTAI Testsuite - USER latency (all data in nanoseconds)
RTH|    lat min|    ovl min|    lat avg|    lat max|    ovl max|   overruns
RTD|        600|        600|       1000|       8000|       8000|          0
RTD|        700|        600|       2000|       5000|       8000|          0
`;

export const EVERY_FORM = {
  SUMMARY,
  LIVE,
  SPARSE,
  DENSE: recorded('hist-overflow.txt'),
  VERBOSE,
  JSON: recorded('json-hist.json'),
  TIMERLAT_HIST,
  TIMERLAT_TOP,
  XENOMAI,
  LATMUS_PLOT,
  RTAI,
};
