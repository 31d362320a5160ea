/** The output of cyclictest, rtla and their kin. It holds no course of time, so a finished file draws only for a key. */
import { useMemo, type PropsWithChildren, type ReactElement } from 'react';
import { factsOf, headline } from '../../formats/latency/wording.js';
import type { LatencyFile } from '../../formats/latency/run.js';
import { setupOf } from '../../report/latency/labels.js';
import { truncate } from '../../text/width.js';
import { Label, Tag } from '../components/canvas.js';
import type { Glossary } from '../components/help.js';
import { Box } from '../components/ink.js';
import { faint, joinFitting, seriesTone, toned, type Line } from '../draw/line.js';
import { arrange, LatencyContext, useLatencyFiles } from '../state/latency-files.js';
import type { Feed } from '../state/playback.js';
import { LATENCY_FILE_VIEWS, notesOf } from '../views/latency-files.js';
import type { Source } from './source.js';

/** `files` is read at each frame, so it may be a getter of files that are still growing. */
export interface LatencyData {
  readonly files: readonly LatencyFile[];
}

const GLOSSARY: Glossary = [
  ['latency', 'How late a thread woke from a timed sleep. The worst of one run is no guarantee for the next.'],
  ['p99', 'The time within which 99% woke. A range is all that the overflows, or a wide bucket, tell of it.'],
  ['overflows', "Samples past the histogram's limit. They lie somewhere in the hatched strip, up to the maximum."],
  ['heights', 'The samples in a bar, on a logarithmic scale.'],
  ['≥', 'A lower bound: the file lacks its summary, or is still growing.'],
  ['IRQ', "rtla times each expiry in the timer's handler, again in the woken thread, and again in user space."],
  ['change', "This file's maximum against the first file's."],
];

function Header({ feed }: { readonly feed?: Feed }): ReactElement {
  const { files } = useLatencyFiles();
  const caveats = files.flatMap(({ run }) => run.caveats).length;
  const [facts = [], ...others] = files.map(({ run }) => factsOf(run));
  const shared = facts.filter((fact) => others.every((theirs) => theirs.includes(fact))).map((fact) => [fact]);
  const title = (width: number): Line => {
    const labels = files.map(({ label }, index) => [toned(seriesTone(index), truncate(label, width))]);
    return joinFitting([...labels, ...shared], faint(' · '), width);
  };
  return (
    <Box flexGrow={1} columnGap={1}>
      <Label flexGrow={1} line={title} />
      {caveats > 0 && <Tag line={[toned('waiting', `▲${caveats}`)]} />}
      {feed && <Tag line={feed.isOpen ? [toned('good', '▶ '), feed.status ?? 'live'] : [faint('ended')]} />}
    </Box>
  );
}

function Commentary(): ReactElement {
  const { files } = useLatencyFiles();
  return <Label line={files.length > 0 ? [headline(files)] : []} />;
}

export function latencySource(data: LatencyData, feed?: Feed): Source {
  function Provider({ children }: PropsWithChildren): ReactElement {
    const { files } = data;
    return <LatencyContext value={useMemo(() => arrange(files), [files])}>{children}</LatencyContext>;
  }
  const remarks = (): string[] => {
    const { files } = data;
    return [...files.map(setupOf), ...notesOf(files)];
  };
  return {
    views: LATENCY_FILE_VIEWS,
    Provider,
    Header: () => <Header feed={feed} />,
    Commentary,
    glossary: GLOSSARY,
    remarks,
    advance: () => (feed?.isOpen ? 'level' : 'still'),
  };
}
