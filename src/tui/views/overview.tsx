import type { ReactElement } from 'react';
import { Box, rows, share } from '../components/ink.js';
import { innerWidth, Panel, useRoom } from '../components/panel.js';
import { ScrollingText } from '../components/prose.js';
import { prose } from '../draw/line.js';
import { CpuPanel } from '../panels/cpu.js';
import { EventsPanel, WarningsPanel } from '../panels/events.js';
import { FifosPanel } from '../panels/fifos.js';
import { InterruptsPanel, linesInUse } from '../panels/interrupts.js';
import { LatencyPanel, metersInUse } from '../panels/latency.js';
import { hasModuleOutput, ModulesPanel } from '../panels/modules.js';
import { LocksPanel, ServersPanel } from '../panels/resources.js';
import { TasksPanel } from '../panels/tasks.js';
import { timelineHeight, TimelinePanel } from '../panels/timeline.js';
import { isTextbook, useSession, useSnapshot } from '../state/session.js';
import type { View } from './view.js';

const WIDE = share(3);
const NARROW = share(2);
/** The rows of the view from which each of the lesser panels has room. */
const FROM_ROWS = { timeline: 28, warnings: 30, history: 44 };
const LEAST_ROWS_BESIDE_PANIC = 8;
const LEAST_EVENTS_HEIGHT = 6;

/** The whole message, above the tasks if there is room for them. */
function Panicked({ message }: { readonly message: string }): ReactElement {
  const { width, height } = useRoom();
  const lines = prose(message, innerWidth(width), 'alarm');
  const hasTasks = lines.length + LEAST_ROWS_BESIDE_PANIC <= height;
  return (
    <>
      <Panel title="The machine has stopped" {...rows(hasTasks ? lines.length + 2 : height)}>
        <ScrollingText lines={() => lines} />
      </Panel>
      {hasTasks && <TasksPanel {...share()} />}
    </>
  );
}

/** What only some machines have. */
function Extras(): ReactElement {
  const snapshot = useSnapshot();
  const { locks, servers } = snapshot;
  const { height } = useRoom();
  const resourceRows = Math.min(Math.max(locks.length, servers.length), height >> 3);
  return (
    <>
      {resourceRows > 0 && (
        <Box {...rows(resourceRows + 3)}>
          {locks.length > 0 && <LocksPanel {...share()} />}
          {servers.length > 0 && <ServersPanel {...share()} />}
        </Box>
      )}
      {hasModuleOutput(snapshot) && <ModulesPanel mostMessages={height >= FROM_ROWS.timeline ? 3 : 1} />}
      {height >= FROM_ROWS.warnings && <WarningsPanel mostRows={4} />}
    </>
  );
}

/** A task set on a machine with no costs: the tasks, and their schedule. */
function Textbook(): ReactElement {
  const { tasks, fifos, servers } = useSnapshot();
  const { height } = useRoom();
  const tasksHeight = Math.max(Math.min(tasks.length + 3, height >> 1), fifos.length > 0 ? 5 : 0);
  const lanesHeight = [3, 2]
    .map((barHeight) => timelineHeight(tasks.length, servers.length, barHeight))
    .find((needed) => tasksHeight + needed + LEAST_EVENTS_HEIGHT <= height - 4);
  const hasEvents = lanesHeight !== undefined;
  return (
    <>
      <Box height={tasksHeight} minHeight={4}>
        <TasksPanel {...WIDE} />
        {fifos.length > 0 && <FifosPanel {...NARROW} />}
      </Box>
      <Extras />
      <TimelinePanel {...(hasEvents ? { height: lanesHeight } : share())} minHeight={3} />
      {hasEvents && <EventsPanel {...share()} minHeight={3} />}
    </>
  );
}

/** The four main panels, and the rest as there is room. */
function WholeMachine(): ReactElement {
  const { snapshot, kind } = useSession();
  const { tasks, fifos } = snapshot;
  const { height } = useRoom();
  const secondRowHeight = Math.max(linesInUse(snapshot).length + 3, Math.min(fifos.length, 8) + 2);
  const otherLanes = kind.otherLanes(snapshot, height >= FROM_ROWS.history ? 4 : 1).length;
  const lanesHeight = Math.min(timelineHeight(tasks.length, otherLanes), Math.floor(height * 0.34));
  return (
    <>
      <Box height={Math.min(tasks.length, height >> 1) + 5} minHeight={4} flexGrow={1}>
        <TasksPanel {...WIDE} />
        {metersInUse(snapshot).length > 0 && <LatencyPanel title="Interrupt latency" {...NARROW} />}
      </Box>
      <Box height={secondRowHeight} minHeight={3} flexGrow={1}>
        <InterruptsPanel {...WIDE} />
        {fifos.length > 0 && <FifosPanel {...NARROW} />}
      </Box>
      <Extras />
      {height >= FROM_ROWS.history && (
        <Box {...rows(10)}>
          <CpuPanel {...WIDE} />
          <EventsPanel {...NARROW} />
        </Box>
      )}
      {height >= FROM_ROWS.timeline && <TimelinePanel height={lanesHeight} minHeight={4} />}
    </>
  );
}

function Overview(): ReactElement {
  const snapshot = useSnapshot();
  if (snapshot.panic !== null) return <Panicked message={snapshot.panic} />;
  return isTextbook(snapshot) ? <Textbook /> : <WholeMachine />;
}

export const OVERVIEW: View = {
  name: 'overview',
  key: '1',
  titles: ['Overview', 'Main', 'Main'],
  about: 'who has the CPU, what waits, and how full the FIFOs are.',
  Component: Overview,
};
