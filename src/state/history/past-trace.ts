// Writes a waveform of a window of the past. It replays in a second simulation, on the log alone.

import type { Limits } from '../../api/drive.js';
import { Session } from '../../api/session.js';
import { Simulator } from '../../api/simulation.js';
import type { TraceOptions } from '../../api/types.js';
import { Navigator, type Heritage } from './navigator.js';

export class PastTrace extends Navigator {
  private constructor(
    private readonly copy: Simulator,
    heritage: Heritage,
    private readonly last: Limits,
  ) {
    super(copy, { checkpointEvery: undefined, budget: Infinity }, heritage);
  }

  /** The file starts at `first` and ends at `last`. */
  static open(
    original: Session,
    heritage: Heritage,
    { first, last }: { readonly first: Limits; readonly last: Limits },
    path: string,
    options: TraceOptions,
  ): PastTrace {
    const ignore = (): void => undefined;
    const session = new Session(original.recipe, {
      ...original.options,
      isolated: true,
      imports: undefined,
      onOutput: ignore,
      onWarning: ignore,
    });
    const trace = new PastTrace(new Simulator(session), heritage, last);
    try {
      trace.jumpTo(first);
      trace.copy.trace(path, options);
    } catch (error) {
      trace.close();
      throw error;
    }
    trace.recorder.isAloud = true;
    return trace;
  }

  /** How far it has got. */
  get cycle(): number {
    return this.copy.cycle;
  }

  /** Writes for about this many milliseconds. Gives whether the window is complete. */
  write(milliseconds = Infinity): boolean {
    const { recorder } = this;
    if (this.playTo({ ...this.last, deadline: performance.now() + milliseconds }) === 'timeout') return false;
    if (recorder.player) recorder.follow((player) => player.playDue(true));
    return true;
  }

  close(): void {
    this.session.close(false);
    this.copy.close();
  }
}
