import { expect, test } from 'vitest';
import { simulate } from '../../src/index.js';

function run({ hard, video, control = '4ms' }) {
  return simulate({
    machine: 'ideal',
    scheduler: 'edf',
    duration: '200ms',
    servers: [{ name: 'media', type: 'cbs', budget: '7ms', period: '20ms', hard }],
    tasks: [
      { name: 'video', period: '20ms', wcet: video, server: 'media' },
      { name: 'audio', period: '5ms', wcet: '1ms' },
      { name: 'control', period: '10ms', wcet: control },
    ],
  });
}

const causesOf = (options) => run(options).tasks[0].missCauses.map(({ cause }) => cause);

test.each([true, false])('a job that needs more than its CBS reserves misses for want of budget (hard: %s)', (hard) => {
  expect(causesOf({ hard, video: '10ms' })).toEqual(['throttled']);
});

test.each([true, false])('a CBS that an overload makes late is not blamed (hard: %s)', (hard) => {
  const causes = causesOf({ hard, video: '6ms', control: '7ms' });
  expect(causes).toContain('interference');
  expect(causes).not.toContain('throttled');
});

test('the account of such a miss names the server, although another task had most of the time', () => {
  const { summary, wholeJob } = run({ hard: false, video: '10ms' }).accounts.find(({ kind }) => kind === 'miss');
  for (const sentence of [summary, wholeJob.summary]) expect(sentence).toContain("its server's budget ran out");
});

test('so does the account of the worst response, and not where an overload is the cause', () => {
  const worst = (options) =>
    run({ hard: false, ...options }).accounts.find(({ kind, name }) => kind === 'response' && name === 'video').summary;
  expect(worst({ video: '10ms' })).toContain("its server's budget ran out");
  expect(worst({ video: '6ms', control: '7ms' })).toMatch(/^video finished \S+ \S+ late(?!.*budget)/);
});
