/** What a simulation and a trace share: a clock in the header, and the keys that move through time. */
import type { PropsWithChildren, ReactElement } from 'react';
import { MAX_TIME_NS } from '../../core/scenario.js';
import { InputError } from '../../formats/input/error.js';
import { parseTime } from '../../formats/input/time.js';
import type { Landmark, TimeTravel } from '../../session/time-travel.js';
import { formatTime } from '../../text/units.js';
import { Label, Tag } from '../components/canvas.js';
import { QUESTION } from '../components/footer.js';
import { Box } from '../components/ink.js';
import { cellAt, cells, clamp } from '../draw/bars.js';
import { faint, inverse, join, lineWidth, strong, toned, type Line, type Span } from '../draw/line.js';

import { currentWarnings, eventLine, warningsOf } from '../panels/events.js';
import { ASKED_CASE, ONLY_ITS_ACCOUNT, useCases } from '../state/cases.js';
import { useKey, useScreen, useStore } from '../state/hooks.js';
import type { Direction } from '../state/keys.js';
import type { Playback } from '../state/playback.js';
import { SessionContext, useSession, type SessionKind, type SessionScope } from '../state/session.js';
import { VIEW } from '../state/store.js';
import { lengthNs } from '../state/time-window.js';
import type { Source } from './source.js';

const SPEEDS = [1e-5, 1e-4, 1e-3, 0.01, 0.1, 0.5, 1, 2, 5, 10, 100, Infinity];
const SKIPS_A_RANGE = 20;
const MOST_BAR_WIDTH = 48;
const SOUGHT: Record<Landmark, string> = { miss: 'miss', loss: 'loss', worst: 'new worst latency' };

/** The part of a source that gives its components the session, and keeps it moving. */
export function sessionSource(playback: Playback, kind: SessionKind): Pick<Source, 'Provider' | 'advance'> {
  const { session } = playback;
  const Provider = ({ children }: PropsWithChildren): ReactElement => (
    <SessionContext value={{ playback, session, kind, snapshot: session.snapshot() }}>{children}</SessionContext>
  );
  return { Provider, advance: () => playback.advance() };
}

function formatSpeed(speed: number): string {
  if (speed === Infinity) return 'flat out';
  if (speed > 0 && speed < 0.1) return `1/${Number((1 / speed).toPrecision(3))}×`;
  return `${Number(speed.toPrecision(3))}×`;
}

function motion({ pace, session, isPaused, isFed, speed, shortfall }: Playback): Line {
  if (pace === null) return [];
  const asked = formatSpeed(speed);
  if (isFed && !isPaused) return [toned('good', '▶ '), pace.feed?.status ?? 'live'];
  if (session.ended && !isFed) return [session.controls ? toned('alarm', '✗ stopped') : inverse(' end ')];
  if (isPaused) return [inverse(' paused '), speed === 1 ? '' : faint(` ${asked}`)];
  if (shortfall === null) return [toned('good', '▶ '), asked];
  return [toned('good', '▶ '), formatSpeed(shortfall), faint(speed === Infinity ? ` ${asked}` : ` of ${asked}`)];
}

/** Where the session stands in all that it can travel through, and where the misses and losses are. */
function positionBar(travel: TimeTravel, nowNs: number, width: number): Line {
  const troubled = travel.troubledParts(width);
  const here = cellAt((nowNs - travel.startNs) / (travel.endNs - travel.startNs || 1), width);
  return cells(width, (cell) => {
    if (cell === here) return strong('█');
    if (troubled[cell]) return toned('alarm', '✗');
    return cell < here ? toned('data', '━') : faint('─');
  });
}

function clockLine({ playback, session: { travel, controls }, snapshot: { nowNs }, kind }: SessionScope): Line {
  const isLive = controls !== null || playback.isFed;
  const instant = (ns: number): string => kind.instant(ns, playback.isFollowable);
  // As wide as it will ever be, so that the bar stands still.
  const now = strong(instant(nowNs).padStart(instant(travel.endNs).length));
  if (isLive)
    return travel.isAtEnd
      ? [now]
      : [now, ' ', inverse(` ${formatTime(travel.endNs - nowNs)} ago `.padStart(13), 'waiting')];
  return [now, faint(` ${kind.progress(nowNs, travel)}`)];
}

interface HeaderProps {
  /** What is shown, from the fullest wording to the shortest. */
  readonly titles: readonly (readonly Span[])[];
  readonly badge?: Line;
}

export function SessionHeader({ titles, badge = [] }: HeaderProps): ReactElement {
  const scope = useSession();
  const { playback, session, snapshot } = scope;
  const { travel } = session;
  const store = useStore();
  const barWidth = clamp(Math.floor(useScreen().width / 2) - 30, 6, MOST_BAR_WIDTH);
  const hasBar = !travel.isAtEnd || !(session.controls || playback.isFed);
  const warnings = warningsOf(snapshot).length;
  const warned =
    warnings > 0 ? [toned(currentWarnings(snapshot).length > 0 ? 'waiting' : 'faint', `▲${warnings}`)] : [];
  const wordings = titles.map((parts) =>
    join(
      parts.map((part) => [part]),
      faint(' · '),
    ),
  );
  const title = (width: number): Line =>
    wordings.find((line) => lineWidth(line) <= width) ?? wordings[wordings.length - 1];
  return (
    <Box flexGrow={1} columnGap={1}>
      <Label flexGrow={1} line={title} />
      {warnings > 0 && <Tag line={warned} onClick={() => store.set(VIEW, 'log')} />}
      {badge.length > 0 && <Tag line={badge} />}
      <Tag line={motion(playback)} onClick={() => (playback.isPaused ? playback.resume() : playback.pause())} />
      {hasBar && (
        <Label
          width={barWidth}
          line={positionBar(travel, snapshot.nowNs, barWidth)}
          onClick={({ x }) => playback.seek(travel.startNs + (x / (barWidth - 1)) * (travel.endNs - travel.startNs))}
        />
      )}
      <Tag marginLeft={Number(!hasBar)} line={clockLine(scope)} />
    </Box>
  );
}

/** While events can be followed one by one, the commentary tells the latest. */
export function latestEventLine({ playback, session }: SessionScope): Line | null {
  const latest = playback.isFollowable && !session.ended ? session.latestEvent() : null;
  return latest && [strong('▸ '), ...eventLine(latest)];
}

function useTravelKeys(isTravelling: boolean, hasMisses: boolean): void {
  const { playback, session, snapshot, kind } = useSession();
  const { travel } = session;
  const store = useStore();
  const at = (ns: number): string => kind.instant(ns, false);
  const hint = (text: string, rank: number): false | [string, number] => isTravelling && [text, rank];

  const goTo = (text: string): string | undefined => {
    if (text.trim() === '') return;
    try {
      const [, sign, distance] = /^\s*([+-]?)(.*)$/s.exec(text) as string[];
      const timeNs =
        sign === '' ? kind.parseInstant(text) : session.nowNs + Number(`${sign}1`) * parseTime(distance, MAX_TIME_NS);
      playback.seek(timeNs);
      if (timeNs < travel.startNs || timeNs > travel.endNs)
        store.notify(
          `That is outside ${kind.rangeName}, which runs from ${at(travel.startNs)} to ${at(travel.endNs)}.`,
        );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [{ cause, remedy }] = error.problems;
      return `${cause}. ${remedy.split(/(?<=\.) /)[0]}`;
    }
  };
  const askWhereTo = (): void =>
    store.set(QUESTION, {
      label: `Go to (${at(travel.startNs)} to ${at(travel.endNs)})`,
      advice: `${kind.timeAdvice}, or +10ms or -1s from here. Enter goes, Esc cancels.`,
      onSubmit: goTo,
      // Time waits for the answer, or the range in the question would slip away.
      onClose: playback.hold(),
    });
  const skip = (direction: Direction): void => {
    const strideNs = Math.ceil((travel.endNs - travel.startNs) / SKIPS_A_RANGE);
    playback.seek(clamp(session.nowNs + direction * strideNs, travel.startNs, travel.endNs));
  };
  const jump = (to: Landmark) => (direction: Direction) => {
    if (travel.jump(to, direction > 0 ? 'next' : 'previous'))
      playback.landed(({ miss: 'miss', worst: kind.worstKind, loss: null } as const)[to]);
    else store.notify(`No ${direction > 0 ? 'later' : 'earlier'} ${SOUGHT[to]} in ${kind.rangeName}.`);
  };
  // In a long run the worst of all is older than the recent past, and then its kept account is all there is to show.
  const goToWorst = (): void => {
    const { nowNs } = session;
    const hasMoved = travel.jumpToWorst();
    const latencies = session.cases().filter((found) => found.kind === 'latency');
    const worst = latencies.sort((a, b) => lengthNs(b) - lengthNs(a)).at(0);
    if (worst && worst.toNs < travel.startNs) {
      if (hasMoved) travel.seek(nowNs);
      store.set(ASKED_CASE, worst.query);
      store.set(VIEW, 'why');
      store.notify(ONLY_ITS_ACCOUNT);
    } else if (hasMoved) playback.landed(kind.worstKind);
    else store.notify(`No latency is measured in ${kind.rangeName}.`);
  };

  useKey('skip', skip);
  useKey('limits', (direction) => playback.seek(direction * Infinity), { hint: hint('start/end', 9) });
  useKey('goTo', askWhereTo, { hint: hint('go to', 8) });
  useKey('miss', jump('miss'), { enabled: hasMisses, hint: hint('miss', 6) });
  useKey('loss', jump('loss'), { hint: snapshot.trace?.lost.gaps !== 0 && hint('loss', 10) });
  useKey('newWorst', jump('worst'), { hint: hint('worst', 10) });
  useKey('worst', goToWorst);
}

/** Binds the keys that move time, and the key that asks why. */
export function useTimeKeys({ hasMisses }: { readonly hasMisses: boolean }): void {
  const { playback, session } = useSession();
  const store = useStore();
  const cases = useCases();
  const { isPaused, speed, isFed } = playback;
  const isOver = session.ended && !isFed;

  const step = (direction: Direction): void => {
    if (direction > 0) session.step();
    else session.travel.stepBack();
    playback.landed();
  };
  const changeSpeed = (direction: Direction): void =>
    playback.setSpeed(
      (direction > 0 ? SPEEDS.find((next) => next > speed) : SPEEDS.findLast((next) => next < speed)) ?? speed,
    );
  const flatOut = (): void => {
    playback.setSpeed(speed === Infinity && !isPaused ? 1 : Infinity);
    playback.resume();
  };
  const askWhy = (): void => {
    store.set(ASKED_CASE, cases().inQuestion);
    store.set(VIEW, 'why');
  };

  useKey('pause', () => (isPaused || isOver ? playback.resume() : playback.pause()), {
    hint: !(isOver && session.controls) && [isOver ? 'replay' : isPaused ? 'go on' : 'pause', 1],
  });
  useKey('step', step, { hint: ['step', isPaused || isOver ? 5 : 9] });
  useKey('speed', changeSpeed, { enabled: !isFed, hint: ['speed', 9] });
  useKey('flatOut', flatOut, { enabled: !isFed });
  useKey('why', askWhy, { hint: store.get(VIEW) !== 'why' && ['why', 2] });
  useTravelKeys(isPaused || !(session.controls || isFed), hasMisses);
}
