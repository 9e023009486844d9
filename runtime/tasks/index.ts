// The system tasks and imported functions of one simulation.

import type { TaskHost, TaskSite } from '../task-interface.js';
import { Call, type Context, type Task } from './call.js';
import { COLLECTION_TASKS } from './collections.js';
import { DISPLAY_TASKS } from './display.js';
import { Dump, type DumpState } from './dump.js';
import { FILE_TASKS } from './file-io.js';
import { Files } from './files.js';
import { importedTask, type Imports } from './imports.js';
import { IMAGE_TASKS } from './memory-image.js';
import { PLUSARG_TASKS } from './plusargs.js';
import { RANDOM_TASKS } from './random.js';
import { SCAN_TASKS } from './scan.js';
import { SEVERITY_TASKS } from './severity.js';
import { REFUSED, SIGNATURES } from './signatures.js';
import { copyOf, initialState, type TaskState } from './state.js';
import { Heap } from './heap.js';
import { STRING_TASKS } from './strings.js';

const TABLES = [
  DISPLAY_TASKS,
  SEVERITY_TASKS,
  IMAGE_TASKS,
  PLUSARG_TASKS,
  RANDOM_TASKS,
  FILE_TASKS,
  SCAN_TASKS,
  STRING_TASKS,
  COLLECTION_TASKS,
];

export interface SavedTasks {
  readonly tasks: TaskState;
  readonly dump: DumpState;
}

export class Tasks implements Context {
  readonly state: TaskState;
  readonly heap: Heap;
  readonly files: Files;
  private readonly dump: Dump;
  private readonly builtIn: ReadonlyMap<string, Task>;

  constructor(
    readonly host: TaskHost,
    private readonly imports: Imports = {},
  ) {
    this.state = initialState(host);
    this.heap = new Heap(host, this.state);
    this.files = new Files(host, this.state);
    this.dump = new Dump(host);
    this.builtIn = new Map([...TABLES, this.dump.tasks].flatMap((table) => Object.entries(table)));
  }

  /** Does once all that can be done ahead, and returns the function that makes the call. */
  bind(site: TaskSite): () => void {
    const call = new Call(site, this);
    const run = this.taskFor(call)(call);
    const { result } = site;
    return result ? () => call.store(result, run() ?? 0) : run;
  }

  save(): SavedTasks {
    this.files.measure();
    return { tasks: copyOf(this.state), dump: this.dump.save() };
  }

  /** Opens the files that were open, or throws. Nothing changes until the returned function is called. */
  prepare(saved: SavedTasks, note: (message: string) => void): () => void {
    const state = copyOf(saved.tasks);
    const adoptFiles = this.files.prepare(state.files, note);
    return () => {
      Object.assign(this.state, state);
      adoptFiles();
      this.heap.index();
      this.dump.load(saved.dump);
    };
  }

  letGoOfDump(): void {
    this.dump.letGo();
  }

  /** Writes out what is buffered. */
  flush(): void {
    this.files.flush();
    this.dump.flush();
  }

  close(): void {
    try {
      this.dump.close();
    } finally {
      this.files.close();
    }
  }

  private taskFor(call: Call): Task {
    const { name, operands } = call.site;
    const task = this.builtIn.get(name);
    if (!task && /^\$|\./.test(name)) throw call.error(REFUSED.get(name) ?? 'this task is not supported');
    // A design read from a netlist or an IR dump has met no front end's check.
    const required = SIGNATURES.get(name)?.required ?? 1;
    if (operands.length < required) throw call.error(`it needs at least ${required} argument(s)`);
    return task ?? importedTask(this.imports);
  }
}
