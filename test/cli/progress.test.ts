import { afterEach, expect, test, vi } from 'vitest';
import { Progress } from '../../src/cli/progress.js';

afterEach(() => void vi.restoreAllMocks().unstubAllEnvs());

function linesShown(steps) {
  const now = vi.spyOn(performance, 'now').mockReturnValue(0);
  const write = vi.fn();
  vi.spyOn(process, 'stderr', 'get').mockReturnValue({ isTTY: true, write });
  vi.stubEnv('TERM', 'xterm');
  const progress = new Progress();
  for (const [ms, share, detail] of steps) {
    now.mockReturnValue(ms);
    progress.show(share, detail);
  }
  return write.mock.calls.map(([text]) => String(text).replace('\r\x1b[K', ''));
}

test('it waits until the wait is noticeable, and does not flood the terminal', () => {
  const steps = [100, 1000, 1010].map((ms) => [ms, ms / 4000, '9 lines']);
  expect(linesShown(steps)).toEqual(['25% [#####...............] 9 lines, 3 s to wait']);
});

test('a pipe has a count and no bar', () => expect(linesShown([[600, null, '9 lines']])).toEqual(['9 lines so far']));
