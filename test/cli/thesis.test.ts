import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { inProcess } from '../helpers/cli.js';

const json = async (line) => JSON.parse((await inProcess([...line.split(' '), '--json'])).stdout);

test('it keeps the calibration apart from the predictions, within 80 columns', async () => {
  const { status, stdout } = await inProcess(['thesis', '--seeds', '1', '--check']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/CALIBRATION.*2494.*PREDICTIONS.*Held: /s);
  expect(stdout.split('\n').filter((line) => line.length > 80)).toEqual([]);
});

test('its figures are those of the scenarios, and the docs name every claim', async () => {
  const { seeds, calibration, predictions } = await json('thesis --seeds 2');
  const { latency } = await json('run latency --machine a --kernel linux --seed 2');
  expect([seeds, calibration[0].simulatedUs[1]]).toEqual([[1, 2], latency[0].maxUs]);
  const page = readFileSync('docs/thesis.md', 'utf8');
  for (const { id } of predictions) expect(page).toContain(`\`${id}\``);
});
