import { EventKind } from '../../src/core/events.js';
import { Machine } from '../../src/core/machine.js';
import { ideal } from '../../src/profiles/ideal.js';
import { scenarioFrom } from '../../src/scenario/from-program.js';
import { readProfileFile } from '../../src/formats/scenario/files.js';

/** An idle `ideal` machine, unless told otherwise. */
export function scenarioWith(changes = {}) {
  const quiet = { name: 'test', profile: ideal, kernel: 'rtlinux', scheduler: 'fixed-priority', seed: 1 };
  return { ...quiet, durationNs: 1e9, probe: false, loads: [], tasks: [], fifos: [], ...changes };
}

/** A built-in scenario, or one in the format of a scenario file. */
export const resolved = (input, overrides = {}) => scenarioFrom(input, overrides, readProfileFile);

/** `ideal`, with a few costs. */
export const costing = (costs, more = {}) => ({ ...ideal, ...more, costs: { ...ideal.costs, ...costs } });

/** Boots a machine, with `init` as a module if given, and keeps every event as an object. */
export function boot(changes = {}, init?) {
  const events = [];
  const actors = [];
  const modules = init ? [{ name: 'test', link: () => ({ init_module: init }) }] : [];
  const machine = new Machine(scenarioWith({ modules, ...changes }), ({ fields, notes }) => {
    for (let at = 0; at < fields.length; at += 4) {
      const [timeNs, kind, subject, value] = [fields[at], fields[at + 1], fields[at + 2], fields[at + 3]];
      const note = kind === EventKind.Note ? notes[subject] : undefined;
      if (note?.type === 'actor') actors[note.actor.id] = note.actor;
      events.push({ timeNs, kind: EventKind[kind], subject: note ? 0 : subject, value, note });
    }
  });
  const idOf = (name) => actors.findLast((actor) => actor.name === name).id;
  /** `subject` is a number, or an actor's name. */
  const all = (kind, subject?) => {
    const id = typeof subject === 'string' ? idOf(subject) : subject;
    return events.filter((event) => event.kind === kind && (id === undefined || event.subject === id));
  };
  const run = {
    machine,
    events,
    actors,
    idOf,
    all,
    times: (kind, subject?) => all(kind, subject).map((event) => event.timeNs),
    values: (kind, subject?) => all(kind, subject).map((event) => event.value),
    notes: (type) => events.filter((event) => event.note?.type === type).map((event) => event.note),
    /** Who had the CPU, as [name, from, to]. */
    spans: () =>
      all('Run').map((event, i, runs) => [
        actors[event.subject].name,
        event.timeNs,
        runs[i + 1]?.timeNs ?? machine.nowNs,
      ]),
    spentNs: (name) => run.spans().reduce((sum, [who, from, to]) => sum + (who === name ? to - from : 0), 0),
    until(ns) {
      machine.runUntil(ns);
      return run;
    },
    apply(command) {
      machine.apply(command);
      return run;
    },
  };
  return run;
}

export const maxOf = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);
