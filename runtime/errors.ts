/** Bad input or usage. The message is complete and meant for the user; the command exits with 2. */
export class SluiceError extends Error {
  override readonly name: string = 'SluiceError';
}

/** Ctrl-C has stopped the design in the middle of a time step. The message says where. */
export class Interruption extends SluiceError {}

const FILE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  EACCES: 'permission denied',
  ENOSPC: 'the disk is full',
};

/** Why a file operation failed, in a user's words. */
export function fileFault(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return FILE_FAULTS[code ?? ''] ?? message;
}
