/** A running kernel's trace, from the tracing script: here, or on another host through ssh. */
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { setTimeout as delay } from 'node:timers/promises';
import { InputError, quote, refuse } from '../../formats/input/error.js';
import { CAUGHT_UP, ScriptStatus, SILENCE_S, TRACEFS_PLACES, tracingScript } from './tracing-script.js';

export interface Target {
  /** Left out for this machine. */
  readonly host?: string;
  readonly sudo: boolean;
  readonly tracefs?: string;
}

interface Ending {
  /** Null after a signal, or if the program could not be started. */
  readonly status: number | null;
  readonly error?: NodeJS.ErrnoException;
}

const SSH_FAILED = 255;
const SSH_OPTIONS = ['ConnectTimeout=15', 'ServerAliveInterval=5', 'ServerAliveCountMax=3'];
/** The reader rests this long each time that it has caught up. */
const REST_MS = 200;
/** While it is behind, orders still tell the script that we are here. */
const REMINDER_MS = 1000;
const CLEAN_UP_MS = 5000;
const KEPT_STDERR_LENGTH = 2000;
const CAUGHT_UP_LINE = new RegExp(`^.*: ${CAUGHT_UP}\\n`, 'gm');
const TIMESTAMP = /\[\d+\] +(?:\S+ +)?(\d+\.\d+): /;

/** ssh may hand a host's name to a shell, in a ProxyCommand, so only what names and addresses are made of will do. */
export function parseHost(text: string): string {
  if (/^[\p{L}\d_.:@%+/[\]-]+$/u.test(text) && !/(?:^|[@/[])-/.test(text)) return text;
  return refuse(`${quote(text)} is not the name of a host`, 'Give HOST, USER@HOST, or a name from ~/.ssh/config.');
}

function commandFor({ host, sudo }: Target): string[] {
  // Over ssh there is no terminal in which sudo could ask for a password.
  const shell = [...(sudo ? ['sudo', ...(host === undefined ? [] : ['-n'])] : []), 'sh', '-s'];
  if (host === undefined) return shell;
  return ['ssh', '-T', ...SSH_OPTIONS.flatMap((option) => ['-o', option]), '--', host, shell.join(' ')];
}

const secondsOf = (line: string): number => Number(TIMESTAMP.exec(line)?.[1]);

export class TracedKernel {
  /** What messages call it. */
  readonly name: string;
  /** Why the trace ended, if that was before its time and not because of `stop`. */
  failure: InputError | null = null;
  /** How much of the trace's own time has been read. */
  tracedNs = 0;
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly ending: Promise<Ending>;
  private stderr = '';
  private nextOrder: NodeJS.Timeout | undefined;
  private isStopped = false;
  private startS = NaN;

  constructor(private readonly target: Target) {
    this.name = target.host ?? 'this machine';
    const [program, ...words] = commandFor(target);
    // In a process group of its own, the script lives to clean up when ours is killed. ssh and sudo need our terminal.
    this.child = spawn(program, words, { detached: program === 'sh' });
    this.ending = new Promise((resolve) => {
      this.child.on('exit', (status) => resolve({ status }));
      this.child.on('error', (error) => resolve({ status: null, error }));
    });
    this.child.stderr.setEncoding('utf8');
    this.child.stderr.on('data', (text: string) => (this.stderr = (this.stderr + text).slice(-KEPT_STDERR_LENGTH)));
    // A program that has gone is told of by its status.
    this.child.stdin.on('error', () => undefined);
    this.child.stdin.write(tracingScript(target.tracefs === undefined ? TRACEFS_PLACES : [target.tracefs]));
  }

  /** Whole lines, for `durationNs` of the trace's own time. Throws an InputError if tracing never begins. */
  async *lines(durationNs = Infinity): AsyncGenerator<Buffer, void, undefined> {
    let rest = '';
    // Latin-1 keeps each byte as it is.
    for await (const piece of this.child.stdout.setEncoding('latin1').iterator({ destroyOnReturn: false })) {
      if (this.isStopped) return;
      const text = rest + (piece as string);
      const end = text.lastIndexOf('\n') + 1;
      rest = text.slice(end);
      const [lines, isOver] = this.within(text.slice(0, end), durationNs);
      const events = this.paced(lines);
      if (events !== '' && !Number.isNaN(this.startS)) yield Buffer.from(events, 'latin1');
      if (isOver) return this.stop();
    }
    const ending = await this.ended();
    if (this.isStopped) return;
    if (Number.isNaN(this.startS)) throw this.refusal(ending);
    this.failure = this.loss(ending);
  }

  /** Ends the script's input, at which it cleans up. */
  stop(): void {
    this.isStopped = true;
    clearTimeout(this.nextOrder);
    this.child.stdin.end();
  }

  /** Settles once the script has cleaned up, or has had its time to. */
  async close(): Promise<void> {
    this.stop();
    // What is still on its way must be taken, or ssh could not end.
    this.child.stdout.on('data', () => undefined).resume();
    await this.ended();
    for (const stream of this.child.stdio) stream?.destroy();
  }

  private async ended(): Promise<Ending> {
    clearTimeout(this.nextOrder);
    this.child.stdin.end();
    const ending = await Promise.race([this.ending, delay(CLEAN_UP_MS, null, { ref: false })]);
    if (ending === null) this.child.kill();
    // Its last message may come after its exit status, and so may the Ctrl-C that ended it.
    if (!this.isStopped) await delay(100);
    return ending ?? { status: null };
  }

  /** The lines that lie within the duration, and whether it is over. */
  private within(lines: string, durationNs: number): [string, boolean] {
    if (Number.isNaN(this.startS)) this.startS = secondsOf(lines);
    const timeOf = (line: string): number => (secondsOf(line) - this.startS) * 1e9;
    const lastNs = timeOf(lines.slice(lines.lastIndexOf('\n', lines.length - 2) + 1));
    if (lastNs > 0) this.tracedNs = Math.min(lastNs, durationNs);
    if (!(lastNs > durationNs)) return [lines, false];
    const all = lines.split(/^/m);
    const firstPast = all.findIndex((line) => timeOf(line) > durationNs);
    return [all.slice(0, firstPast).join(''), true];
  }

  /** Gives the next order, and takes the script's own marks out. */
  private paced(lines: string): string {
    if (lines.includes(CAUGHT_UP)) {
      this.order('hold', REST_MS);
      return lines.replace(CAUGHT_UP_LINE, '');
    }
    if (this.nextOrder === undefined && !Number.isNaN(this.startS)) this.order('read', REMINDER_MS);
    return lines;
  }

  private order(order: 'read' | 'hold', readAgainInMs: number): void {
    this.child.stdin.write(`${order}\n`);
    clearTimeout(this.nextOrder);
    this.nextOrder = setTimeout(() => this.order('read', REMINDER_MS), readAgainInMs);
  }

  private problem(cause: string, remedy: string): InputError {
    const said = this.stderr.trim().split('\n').at(-1)?.trim();
    return new InputError({ file: this.name, cause: said ? `${cause}: ${said}` : cause, remedy });
  }

  private loss({ status }: Ending): InputError {
    if (status === ScriptStatus.NoOrders) {
      return this.problem(`tracing stopped, as rtltop was silent for over ${SILENCE_S} s`, 'Attach again.');
    }
    return this.problem(
      this.target.host === undefined ? 'tracing stopped' : 'the connection was lost',
      'Attach again.',
    );
  }

  private refusal({ status, error }: Ending): InputError {
    const { host, sudo, tracefs } = this.target;
    if (error) {
      const cause = `${this.child.spawnfile} cannot be started (${error.code})`;
      return this.problem(cause, `Install ${this.child.spawnfile}, and check that it is on the PATH.`);
    }
    switch (status) {
      case ScriptStatus.NoTracefs:
        return this.problem(
          `there is no tracefs at ${tracefs ?? TRACEFS_PLACES.join(' or ')}`,
          'As root there, run "mount -t tracefs nodev /sys/kernel/tracing". It needs Linux with CONFIG_FTRACE.',
        );
      case ScriptStatus.NotAllowed:
        return this.problem(
          'tracing needs root',
          sudo
            ? 'Even sudo may not write to tracefs. In a container, or under kernel lockdown, nobody may.'
            : `Add --sudo${host === undefined ? '' : ', or log in as root@HOST'}.`,
        );
      case ScriptStatus.NoInstance:
        return this.problem(
          'the kernel would not make a tracefs instance',
          'It needs Linux 3.16 or later, free memory, and no kernel lockdown.',
        );
      case ScriptStatus.NoEvents:
        return this.problem("the kernel has none of the scheduler's events", 'Build it with CONFIG_EVENT_TRACING.');
    }
    if (host !== undefined && status === SSH_FAILED) {
      return this.problem(
        'ssh could not connect',
        `Check that "ssh ${host} true" works. Ports and keys go in ~/.ssh/config.`,
      );
    }
    if (sudo) {
      const remedy = 'sudo cannot ask for a password over ssh. Allow it with NOPASSWD, or log in as root@HOST.';
      return this.problem(
        'sudo did not start the trace',
        host === undefined ? 'Check that "sudo true" works.' : remedy,
      );
    }
    return this.problem(
      'the trace ended before its first event',
      'The host needs a POSIX sh, with dd, mkdir, rmdir and sleep.',
    );
  }
}
