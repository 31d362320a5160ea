/** Puts notes into plain words. */
import type { Actor, ActorKind, Command, Note } from '../../core/notes.js';
import { KERNEL_NAMES } from '../../text/names.js';
import { formatBytes, formatTime } from '../../text/units.js';
import { counted } from '../../text/counted.js';

type NameOf = (actor: number) => string;

const KIND_NAMES: Readonly<Record<ActorKind, string>> = {
  task: 'a task',
  'rt-handler': 'a real-time handler',
  'linux-handler': 'a Linux handler',
  process: 'a Linux process',
  overhead: 'an overhead',
  dma: 'a bus master',
  idle: "Linux's idle loop",
  unknown: 'what a trace does not cover',
};

export function noteSentence(note: Note, nameOf: NameOf): string {
  switch (note.type) {
    case 'boot':
      if (note.trace) return 'The trace begins';
      return `${note.machine.name} boots ${KERNEL_NAMES[note.kernel]} for ${note.scenario}`;
    case 'actor':
      return actorSentence(note.actor);
    case 'line':
      if (note.actor !== null) return `IRQ ${note.irq} is served by ${nameOf(note.actor)}`;
      return `IRQ ${note.irq} loses its ${note.side === 'rt' ? 'real-time' : 'Linux'} handler`;
    case 'fifo':
      if (note.sizeBytes === 0) return `rtf${note.fifo} is destroyed`;
      return `rtf${note.fifo} is empty, with room for ${formatBytes(note.sizeBytes)}`;
    case 'fifo-end':
      return `${nameOf(note.actor)} ${note.end === 'producer' ? 'writes to' : 'reads from'} rtf${note.fifo}`;
    case 'meter':
      return `The ${note.name} meter is connected`;
    case 'counter':
      return `Counting ${note.name}`;
    case 'module':
      return `Module ${note.module} is ${note.on ? 'loaded' : 'unloaded'}`;
    case 'gap': {
      const lost =
        note.events === null ? 'Events were' : `${counted(note.events, 'event')} ${note.events === 1 ? 'was' : 'were'}`;
      return `${lost} lost before this${note.cpu === null ? '' : `, on CPU ${note.cpu}`}`;
    }
    case 'warning':
    case 'message':
      return note.text;
    case 'schedulers':
      return `The schedulers are ${note.schedulers.join(', ')}`;
    case 'scheduler':
      return `Scheduling is now ${note.scheduler}`;
    case 'protocol':
      return `The locks' protocol is now ${note.protocol}`;
    case 'lock':
      return `${note.name} is a ${note.kind}`;
    case 'server': {
      const { name, type, budgetNs, periodNs } = note.spec;
      return `${name} is a ${type} server, with ${formatTime(budgetNs)} in every ${formatTime(periodNs)}`;
    }
    case 'deadlock':
      return `Deadlock: ${note.tasks.map(nameOf).join(', ')} wait for each other`;
    case 'overrun':
      return `${nameOf(note.actor)} needs ${formatTime(note.neededNs)}, more than its declared WCET`;
    case 'finding':
      return `More is known about ${nameOf(note.task)}`;
    case 'caveat':
      return note.caveat.text;
    case 'load':
      return `The ${note.load} load ${note.on ? 'starts' : 'stops'}`;
    case 'command':
      return `Command: ${commandPhrase(note.command, nameOf)}`;
    case 'panic':
      return note.message;
  }
}

function actorSentence({ name, kind, task }: Actor): string {
  if (!task) return `${name} is ${KIND_NAMES[kind]}`;
  if (task.deleted) return `${name} is deleted`;
  const period = task.periodNs === null ? '' : ` and a period of ${formatTime(task.periodNs)}`;
  return `${name} is a task with priority ${task.priority}${period}`;
}

function commandPhrase(command: Command, nameOf: NameOf): string {
  switch (command.type) {
    case 'load':
      return `turn the ${command.load} load ${command.on ? 'on' : 'off'}`;
    case 'scheduler':
      return `schedule by ${command.scheduler}`;
    case 'protocol':
      return `use the protocol ${command.protocol}`;
    case 'suspend':
    case 'wake':
      return `${command.type} ${nameOf(command.task)}`;
    case 'module':
      return `${command.on ? 'load' : 'unload'} module ${command.module}`;
    case 'reset-peaks':
      return 'reset the peaks';
  }
}
