import type { EventBatch } from '../core/events.js';
import { History } from '../monitor/history/history.js';
import { Monitor } from '../monitor/monitor.js';
import type { MonitorState } from '../monitor/state.js';

/** A monitor and its history, which must get the same events. */
export class Observer {
  readonly monitor: Monitor;
  readonly history: History;

  constructor(state?: MonitorState) {
    this.monitor = new Monitor(state);
    this.history = new History(this.monitor.state);
  }

  take(batch: EventBatch): void {
    this.monitor.fold(batch);
    this.history.record(batch);
  }
}
