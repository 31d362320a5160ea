import { quote, refuse } from '../../formats/input/error.js';
import { STANDARD_INPUT } from '../../formats/input/inputs.js';
import { parseTime } from '../../formats/input/time.js';
import type { ExportSource } from '../../formats/export/exporter.js';
import { chooseFormat, EXPORT_FORMATS } from '../../formats/export/formats.js';
import { alternatives } from '../../text/lists.js';
import type { Command } from '../command.js';
import { FILE_FLAGS } from '../files/flags.js';
import { FORCE_FLAG, OutputFile, writeText } from '../output-file.js';
import { SCENARIO_FLAGS, scenarioOf } from '../scenario-flags.js';

/** As many rows as cyclictest allows. */
const MAX_LIMIT_NS = 1e9;

function parseLimitUs(text: string): number {
  const limitUs = parseTime(text, MAX_LIMIT_NS) / 1000;
  if (Number.isInteger(limitUs) && limitUs > 0) return limitUs;
  return refuse(`${quote(text)} is not a whole number of microseconds`, 'Give one such as 400us.');
}

const FORMAT_FLAGS: Command['flags'] = { limit: { value: 'TIME', describe: "where the histogram's rows end" } };

export const exportCommand: Command = {
  name: 'export',
  operand: 'SCENARIO|FILE',
  summary: 'Draw a Gantt chart, or convert a run for other tools',
  flags: {
    format: { value: 'NAME', describe: `${alternatives(EXPORT_FORMATS.map(({ name }) => name))} (default: by OUT)` },
    output: { value: 'OUT', short: 'o', describe: 'the file to write (default: standard output)' },
    from: { value: 'TIME', describe: 'leave out what is earlier' },
    to: { value: 'TIME', describe: 'leave out what is later' },
    ...FORMAT_FLAGS,
    ...SCENARIO_FLAGS,
    ...FILE_FLAGS,
    ...FORCE_FLAG,
  },
  examples: [
    ['rtltop export tasks.yaml -o chart.svg', 'A Gantt chart of the first hyperperiod'],
    ['rtltop export run.rtl -o run.json', 'For ui.perfetto.dev'],
    ['rtltop export run.rtl -o run.vcd --to 1s', 'The first second, for GTKWave'],
    ['rtltop export run.rtl --format latencies', 'CSV on standard output'],
  ],

  async run(args) {
    const named = args.value('output', String);
    const path = named === STANDARD_INPUT ? undefined : named;
    const force = args.isOn('force');
    const format = chooseFormat(args.value('format', String), path);
    args.refuseStray(FORMAT_FLAGS, format.flags ?? [], format.name);
    const options = {
      fromNs: args.time('from'),
      toNs: args.time('to'),
      limitUs: args.value('limit', parseLimitUs),
    };
    const [{ usingEither }, exporter] = await Promise.all([import('../files/open.js'), format.load()]);
    const save = (source: ExportSource): void => writeText(path, force, (write) => exporter(source, write, options));
    await usingEither(
      args,
      async (stream) => {
        const [scenario, { durationFor, recordedRun }] = await Promise.all([
          scenarioOf(args, stream),
          import('../export-run.js'),
        ]);
        if (path !== undefined) OutputFile.check(path, { force });
        const durationNs = args.isGiven('duration')
          ? scenario.durationNs
          : durationFor(scenario, options, format.choosesWindow ?? false);
        const session = await recordedRun({ ...scenario, durationNs });
        try {
          save(session);
        } finally {
          session.close();
        }
      },
      async (file) => save(await file.events()),
    );
  },
};
