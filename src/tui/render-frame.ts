import { refuse } from '../formats/input/error.js';
import { placeInTrace, traceClock } from '../monitor/trace/clock.js';
import type { Session } from '../session/session.js';
import { alternatives } from '../text/lists.js';
import { formatTime } from '../text/units.js';
import { Screen, trimmed } from './screen.js';
import { openSource, type Shown } from './sources/open.js';
import { Store, VIEW } from './state/store.js';
import { PINNED_WINDOW } from './state/time-window.js';
import { mountInk } from './terminal/ink-surface.js';
import type { ThemeName, ViewName } from './view-names.js';

export interface FrameOptions {
  readonly columns: number;
  readonly rows: number;
  readonly view: ViewName;
  /** The timeline's window, as the user gave it. By default it starts with the run, and ends at the session's time. */
  readonly fromNs?: number;
  readonly toNs?: number;
  readonly ascii: boolean;
  /** Without it, the frame holds no escape codes at all. */
  readonly color: boolean;
  readonly theme?: ThemeName;
}

function pinWindow(session: Session, store: Store, options: FrameOptions): void {
  const { trace, startNs, nowNs } = session.snapshot();
  const [fromNs = startNs, toNs = nowNs] = [options.fromNs, options.toNs].map((ns) =>
    trace && ns !== undefined ? placeInTrace(ns, trace.clockBaseS, session.travel) : ns,
  );
  if (fromNs >= Math.min(toNs, nowNs)) {
    const end = trace ? traceClock(nowNs, trace.clockBaseS) : formatTime(nowNs);
    refuse(`--from: that is not before the end of what is shown, at ${end}`, 'Give an earlier time.');
  }
  // A file's history reaches back only so far from the moment shown.
  if (session.controls === null && nowNs > toNs + 1) session.travel.seek(toNs + 1);
  store.set(PINNED_WINDOW, { fromNs, toNs, isExact: true });
}

/** The console as it stands: exactly `rows` rows, with no newline after the last. Throws an InputError. */
export async function renderFrame(shown: Shown, options: FrameOptions): Promise<string> {
  const { columns, rows, view, ascii, color, theme = 'dark' } = options;
  const store = new Store();
  const { source, playback } = openSource(shown, store, null);
  const names = source.views.map(({ name }) => name);
  if (!names.includes(view)) refuse(`--view: this file has no ${view} view`, `Use ${alternatives(names)}.`);
  store.set(VIEW, view);
  if (playback && (options.fromNs ?? options.toNs) !== undefined) pinWindow(playback.session, store, options);
  if (view === 'compare') playback?.twin?.advanceTo(Infinity);
  const ink = mountInk();
  try {
    const screen = new Screen(
      { source, store, ink, theme: { ascii, palette: color ? theme : 'none' } },
      { width: columns, height: rows },
    );
    return trimmed(await screen.draw());
  } finally {
    ink.unmount();
  }
}
