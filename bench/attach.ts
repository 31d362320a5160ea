/** The live console under a flood of events, from a stand-in for ssh. It reads Linux's /proc. */
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createWriteStream, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Writable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { inTerminal } from '../scripts/in-terminal.js';
import { CLI } from './command.js';
import type { Figure } from './figure.js';
import { BusyMachine, EVENTS_PER_ROUND, linesCountedPerSecond } from './ftrace.js';

/** Of the rate at which Node counts lines. It comes to 200,000 events a second on the machine of docs/performance.md. */
const WANTED_SHARE = 0.075;
/** A little more is offered, so that only a console that falls behind misses the target. */
const OFFERED_SHARE = 1.02 * WANTED_SHARE;
const ROUNDS_PER_WRITE = 500;
/** Long enough for the recent past to have filled up. */
const WARM_UP_S = 30;
const SAMPLE_S = 60;

/** Gives the events a second that the pipe took. It has room for few, so that is what the console took. */
async function feed(pipe: Writable, machine: BusyMachine, offeredPerS: number, seconds: number): Promise<number> {
  const [startMs, startRounds] = [performance.now(), machine.switches];
  const events = (): number => (machine.switches - startRounds) * EVENTS_PER_ROUND;
  const elapsedS = (): number => (performance.now() - startMs) / 1000;
  while (elapsedS() < seconds) {
    if (events() > offeredPerS * elapsedS()) await setTimeout(5);
    else if (!pipe.write(Array.from({ length: ROUNDS_PER_WRITE }, () => machine.round()).join('')))
      await once(pipe, 'drain');
  }
  return events() / elapsedS();
}

function peakMiB(pid: number): number {
  return Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024;
}

export async function* benchAttach(folder: string): AsyncGenerator<Figure> {
  const linesPerS = linesCountedPerSecond(folder);
  const offeredPerS = OFFERED_SHARE * linesPerS;
  const fifo = join(folder, 'trace_pipe');
  execFileSync('mkfifo', [fifo]);
  writeFileSync(join(folder, 'ssh'), '#!/bin/sh\nexec /bin/cat "$TRACE"\n', { mode: 0o755 });
  const terminal = inTerminal([process.execPath, CLI, 'attach', 'board.invalid'], undefined, {
    PATH: folder,
    TRACE: fifo,
  });
  const [pipe, machine] = [createWriteStream(fifo), new BusyMachine()];
  try {
    await Promise.all([feed(pipe, machine, offeredPerS, WARM_UP_S), terminal.shows(/worker/)]);
    const beforeMiB = peakMiB(terminal.pid);
    const rate = await feed(pipe, machine, offeredPerS, SAMPLE_S);
    const afterMiB = peakMiB(terminal.pid);
    yield { what: 'The live console takes in', value: rate, unit: 'events/s' };
    yield { what: '  against counting lines', value: rate / linesPerS, unit: 'times', atLeast: WANTED_SHARE };
    yield { what: 'Its memory', value: afterMiB, unit: 'MiB' };
    yield { what: `Against ${SAMPLE_S} s earlier`, value: afterMiB / beforeMiB, unit: 'times', atMost: 1.1 };
  } finally {
    await new Promise((resolve) => pipe.end(resolve));
    terminal.close();
  }
}
