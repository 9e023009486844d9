// Times with their unit, as waveforms and messages show them.

const UNITS = ['s', 'ms', 'us', 'ns', 'ps', 'fs'];

/** Such as `250ps`, for 25 ticks of 10 ** -11 seconds. */
export function withUnit(ticks: number, precision: number): string {
  const unit = Math.max(0, Math.ceil(-precision / 3));
  return `${BigInt(ticks) * 10n ** BigInt(precision + 3 * unit)}${UNITS[unit]}`;
}
