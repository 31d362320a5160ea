/** What a simulation, a trace or a latency file plugs into the shell. */
import type { ComponentType, PropsWithChildren } from 'react';
import type { Glossary } from '../components/help.js';
import type { Pacing } from '../state/playback.js';
import type { View } from '../views/view.js';

export interface Source {
  /** The first is the one that opens. */
  readonly views: readonly View[];
  /** Gives the rest of the tree its data, through context. */
  readonly Provider: ComponentType<PropsWithChildren>;
  /** Binds the keys that work in all of its views, and shows any dialog that they open. */
  readonly Controls?: ComponentType;
  /** The first row, after the program's name. */
  readonly Header: ComponentType;
  /** One row that says in words what the panels show. */
  readonly Commentary: ComponentType;
  readonly glossary: Glossary;
  /** For the help: what was read, and what was assumed. */
  remarks?(): string[];
  /** What the user must be told. Each is told once, as soon as it is here. */
  news?(): string[];
  /** Does a few milliseconds of work, to keep up with the wall clock. */
  advance(): Pacing;
}
