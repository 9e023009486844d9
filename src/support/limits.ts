/** Sizes past which input is refused, each set well above real designs. */
export const LIMITS = {
  /** Bits in one value. The standard asks for at least 2^16. */
  width: 2 ** 20,
  /** Bytes of state in a design, memories included. */
  stateBytes: 2 ** 30,
  /** Depth of nested expressions, statements and generate blocks. Chains such as `else if` count once. */
  nesting: 500,
  /** Depth of macros, includes, instances and constant function calls. */
  recursion: 200,
  /** Instances in a design. */
  instances: 1_000_000,
  /** Iterations of one generate loop. */
  generateIterations: 1_000_000,
  /** Statements run to evaluate one constant. */
  constantSteps: 10_000_000,
  /** Nodes in one graph. */
  nodes: 10_000_000,
} as const;
