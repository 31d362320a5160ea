import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { CLI_ENV, cliPath, folderWith, rtltop } from '../helpers/cli.js';

const installed = rtltop(['completion']).stdout;

/** What bash offers at the end of the line, through the script that users install. */
function offered(line) {
  const script = `
    rtltop() { "$NODE" "$CLI" "$@"; }
    ${installed}
    COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
    $(complete -p rtltop | grep -o '_[a-z_]*')
    echo "\${COMPREPLY[*]}"`;
  const env = { ...CLI_ENV, NODE: process.execPath, CLI: cliPath() };
  const cwd = folderWith({ 'drone.yaml': '', 'd$(touch x).yaml': '' });
  return spawnSync('bash', ['--norc', '-c', script, 'bash', ...line.split(' ')], {
    env,
    cwd,
    encoding: 'utf8',
  }).stdout.trim();
}

test.each([
  ['rtltop re', 'replay report'],
  ['rtltop run d', 'demo deadlock drone.yaml'],
  ['rtltop replay mi', 'missed-deadline'],
  ['rtltop run demo --ma', '--machine --max-latency --max-response'],
  ['rtltop --kernel ', 'rtlinux linux'],
  ['rtltop run demo --load disk,n', 'disk,network'],
  ['rtltop export run.rtl -o ', ''],
])('%j offers %j', (line, words) => expect(offered(line)).toBe(words));

test('the shell may be named', () => {
  expect(rtltop(['completion', 'zsh']).stdout).toContain('#compdef');
  expect(rtltop(['completion', 'bash']).stdout).not.toContain('#compdef');
});
