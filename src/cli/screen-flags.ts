/** The flags of the commands that draw, and the settings file that gives their defaults. */
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { approximate, parseQuantity } from '../formats/input/decimal.js';
import { InputError, quote, refuse } from '../formats/input/error.js';
import { isMissing } from '../formats/input/missing.js';
import { parseInteger } from '../formats/input/numbers.js';
import { findWord, parseBoolean, parseChoice, suggest } from '../formats/input/words.js';
import { alternatives } from '../text/lists.js';
import type { ConsoleOptions } from '../tui/open-console.js';
import { THEME_NAMES } from '../tui/view-names.js';
import type { Arguments, Command } from './command.js';
import { isScreen, localeLacksUtf8, wantsColor } from './environment.js';

const DEFAULT_FPS = 10;
const MAX_FPS = 60;
const SLOWEST = 1e-6;
const FASTEST = 1e6;

export const LOOK_FLAGS: Command['flags'] = {
  theme: { value: 'NAME', describe: `${alternatives(THEME_NAMES)} (default dark)` },
  ascii: { describe: 'Draw with ASCII characters only' },
};

export const CONSOLE_FLAGS: Command['flags'] = {
  fps: { value: 'N', describe: `frames a second, from 1 to ${MAX_FPS} (default ${DEFAULT_FPS})` },
  speed: { value: 'X', describe: 'a factor on real time, or max (default 1)' },
  mouse: { value: 'on|off', describe: 'whether the console takes the mouse (default on)' },
  ...LOOK_FLAGS,
};

/** Simulated seconds in a real one: "0.5", "10x", or "max" for as many as the host can manage. */
function parseSpeed(text: string): number {
  if (findWord(text, ['max'])) return Infinity;
  const quantity = parseQuantity(text);
  const speed = quantity && ['', 'x', '×'].includes(quantity.unit) ? approximate(quantity) : NaN;
  if (speed >= SLOWEST && speed <= FASTEST) return speed;
  return refuse(`${quote(text)} is not a speed`, `Give a factor from ${SLOWEST} to ${FASTEST}, or max.`);
}

/** What the settings file may hold. Each has a flag of the same name, which overrides it. */
const SETTINGS = {
  theme: (text: string) => parseChoice(text.replace(/color/i, 'colour'), THEME_NAMES),
  mouse: parseBoolean,
  fps: (text: string) => parseInteger(text, 1, MAX_FPS),
};
type Settings = { -readonly [Name in keyof typeof SETTINGS]?: ReturnType<(typeof SETTINGS)[Name]> };
const SETTING_NAMES = Object.keys(SETTINGS) as (keyof Settings)[];

/** The XDG specification has a relative path ignored. */
function settingsPath(): string {
  const { XDG_CONFIG_HOME = '' } = process.env;
  return join(isAbsolute(XDG_CONFIG_HOME) ? XDG_CONFIG_HOME : join(homedir(), '.config'), 'rtltop', 'settings.yaml');
}

/** Throws an InputError that names the line. */
export async function readSettings(file = settingsPath()): Promise<Settings> {
  if (isMissing(file)) return {};
  const [{ parseDocument }, { readTextFile }] = await Promise.all([
    import('../formats/input/document.js'),
    import('../formats/input/read.js'),
  ]);
  const { data, lineOf } = parseDocument(readTextFile(file));
  if (typeof data !== 'object' || Array.isArray(data))
    throw new InputError({
      file,
      cause: 'this is no list of settings',
      remedy: 'Write one on each line, as "theme: light".',
    });
  const entries = Object.entries(data ?? {}).map(([key, value]) => {
    try {
      const name =
        findWord(key, SETTING_NAMES) ?? refuse(`${quote(key)} is not a setting`, suggest(key, SETTING_NAMES));
      if (typeof value !== 'string') refuse(`${name} needs one value`, 'Put it after the colon.');
      return [name, SETTINGS[name](value)];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError({ ...error.problems[0], file, line: lineOf([key]) });
    }
  });
  return Object.fromEntries(entries);
}

/** What is piped on does not depend on the user's settings. */
async function settingsOf(args: Arguments): Promise<Settings> {
  const { theme, mouse, fps } = isScreen(process.stdout) ? await readSettings() : ({} as Settings);
  return {
    theme: args.value('theme', SETTINGS.theme) ?? theme ?? (hasLightBackground() ? 'light' : 'dark'),
    mouse: args.value('mouse', SETTINGS.mouse) ?? mouse,
    fps: args.value('fps', SETTINGS.fps) ?? fps,
  };
}

/** Some terminals give their colours in COLORFGBG, with the background last. */
const hasLightBackground = (): boolean => /;(7|15)$/.test(process.env.COLORFGBG ?? '');

export async function lookOf(args: Arguments): Promise<Settings & { ascii: boolean; color: boolean }> {
  return { ...(await settingsOf(args)), ascii: args.isOn('ascii') || localeLacksUtf8(), color: wantsColor() };
}

export async function consoleOptionsOf(args: Arguments): Promise<ConsoleOptions> {
  const { fps = DEFAULT_FPS, ...look } = await lookOf(args);
  return { fps, speed: args.value('speed', parseSpeed) ?? 1, ...look };
}
