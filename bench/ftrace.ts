/** Times `rtltop report` on a large ftrace file, as a whole process. */
import { closeSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../src/core/random.js';
import { node, rtltopWatched } from './command.js';
import { type Figure, medianOf } from './figure.js';

const CPUS = 16;
const TASKS = 1000;
const ROUNDS_PER_WRITE = 2000;
const TRACE_BYTES = 500e6;
const YARDSTICK_BYTES = 200e6;
export const EVENTS_PER_ROUND = 4;
const COUNT_LINES = `let lines = 0;
  readline.createInterface({ input: fs.createReadStream(process.argv[1]) }).on('line', () => lines++)`;

/** The costliest kind of trace: every line is a switch, a wakeup or an interrupt, and so none can be passed over. */
export class BusyMachine {
  switches = 0;
  private readonly random = new Random(1, 'ftrace');
  private readonly running = new Array<number>(CPUS).fill(0);
  private nowUs = 5000e6;

  /** An interrupt wakes a task, which then takes the CPU. */
  round(): string {
    const cpu = this.below(CPUS);
    const [previous, next] = [this.running[cpu], 1 + this.below(TASKS)];
    if (this.running.includes(next)) return '';
    const state = previous === 0 || this.below(8) === 0 ? 'R' : 'S';
    const text = [
      `irq_handler_entry: irq=${120 + cpu} name=eth0-rx-${cpu}`,
      `sched_wakeup: comm=${nameOf(next)} pid=${next} prio=${priorityOf(next)} target_cpu=${padded(cpu, 3)}`,
      `irq_handler_exit: irq=${120 + cpu} ret=handled`,
      `sched_switch: ${fields('prev', previous)} prev_state=${state} ==> ${fields('next', next)}`,
    ].map((event) => this.line(cpu, event));
    this.running[cpu] = next;
    this.switches++;
    return text.join('');
  }

  private line(cpu: number, event: string): string {
    const pid = this.running[cpu];
    this.nowUs += this.below(6);
    const time = `${Math.floor(this.nowUs / 1e6)}.${padded(this.nowUs % 1e6, 6)}`;
    return `${nameOf(pid).padStart(16)}-${String(pid).padEnd(7)} [${padded(cpu, 3)}] d.h2. ${time.padStart(12)}: ${event}\n`;
  }

  private below(limit: number): number {
    return this.random.between(0, limit - 1);
  }
}

const padded = (value: number, digits: number): string => String(value).padStart(digits, '0');
const nameOf = (pid: number): string => (pid === 0 ? 'swapper' : `worker/${pid}`);
const priorityOf = (pid: number): number => (pid % 10 === 1 ? 19 : 120);
const fields = (side: string, pid: number): string =>
  `${side}_comm=${nameOf(pid)} ${side}_pid=${pid} ${side}_prio=${priorityOf(pid)}`;

function writeTrace(file: string, machine: BusyMachine, wantedBytes: number): number {
  const fd = openSync(file, 'w');
  let bytes = writeSync(fd, `# tracer: nop\n# entries-in-buffer/entries-written: 0/0   #P:${CPUS}\n`);
  while (bytes < wantedBytes)
    bytes += writeSync(fd, Array.from({ length: ROUNDS_PER_WRITE }, () => machine.round()).join(''));
  closeSync(fd);
  return bytes;
}

/** How many lines of a trace Node can count in a second: a yardstick that moves with the host. */
export function linesCountedPerSecond(folder: string): number {
  const file = join(folder, 'yardstick.txt');
  const machine = new BusyMachine();
  writeTrace(file, machine, YARDSTICK_BYTES);
  return (EVENTS_PER_ROUND * machine.switches) / medianOf(3, () => node(['-e', COUNT_LINES, file]).seconds);
}

/** The file has just been written, so it is read from the page cache. */
export function* benchFtrace(folder: string): Generator<Figure> {
  const file = join(folder, 'trace.txt');
  const machine = new BusyMachine();
  const megabytes = writeTrace(file, machine, TRACE_BYTES) / 1e6;
  const { stdout, seconds, peakMiB } = rtltopWatched('report', file, '--json');
  if (JSON.parse(stdout).counts.switches !== machine.switches) throw new Error('The report is wrong.');
  yield { what: '"report" of 500 MB', value: megabytes / seconds, unit: 'MB/s' };
  const value = seconds / node(['-e', COUNT_LINES, file]).seconds;
  yield { what: 'Its time', value, unit: '× counting lines', atMost: 5.5 };
  yield { what: 'Its memory', value: peakMiB, unit: 'MiB', atMost: 300 };
}
