// Bit-vector constants. A value is a non-negative bigint below 2 ** width.

export function ones(width: number): bigint {
  return (1n << BigInt(width)) - 1n;
}

/** The low `width` bits of any integer. */
export function truncate(value: bigint, width: number): bigint {
  return BigInt.asUintN(width, value);
}

export function toSigned(value: bigint, width: number): bigint {
  return BigInt.asIntN(width, value);
}

export function bitField(value: bigint, offset: number, width: number): bigint {
  return truncate(value >> BigInt(offset), width);
}

/** The bits needed to hold a value: none for 0. */
export function bitLength(value: bigint): number {
  const digits = value.toString(16);
  return (digits.length - 1) * 4 + 32 - Math.clz32(parseInt(digits[0], 16));
}
