/** The console on a terminal: the loop that simulates and draws, and a clean end whatever goes wrong. */
import { Screen } from './screen.js';
import { openSource, type Shown } from './sources/open.js';
import { reloadOnSave, type Reload } from './sources/simulation/reload.js';
import type { RecordingHook } from './sources/simulation/source.js';
import type { Source } from './sources/source.js';
import type { TerminalRequest } from './state/hooks.js';
import type { Feed, Playback } from './state/playback.js';
import { NOTICE, Store, type Notice } from './state/store.js';
import { mountInk } from './terminal/ink-surface.js';
import { Terminal } from './terminal/terminal.js';
import type { ThemeName } from './view-names.js';

export type { Feed, RecordingHook };

export interface ConsoleOptions {
  readonly fps: number;
  /** `Infinity` is flat out. */
  readonly speed: number;
  readonly ascii: boolean;
  readonly color: boolean;
  readonly theme?: ThemeName;
  readonly mouse?: boolean;
  readonly recording?: RecordingHook;
  readonly feed?: Feed;
  readonly reload?: Reload;
  /** What is wrong with the file that is shown. It is asked at every frame, since reading on may find more. */
  readonly fileWarnings?: () => readonly string[];
  /** Closes the console. */
  readonly signal?: AbortSignal;
}

const NOTICE_MS = 4000;
/** It is also the longest sleep, so that a recording never lags by a second, however rare the frames. */
const FLUSH_MS = 400;

/** While time stands still it holds no timer, and only input wakes it. */
class Console {
  private readonly store = new Store();
  private readonly frameMs: number;
  private readonly source: Source;
  private readonly playback: Playback | null;
  private readonly screen: Screen;
  private readonly terminal: Terminal;
  private readonly undo: (() => void)[] = [];
  private readonly told = new Set<string>();
  private notice: { readonly shown: Notice | null; readonly sinceMs: number } = { shown: null, sinceMs: 0 };
  private cancelTick: () => void = () => undefined;
  private nextFrameMs = 0;
  private nextFlushMs = 0;
  private isDrawing = true;
  private isClosed = false;

  constructor(
    shown: Shown,
    private readonly options: ConsoleOptions,
    TerminalType: typeof Terminal,
    private readonly resolve: () => void,
    private readonly reject: (error: unknown) => void,
  ) {
    const { store } = this;
    const { speed, feed, recording, reload, signal, ascii, color } = options;
    this.frameMs = 1000 / options.fps;
    const pace = { speed, feed, frameMs: this.frameMs, clockMs: () => performance.now() };
    const { source, playback } = openSource(shown, store, pace, recording);
    this.source = source;
    this.playback = playback;

    // A component's own timer may make Ink draw, too.
    const ink = mountInk(() => this.isDrawing || this.drawSoon());
    const theme = { ascii, palette: color ? (options.theme ?? 'dark') : 'mono' } as const;
    this.terminal = new TerminalType(
      {
        onInput: (input) => this.guarded(async () => (await this.screen.handle(input)) && this.drawSoon()),
        onRepaint: () => this.drawSoon(),
        onEnd: () => this.close(resolve),
      },
      options.mouse ?? true,
    );
    this.screen = new Screen(
      { source, store, ink, theme, request: (request) => this.obey(request) },
      this.terminal.size,
    );
    this.undo.push(() => this.terminal.close(), ink.unmount);

    if (reload && playback) {
      // Whatever the loading has printed is drawn over.
      const onReload = (done: Promise<void>): void => this.guarded(() => done.then(() => this.terminal.repaint()));
      this.undo.push(reloadOnSave(reload, playback, store, onReload));
    }
    signal?.addEventListener('abort', () => this.close(resolve), { once: true });
    if (signal?.aborted) this.close(resolve);
    else this.tick();
  }

  private obey(request: TerminalRequest): void {
    if (request === 'quit') this.close(this.resolve);
    else if (request !== 'toggle-mouse') this.terminal[request]();
    else
      this.store.notify(
        this.terminal.toggleMouse() ? 'The mouse is on.' : 'The mouse is off, so it selects text as usual.',
      );
  }

  /** After the input that has already arrived, so that a burst of it costs one frame. */
  private drawSoon(): void {
    this.nextFrameMs = 0;
    this.tickIn(0);
  }

  /** It takes the place of any tick that was asked for before. */
  private tickIn(delayMs: number): void {
    this.cancelTick();
    if (this.isClosed) return;
    if (delayMs > 0) {
      const timer = setTimeout(this.tick, Math.ceil(delayMs));
      this.cancelTick = () => clearTimeout(timer);
    } else {
      const immediate = setImmediate(this.tick);
      this.cancelTick = () => clearImmediate(immediate);
    }
  }

  private readonly tick = (): void =>
    this.guarded(async () => {
      const pacing = this.source.advance();
      const nowMs = performance.now();
      if (this.playback && (nowMs >= this.nextFlushMs || pacing === 'still')) {
        this.options.recording?.flush(this.playback.session.travel.endNs);
        this.nextFlushMs = nowMs + FLUSH_MS;
      }
      if (nowMs >= this.nextFrameMs || pacing === 'still') {
        this.updateNotice(nowMs);
        await this.draw();
        // Frames keep to their beat unless one was missed.
        const onBeatMs = this.nextFrameMs + this.frameMs;
        this.nextFrameMs = onBeatMs > nowMs ? onBeatMs : nowMs + this.frameMs;
        // A stream is read between frames and cannot wait, so drawing gets at most a fifth of the time.
        if (this.options.feed?.isOpen)
          this.nextFrameMs = Math.max(this.nextFrameMs, nowMs + 5 * (performance.now() - nowMs));
      }
      if (pacing !== 'still')
        this.tickIn(pacing === 'level' ? Math.min(this.nextFrameMs - performance.now(), FLUSH_MS) : 0);
    });

  /** An assumption, or trouble with a file, is told once, and stays until the next key. */
  private updateNotice(nowMs: number): void {
    const { store, told } = this;
    const news = [...(this.source.news?.() ?? []), ...(this.options.fileWarnings?.() ?? [])].filter(
      (text) => !told.has(text),
    );
    for (const text of news) told.add(text);
    if (news.length > 0) store.notify(news.map((text) => text.replace(/\.?$/, '.')).join(' '), true);
    const shown = store.get(NOTICE);
    if (shown !== this.notice.shown) this.notice = { shown, sinceMs: nowMs };
    else if (!shown?.isSticky && nowMs > this.notice.sinceMs + NOTICE_MS) store.set(NOTICE, null);
  }

  private async draw(): Promise<void> {
    this.isDrawing = true;
    this.screen.size = this.terminal.size;
    this.terminal.show(await this.screen.draw());
    this.isDrawing = false;
  }

  private guarded(work: () => Promise<unknown>): void {
    if (!this.isClosed) work().catch((error) => this.close(() => this.reject(error)));
  }

  private close(settle: () => void): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.cancelTick();
    for (const undo of this.undo) undo();
    settle();
  }
}

/** Takes over the terminal, and settles once it is restored. A signal that ends the console sets `process.exitCode`. */
export function openConsole(shown: Shown, options: ConsoleOptions, TerminalType = Terminal): Promise<void> {
  return new Promise((resolve, reject) => new Console(shown, options, TerminalType, resolve, reject));
}
