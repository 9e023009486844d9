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
  /** Blocks that a generate loop makes, with the loops inside it. */
  generateIterations: 1_000_000,
  /** Statements run to evaluate one constant. */
  constantSteps: 10_000_000,
  /** Nodes in one graph. */
  nodes: 10_000_000,
  /** The width of a power of an odd number, times the bits of its exponent. */
  powerBits: 2 ** 28,
  /** Elements of an array of nets. */
  netElements: 2 ** 18,
  /** Words of an array that a combinational block watches, if it cannot be turned into logic. */
  sensitiveWords: 65_536,
  /** Tokens in the Verilog files of one design, after macros and includes. */
  tokens: 20_000_000,
  /** Characters that macros and includes may add to one file. Each use counts 50 more. */
  expansion: 2 ** 27,
  /** Steps of elaborating Verilog, beyond one for each token: expressions, statements, scopes, ports, words of arrays. */
  elaborationSteps: 10_000_000,
  /** Merged instances and distinct sets of parameter values. */
  elaborations: 30_000,
  /** Inlined calls that one call leads to. */
  inlinedCalls: 50_000,
  /** Words, and bits, of an unpacked array that is used as one value. */
  wholeArrayWords: 2 ** 20,
  wholeArrayBits: 2 ** 26,
  /** Words of an array that an event control watches. */
  watchedWords: 4096,
  /** Cycles of `$past` and `##`. */
  pastCycles: 10_000,
  /** Members of a struct with those of its members, and names that enum ranges declare in one scope. */
  members: 100_000,
} as const;
