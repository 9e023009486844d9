/** What the command's exit status means. The last two are what a shell reports for SIGINT and SIGPIPE. */
export const EXIT = {
  passed: 0,
  failed: 1,
  badInput: 2,
  undecided: 3,
  internalError: 70,
  interrupted: 130,
  outputClosed: 141,
} as const;
