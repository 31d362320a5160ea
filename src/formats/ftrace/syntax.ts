/**
 * The lines of ftrace text, as tracefs and trace-cmd print them. The patterns are sticky, so that they run on a block of
 * many lines without cutting it up. None crosses a line's end, and the bounded names keep their time linear.
 */
import { MAX_MARKER_LENGTH } from './kernel-events.js';

const sticky = (...parts: string[]): RegExp => new RegExp(parts.join(''), 'y');

const ZERO = '0'.charCodeAt(0);
const GAP = String.raw`[ \t]+`;
const NUMBER = String.raw`(\d{1,9})`;
/** Blanks, dashes, colons and brackets may all be in it, so it is what follows that ends it. */
const NAME = String.raw`([^\n]{0,64}?)`;
const PRIORITY = String.raw`(-?\d{1,10})`;
const SHORT_TASK = String.raw`${NAME}:${NUMBER} +\[${PRIORITY}\]`;
/** With nothing after it to end the name, the pid is what follows the last colon. */
const LAST_SHORT_TASK = String.raw`([^\n]{0,64}):${NUMBER} +\[${PRIORITY}\]`;

/** Seconds, or microseconds with a mark for a long delay, or a bare count. */
const TIME = String.raw`(\d{1,20})(?:\.(\d{1,9})|(us)[ +!#*@$]?)?:`;

/** What precedes an event's own fields. */
export const HEAD = sticky(
  // perf names a task that has exited `:-1`.
  String.raw`[ \t]*(?![ \t]|:-1 )${NAME}-${NUMBER}${GAP}`,
  String.raw`(?:\([ \d-]{1,10}\)${GAP})?`,
  // `[002]`, then flags or a time that may be wide enough to touch it; or in the latency format `2d..2.`.
  String.raw`(?:\[${NUMBER}\](?:${GAP}([^\s:]{1,12})${GAP}|[ \t]*)|${NUMBER}([A-Za-z.][\w.]{1,11})${GAP})`,
  TIME,
  // trace-cmd may add the time since the last line, and own up to a format that it does not know.
  String.raw`[ \t]*(?:\(\+\d+\) *)?(?:([A-Za-z_]\w*|0):[ \t]*(?:\[FAILED TO PARSE\] )?)?`,
);
export enum Head {
  Name = 1,
  Pid,
  Cpu,
  Flags,
  GluedCpu,
  GluedFlags,
  Whole,
  Fraction,
  Microseconds,
  Event,
}

/** As `perf script` prints it: the process id may come before the thread's, and a sample's weight before the event. */
export const PERF_HEAD = sticky(
  String.raw`[ \t]*(?![ \t])${NAME}${GAP}(?:-?\d{1,9}/)?(-1|\d{1,9})${GAP}\[${NUMBER}\][ \t]*(\d{1,20})\.(\d{1,9}):`,
  String.raw`${GAP}(?:\d{1,20}${GAP})?(?:\w{1,32}:)?([\w-]{1,64}):[ \t]*(?:\[FAILED TO PARSE\] )?`,
);
export enum PerfHead {
  Name = 1,
  Pid,
  Cpu,
  Whole,
  Fraction,
  Event,
}

/**
 * The kernel's wording, which `trace-cmd report -R` prints without the arrow; that of kernels up to 2.6.32, which give
 * no state for a task that can still run; and that of trace-cmd's plugin.
 */
export const SWITCH = [
  sticky(
    `prev_comm=${NAME}${GAP}prev_pid=${NUMBER}${GAP}prev_prio=${PRIORITY}${GAP}prev_state=(\\S{0,32})${GAP}`,
    `(?:==>${GAP})?next_comm=${NAME}${GAP}next_pid=${NUMBER}${GAP}next_prio=${PRIORITY}`,
  ),
  sticky(String.raw`task ${SHORT_TASK} +(?:\((\S{1,32})\) +)?==> ${LAST_SHORT_TASK}`),
  sticky(String.raw`${SHORT_TASK} +(\S{1,32}) +==> ${LAST_SHORT_TASK}`),
];
export enum Switch {
  PrevName = 1,
  PrevPid,
  PrevPriority,
  PrevState,
  NextName,
  NextPid,
  NextPriority,
}

export const WAKEUP = [
  sticky(`comm=${NAME}${GAP}pid=${NUMBER}${GAP}prio=${PRIORITY}(?:[^\\n]{0,40}?target_cpu=${NUMBER})?`),
  sticky(String.raw`task ${LAST_SHORT_TASK} success=\d(?! +CPU:)(?: \[${NUMBER}\])?`),
  sticky(String.raw`${LAST_SHORT_TASK}(?:[^\n]{0,40}?CPU:${NUMBER})?`),
];
export enum Wakeup {
  Name = 1,
  Pid,
  Priority,
  TargetCpu,
}

/** The wakeup tracers' own lines, `300:120:R + [001] 200: 19:R servo`, which have `==>` for a switch. */
export const TRACER_LINE = sticky(
  String.raw`${NUMBER}: *${PRIORITY}:(\S) +(\+|==>) +\[${NUMBER}\] +${NUMBER}: *${PRIORITY}:\S +([^\n]{0,64})`,
);
export enum TracerLine {
  Pid = 1,
  Priority,
  State,
  Arrow,
  Cpu,
  NextPid,
  NextPriority,
  NextName,
}

export const INHERIT = sticky(`comm=${NAME}${GAP}pid=${NUMBER}${GAP}oldprio=${PRIORITY}${GAP}newprio=${PRIORITY}`);
export const MIGRATE = sticky(
  `comm=${NAME}${GAP}pid=${NUMBER}${GAP}prio=${PRIORITY}${GAP}orig_cpu=\\d{1,9}${GAP}dest_cpu=${NUMBER}`,
);

/** Only the last eight digits of the address are taken. trace-cmd's plugin puts the function last. */
const TIMER = String.raw`hrtimer=(?:0x)?[\da-f]{0,8}?([\da-f]{1,8})${GAP}(?:function=[^\n=]{0,128}?${GAP})?`;
export const TIMER_START = sticky(TIMER, String.raw`expires=(\d{1,20})`);
export const TIMER_EXPIRE = sticky(TIMER, String.raw`now=(\d{1,20})`);

export const IRQ_ENTRY = sticky(`irq=${NUMBER}${GAP}(?:name|handler)=([^\\n]{0,64})`);
export const IRQ_EXIT = sticky(`irq=${NUMBER}`);
export const SOFTIRQ = sticky(String.raw`vec=(\d{1,2})`);
export const IPI = sticky(String.raw`\(([^\n)]{1,64})\)`);
/** x86's own vectors, such as `local_timer_entry`. */
export const VECTOR = sticky(String.raw`vector=\d`);
export const NMI = sticky(String.raw`[^\n]{0,128}?delta_ns[:=] ?(\d{1,15})`);
/** The timerlat tracer's wording, and trace-cmd's, which numbers the contexts. */
export const TIMERLAT = sticky(
  String.raw`(?:#|seq[:=])\d{1,10}${GAP}context[ :=]+(irq|thread|user-ret|[012])${GAP}timer_latency[ :=]+(\d{1,15})`,
);
export const MARKER = sticky(String.raw`(?:tracing_mark_write: *)?([^\n]{0,${MAX_MARKER_LENGTH}})`);

/** These are for lines that have no head, each cut out by itself. */
export const CPU_COUNT = /(?:#P:|^\s*cpus=)(\d{1,9})\b/;
export const BUFFER_COUNTS = /entries-in-buffer\/entries-written: (\d{1,15})\/(\d{1,15})/;
export const BUFFER_STARTED = /CPU (\d{1,9}) buffer started/;
export const LOST = /CPU: ?(\d{1,9}) \[(?:LOST (?:(\d{1,15}) )?EVENTS|(?:(\d{1,15}) )?EVENTS DROPPED)\]/;
/** From `perf script --show-lost-events`, and from perf's closing message. */
export const PERF_LOST = /\[(\d{1,9})\][ \d.]+: PERF_RECORD_LOST lost (\d{1,15})|Processed \d+ events and lost [1-9]/;
export const SCHEDULER_EVENT = /\bsched_(?:switch|wakeup|wakeup_new|waking): /;

export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

const HEADER = /^[ \t]*(?:# tracer: \w|cpus=\d+[ \t]*$)/m;

export function looksLikeTrace(text: string): boolean {
  return HEADER.test(text) || text.split('\n').some((line) => matchAt(HEAD, line, 0) ?? matchAt(PERF_HEAD, line, 0));
}

/** For a run of digits. `Number` first hashes each new string, which took a tenth of the time to read a trace. */
export function wholeOf(digits: string): number {
  let value = 0;
  for (let at = 0; at < digits.length; at++) value = value * 10 + (digits.charCodeAt(at) - ZERO);
  return value;
}
