/**
 * A monitor's state as JSON, whatever its shape. Whatever JSON lacks becomes an array whose first entry names it, and
 * so does a true array.
 */
import { SLICE_NS, TREND_SLICES } from '../../monitor/measures/slices.js';
import { createState, type MonitorState } from '../../monitor/state.js';
import { demand } from './format.js';

/** Raise this when the state's shape or meaning changes. Checkpoints with another number are rebuilt from the events. */
export const STATE_VERSION = 4;

const TYPED_ARRAYS = new Map(
  [Float64Array, Float32Array, Int32Array, Uint32Array, Int16Array, Uint16Array, Int8Array, Uint8Array].map((type) => [
    type.name,
    type,
  ]),
);
const MAX_DEPTH = 16;

function pack(value: unknown): unknown {
  if (typeof value === 'number') return Number.isFinite(value) ? value : ['Number', String(value)];
  if (value === undefined) return ['undefined'];
  if (value === null || typeof value !== 'object') return value;
  const type = value.constructor.name;
  if (type === 'Array' || TYPED_ARRAYS.has(type)) return [type, packEntries(value as unknown[])];
  if (type === 'Map' || type === 'Set') return [type, packEntries([...(value as Iterable<unknown>)])];
  if (type !== 'Object') throw new TypeError(`A checkpoint cannot hold a ${type}.`);
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, pack(entry)]));
}

function packEntries(entries: ArrayLike<unknown>): unknown[] {
  const packed = [];
  for (let at = 0; at < entries.length; at++) {
    const entry = entries[at];
    packed.push(Number.isFinite(entry) ? entry : at in entries ? pack(entry) : ['hole']);
  }
  return packed;
}

/** Objects are changed in place: those from JSON.parse keep V8's fast layout, which the fold depends on. */
function unpack(value: unknown, depth: number): unknown {
  if (value === null || typeof value !== 'object') return value;
  demand(depth < MAX_DEPTH, 'a checkpoint is nested too deeply');
  if (Array.isArray(value)) return unpackNamed(value[0], value[1], depth + 1);
  const object = value as Record<string, unknown>;
  for (const key of Object.keys(object)) {
    demand(!(key in Object.prototype), 'a checkpoint has a reserved key');
    object[key] = unpack(object[key], depth + 1);
  }
  return object;
}

function unpackNamed(type: unknown, content: unknown, depth: number): unknown {
  if (type === 'undefined') return undefined;
  if (type === 'Number') return Number(content);
  demand(Array.isArray(content), 'a checkpoint is malformed');
  const TypedArray = TYPED_ARRAYS.get(type as string);
  if (TypedArray && content.every((entry) => typeof entry === 'number')) return new TypedArray(content);
  const entries: unknown[] = [];
  content.forEach((entry, at) => {
    if (entry?.[0] !== 'hole') entries[at] = unpack(entry, depth);
  });
  if (type === 'Array') return Object.assign(entries, { length: content.length });
  if (type === 'Map') return new Map(entries as [unknown, unknown][]);
  if (type === 'Set') return new Set(entries);
  demand(TypedArray, 'a checkpoint is malformed');
  return new TypedArray(entries as number[]);
}

export function encodeState(state: MonitorState): Buffer {
  return Buffer.from(JSON.stringify(pack(state)));
}

/** Throws if the bytes are no state. Not every field is checked, so whoever uses it must be ready to do without it. */
export function decodeState(json: Buffer): MonitorState {
  const state = unpack(JSON.parse(json.toString()), 0) as MonitorState;
  demand(Object.keys(state).join() === Object.keys(createState()).join(), 'a checkpoint has other fields');
  // These two bound a loop of the fold, where a wrong value would hang rather than throw.
  for (const { watch } of [state.flag, ...state.cpus, ...state.actors]) {
    demand(watch.lapNs >= SLICE_NS && watch.laps <= TREND_SLICES, 'a checkpoint is malformed');
  }
  return state;
}
