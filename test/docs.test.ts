// Holds the README and the docs to the product.
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import manifest from '../package.json' with { type: 'json' };
import SHIPPED from '../recordings/index.json' with { type: 'json' };
import { STARTER_SCENARIO } from '../src/scenario/starter.js';
import { wav } from './formats/audio/files.js';
import { folderWith, inProcess, rtltop } from './helpers/cli.js';
import { STORY, textOf } from './formats/ftrace/samples.js';
import { recorded } from './formats/latency/samples.js';

const PAGES = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))];
const read = (path) => readFileSync(path, 'utf8');
const everyMatch = (pattern) => PAGES.flatMap((page) => [...read(page).matchAll(pattern)].map(([, found]) => found));
const blocksOf = (language) => everyMatch(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'));

describe('the commands', () => {
  const SIMSO = `<simulation duration="20000000"><sched class="simso.schedulers.EDF"/><processors><processor/></processors>
    <tasks><task name="T1" task_type="Periodic" period="5" deadline="5" WCET="1" activationDate="0"/></tasks></simulation>`;
  /** The files that the pages suppose the reader to have. Two of them are the pages' own listings. */
  const SUPPOSED = [
    [/^[\w-]*tasks\.yaml$/, STARTER_SCENARIO],
    [/^tasks\.csv$/, blocksOf('csv')[0]],
    [/^blink\.ts$/, blocksOf('ts')[0]],
    [/\.xml$/, SIMSO],
    [/^board\.rtl$/, readFileSync('examples/inversion.txt.gz')],
    [/\.rtl$/, readFileSync('recordings/preempted.rtl')],
    [/^song\.wav$/, wav(Buffer.alloc(800))],
    [/^trace\.txt/, textOf(STORY).replaceAll('control-loop', 'motor')],
    [/\.txt$/, recorded('hist-overflow.txt')],
  ];
  const lines = [...blocksOf('sh').flatMap((block) => block.split('\n')), ...everyMatch(/`(rtltop [^`]+)`/g)]
    .map((line) => line.replace(/\s*#.*/, ''))
    // Forms with placeholders are no commands, thesis.test.ts runs the slow one, and attach would trace a real machine.
    .filter((line) => /^rtltop (?!thesis|attach)\S+( [^A-Z[]+)?$/.test(line) && !/[A-Z]{4}| -$/.test(line))
    // tutorial.test.ts follows the tutorial, whose files the reader makes.
    .filter((line) => !/(drone|board)\.yaml/.test(line))
    .filter((line) => !/^rtltop (run|frame|analyze|replay|report|export)$/.test(line));

  test('are found', () => expect(lines.length).toBeGreaterThan(40));

  test.each([...new Set(lines)])('%s', async (line) => {
    const words = line.split(' ').slice(1);
    const inputs = words.filter((_, at) => !/^(init|-o|--record|--wav)$/.test(words[at - 1]));
    const files = inputs.flatMap((word) =>
      SUPPOSED.filter(([name]) => name.test(word)).map(([, text]) => [word, text]),
    );
    const cwd = folderWith(Object.fromEntries(files.reverse()));
    cpSync('examples', join(cwd, 'examples'), { recursive: true });
    const isShipped = SHIPPED.some(({ name }) => words.includes(name));
    const takesFile = isShipped || /\.(rtl|txt|dat|gz)$/.test(words[0]);
    const simulates = !takesFile && !/^(list|init|completion|replay|report|export|frame)$/.test(words[0]);
    const run = isShipped || /^(export|completion)$/.test(words[0]) ? rtltop : inProcess;
    const { status, stderr } = await run(simulates ? [...words, '--duration', '50ms'] : words, { cwd });
    expect(status === 0 || (status === 1 && stderr.startsWith('Failed:')), stderr).toBe(true);
  });
});

test("the README's frame is the real one", () => {
  const [, line, frame] = /`rtltop (frame [^`]+)`:\n\n```text\n([^]*?)```/.exec(read('README.md'));
  expect(frame.replace(/ +$/gm, '')).toBe(rtltop(line.split(' ')).stdout.replace(/ +$/gm, ''));
});

test('every npm script that is named exists', () => {
  expect(Object.keys(manifest.scripts)).toEqual(expect.arrayContaining(everyMatch(/npm run ([a-z]+)/g)));
});

test('the README leads to every page', () => {
  expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (path) =>
    read(path)
      .match(/(?<=^#+ ).*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
  const broken = [...read(page).matchAll(/]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].filter(([, file, anchor]) => {
    const path = file === '' ? page : join(dirname(page), file);
    return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
