// The strings of a simulation. A design holds each as a 32-bit handle.

import { SluiceError } from '../errors.js';
import type { TaskState } from './state.js';

export class StringTable {
  private readonly handles = new Map<string, number>();

  constructor(private readonly state: TaskState) {
    for (const [handle, text] of state.strings) this.handles.set(text, handle);
  }

  text(handle: number): string {
    const text = this.state.strings.get(handle);
    if (text === undefined)
      throw new SluiceError(`error: a string holds ${handle}, which is no string's handle`);
    return text;
  }

  handle(text: string): number {
    let handle = this.handles.get(text);
    if (handle === undefined) {
      handle = this.state.nextHandle++;
      this.handles.set(text, handle);
      this.state.strings.set(handle, text);
    }
    return handle;
  }
}
