/** Sizes past which a run is stopped with an error, each set well above real designs. */
export const RUN_LIMITS = {
  /** Work in one time step, in jumps of generated code. More is taken for an endless loop. */
  stepWork: 2 ** 30,
  /** Limbs of non-blocking writes that one time step may leave pending. */
  deferredLimbs: 2 ** 24,
  /** Threads in one fork branch. */
  threads: 1_000_000,
  /** Characters in a string, or in what one call prints. */
  stringLength: 2 ** 26,
  /** Characters in a line or a field that is read from a file, or in a word of a memory image. */
  fieldLength: 2 ** 22,
  /** Elements in a queue or an array of changing size. */
  elements: 2 ** 26,
  /** Bytes in all strings and such arrays together. */
  heapBytes: 2 ** 30,
} as const;
