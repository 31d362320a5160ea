import type { EventSink } from '../core/events.js';
import type { Scenario } from '../core/scenario.js';
import { temporaryFile } from '../formats/input/temporary-file.js';
import { Recorder } from '../formats/rtl/recorder.js';
import { ReplaySession } from '../session/replay-session.js';

/**
 * Keeps the events of a run or a trace, so that they can be read more than once. `produce` gives the time at which
 * they end, and `name` is what messages call them. The caller closes the session.
 */
export async function temporaryRecording(
  name: string,
  scenario: Scenario | null,
  produce: (sink: EventSink) => Promise<number>,
): Promise<ReplaySession> {
  const descriptor = await temporaryFile(async (descriptor) => {
    const recorder = new Recorder(descriptor, scenario, (error) => {
      throw error;
    });
    recorder.close(await produce(recorder.sink));
  });
  return ReplaySession.open({ file: name, descriptor });
}
