import type { Board } from '../hardware/board.js';
import { Irq } from '../hardware/irq.js';
import { PROBE } from '../meter-names.js';
import type { RtLinux } from '../rt/api.js';
import { Arrivals } from './load.js';

const PARALLEL_DATA_PORT = 0x378;
const D0 = 1;
/** Dithered, so that the pulses cannot fall into step with anything periodic. */
export const PULSE_GAP_NS = { min: 500_000, max: 1_500_000 };

/** Machine 1 of Figure 5.1: it pulses the parallel port's ACK line, and times the answer on D0. */
function connectRig(board: Board): void {
  const { clock, gauges, pic, ports } = board;
  const random = board.randomFor('probe');
  let isWaiting = false;
  let pulsedAtNs = 0;
  let data = 0;

  const record = gauges.meter(PROBE);
  ports.attach(PARALLEL_DATA_PORT, {
    read: () => data,
    write(byte) {
      if (isWaiting && (byte ^ data) & D0) {
        isWaiting = false;
        record(clock.nowNs - pulsedAtNs);
      }
      data = byte;
    },
  });

  new Arrivals(
    clock,
    () => random.between(PULSE_GAP_NS.min, PULSE_GAP_NS.max),
    () => {
      // The rig spins until it is answered, so a long delay is one sample.
      if (isWaiting) return;
      isWaiting = true;
      pulsedAtNs = clock.nowNs;
      pic.raise(Irq.Parallel);
    },
  ).start();
}

/** The latency rig, and the handler that answers it. */
export function installProbe(board: Board, { outb, request_RTirq }: RtLinux): void {
  connectRig(board);
  let level = 0;
  request_RTirq(Irq.Parallel, function probe() {
    outb((level ^= D0), PARALLEL_DATA_PORT);
  });
}
