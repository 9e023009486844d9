// A design that is compiled once, and then simulated again and again, each time from nothing.

import type { EngineHost } from '../../runtime/model.js';
import { readDesign } from '../api/read.js';
import { recipeFor, type Recipe } from '../api/recipe.js';
import type { LoadOptions } from '../api/types.js';
import type { Backend, BuiltEngine } from '../backend/backend.js';
import type { Scenario } from '../run/scenario.js';
import type { Plan } from '../schedule/plan/plan.js';

/** The options that a simulation reads when it starts, and the compiler never. Any other makes another design. */
const RUN_TIME_OPTIONS: ReadonlySet<string> = new Set<keyof LoadOptions>([
  'plusargs',
  'seed',
  'xInit',
  'imports',
]);

/** Equal for scenarios that can share a compiled design. */
export function designKey({ files, options }: Scenario): string {
  return JSON.stringify([files, Object.entries(options).filter(([name]) => !RUN_TIME_OPTIONS.has(name))]);
}

export class CompiledDesign {
  /** Its code, with all that V8 and tuning have made of it. */
  private kept: { readonly plan: Plan; readonly engine: BuiltEngine } | undefined;
  /** Whom the kept engine calls, while a simulation has it. */
  private borrower: EngineHost | undefined;
  private readonly recipe: Recipe;

  private constructor(
    recipe: Recipe,
    readonly warnings: readonly string[],
  ) {
    const { backend } = recipe;
    this.recipe = {
      ...recipe,
      backend: { ...backend, engine: (plan, host) => this.lend(backend, plan, host) },
    };
  }

  static async of({ files, options }: Scenario): Promise<CompiledDesign> {
    const warnings: string[] = [];
    const design = await readDesign(files, { ...options, onWarning: (message) => warnings.push(message) });
    return new CompiledDesign(recipeFor(design, options), warnings);
  }

  /** For the next simulation. The one before it is never run again. */
  nextRecipe(): Recipe {
    this.borrower = undefined;
    return this.recipe;
  }

  /** Leaves the kept code to the simulation that has it, which has changed it for good. */
  disown(): void {
    this.kept = undefined;
  }

  private lend(backend: Backend, plan: Plan, host: EngineHost): BuiltEngine {
    if (this.borrower || (this.kept && this.kept.plan !== plan)) return backend.engine(plan, host);
    this.borrower = host;
    if (this.kept) this.kept.engine.state.limbs.fill(0);
    else this.kept = { plan, engine: backend.engine(plan, this.relay()) };
    return this.kept.engine;
  }

  private relay(): EngineHost {
    const borrower = (): EngineHost => this.borrower as EngineHost;
    return {
      task: (site, base) => borrower().task(site, base),
      watch: {
        get check() {
          return borrower().watch.check;
        },
      },
    };
  }
}
