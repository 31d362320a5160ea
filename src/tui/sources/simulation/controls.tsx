/** The keys that command a simulated machine, and the menu of loads. */
import { useState, type ReactElement } from 'react';
import { LOAD_TYPES, LOCK_PROTOCOLS, type LoadType } from '../../../core/scenario.js';
import type { MachineControls } from '../../../session/session.js';
import { KERNEL_NAMES } from '../../../text/names.js';
import { formatTime } from '../../../text/units.js';
import { Dialog } from '../../components/panel.js';
import { Table, type Column } from '../../components/table.js';
import { faint, toned } from '../../draw/line.js';
import { LOAD_NAMES, PROTOCOL_NAMES } from '../../draw/words.js';

import { scenarioInForce, useNudgedTasks } from '../../state/analysis.js';
import { FOLLOWED, followOn } from '../../state/follow.js';
import { useKey, useStore } from '../../state/hooks.js';
import { listAtom, useList, useListKeys, type ListSpec } from '../../state/list.js';
import { isRtLinux, otherKernelOf, useCommand, useSession, useSnapshot } from '../../state/session.js';
import { VIEW } from '../../state/store.js';
import { ONLY_THIS_BOARD } from '../../views/compare.js';
import { saveRecent } from '../save-recent.js';
import { useTimeKeys } from '../session.js';

const after = <Item,>(items: readonly Item[], index: number): Item => items[(index + 1) % items.length];

const LOADS: ListSpec<LoadType> = { state: listAtom(), idOf: (load) => load };

function LoadList(): ReactElement {
  const { loads } = useSnapshot();
  const command = useCommand();
  const list = useList(LOADS, LOAD_TYPES);
  const toggle = (index: number): void => {
    const load = LOAD_TYPES[index];
    const advice = loads[load] ? ' Press r to reset the peaks that it left.' : '';
    list.choose(index);
    command(
      { type: 'load', load, on: !loads[load] },
      `Load ${loads[load] ? 'off' : 'on'}: ${LOAD_NAMES[load]}.${advice}`,
    );
  };
  useListKeys(list);
  useKey('open', () => toggle(list.chosen), { hint: ['on/off', 1] });
  const columns: Column<LoadType>[] = [
    { title: 'LOAD', width: 20, cell: (load) => [LOAD_NAMES[load]] },
    { title: '', width: 3, cell: (load) => [loads[load] ? toned('good', 'on') : faint('off')] },
  ];
  return (
    <Table columns={columns} rows={LOAD_TYPES} list={{ ...list, choose: toggle }} onOpen={() => toggle(list.chosen)} />
  );
}

function MachineKeys({ controls }: { readonly controls: MachineControls }): ReactElement | null {
  const { playback, session, snapshot } = useSession();
  const { scenario } = session;
  const store = useStore();
  const command = useCommand();
  const nudged = useNudgedTasks();
  const [isMenuOpen, setMenuOpen] = useState(false);

  const restart = (changes: Parameters<MachineControls['restart']>[0], done: string): void => {
    if (scenario?.releaseDelays && (changes.kernel || changes.profile)) return store.notify(ONLY_THIS_BOARD);
    playback.restart(changes);
    store.notify(done);
  };
  const otherKernel = (): void => {
    const kernel = otherKernelOf(snapshot);
    restart({ kernel }, `Restarted on ${KERNEL_NAMES[kernel]}, with the same load.`);
  };
  const nextMachine = (): void => {
    const profile = after(
      controls.profiles,
      controls.profiles.findIndex(({ id }) => id === snapshot.boot.machine.id),
    );
    restart({ profile }, `Restarted on ${profile.name}.`);
  };
  // With a restart, because a deadlock would outlast the change, and so would the misses.
  const nextProtocol = (): void => {
    const protocol = after(LOCK_PROTOCOLS, LOCK_PROTOCOLS.indexOf(snapshot.protocol));
    restart({ protocol }, `Restarted, and the locks now have ${PROTOCOL_NAMES[protocol]}.`);
  };
  const startAgain = (): void => {
    if (nudged && scenario)
      restart(
        { scenario: { ...scenarioInForce(scenario, snapshot), tasks: nudged } },
        'Restarted with the nudged tasks. Your file is as it was.',
      );
    else restart({}, 'Restarted.');
  };
  const nextScheduler = (): void => {
    if (!isRtLinux(snapshot)) return store.notify('Stock Linux only shares time. Press K for RT-Linux.');
    const scheduler = after(snapshot.schedulers, snapshot.schedulers.indexOf(snapshot.scheduler));
    command({ type: 'scheduler', scheduler }, `The scheduler is now ${scheduler}.`);
  };

  useKey('kernel', otherKernel, { hint: ['kernel', 6] });
  useKey('machine', nextMachine, { hint: ['machine', 11] });
  useKey('protocol', nextProtocol, { enabled: snapshot.locks.length > 0, hint: ['protocol', 2] });
  useKey('restart', startAgain, { hint: (nudged !== null || session.ended) && ['restart', 2] });
  useKey('loads', () => setMenuOpen(!isMenuOpen), { hint: ['loads', 6] });
  useKey('scheduler', nextScheduler, { hint: ['scheduler', 12] });
  useKey('resetPeaks', () => command({ type: 'reset-peaks' }, 'Peaks and histograms start again from now.'), {
    hint: ['reset', 12],
  });
  useKey('save', () => store.notify(saveRecent(controls, snapshot.boot.scenario)), { hint: ['save', 12] });

  if (!isMenuOpen) return null;
  return (
    <Dialog title="Loads on Linux" width={30} height={LOAD_TYPES.length + 3} onClose={() => setMenuOpen(false)}>
      <LoadList />
    </Dialog>
  );
}

export function Controls(): ReactElement | null {
  const { playback, session, snapshot } = useSession();
  const store = useStore();
  const follow = (): void => {
    const before = store.get(FOLLOWED);
    const next = followOn(session, before);
    const followed = next ?? (before?.stage === 'handled' ? null : before);
    playback.landed();
    if (followed && !next) store.notify('The request is still waiting.');
    if (!followed)
      return store.notify(
        `No interrupt had to wait in the ${formatTime(session.nowNs - snapshot.nowNs)} that followed.${session.controls ? ' L adds a load.' : ''}`,
      );
    store.set(FOLLOWED, followed);
    store.set(VIEW, 'interrupts');
  };
  useTimeKeys({ hasMisses: true });
  useKey('follow', follow, {
    hint: store.get(FOLLOWED) ? ['next stage', 1] : ['follow IRQ', store.get(VIEW) === 'interrupts' ? 1 : 7],
  });
  return session.controls && <MachineKeys controls={session.controls} />;
}
