#!/bin/sh
# Rebuilds the programs of all the RISC-V designs: ../images, ../../fluid/images and the .hex files.
# It needs a RISC-V GCC, such as Debian's gcc-riscv64-unknown-elf.
set -eu
cd "$(dirname "$0")"
prefix=${RISCV_PREFIX:-riscv64-unknown-elf-}

# build IMAGE ARGUMENT..., for the instruction set $isa and the calling convention $abi
build() {
  image=$1.elf
  shift
  mkdir -p "$(dirname "$image")"
  # Without M, multiplication and division come from libgcc.
  libgcc=$("${prefix}gcc" -march="$isa" -mabi="$abi" -print-libgcc-file-name)
  "${prefix}gcc" -march="${isa}_zicsr_zifencei" -mabi="$abi" -O2 -Wall -Wextra -ffreestanding -nostdlib \
    -Isupport support/start.S "$@" "$libgcc" -Wl,--nmagic,--no-warn-rwx-segments,-T,support/link.ld -o "$image"
  # Without the names of temporary files, the same sources give the same bytes.
  "${prefix}strip" --strip-debug --remove-section=.comment "$image"
  chmod -x "$image"
}

isa=rv32im abi=ilp32
for source in *.c; do build "../images/${source%.c}" "$source" support/console.c; done
for source in checks/*.S; do build "../images/${source%.S}" "$source"; done
build ../../live/mean ../../live/mean.c support/console.c

# build_fluid NAME SOURCE...
build_fluid() {
  name=$1
  shift
  isa=rv32i abi=ilp32
  build "../../fluid/images/$isa/$name" -DFLUID_CORE -Wl,--defsym=ram_size=512K "$@"
  isa=rv64i abi=lp64
  build "../../fluid/images/$isa/$name" -DFLUID_CORE -Wl,--defsym=ram_size=512K -mcmodel=medany "$@"
}

for name in control memory medley; do build_fluid $name $name.c support/console.c; done
build_fluid mixed ../../fluid/mixed.c support/console.c
build_fluid checks checks/suite/base.S

# build_hex NAME WORD_BYTES ARGUMENT...: a file for $readmemh, for a RAM of 32 KiB
build_hex() {
  name=../../$1 bytes=$2
  shift 2
  build "$name" -DTOHOST_IS_A_DEVICE -Wl,--defsym=ram_size=32K,--defsym=tohost=0x7ffffff8 "$@"
  "${prefix}objcopy" -O binary "$name.elf"
  od -An -v -tx"$bytes" -w"$bytes" --endian=little "$name.elf" | tr -d ' ' > "$name.hex"
  rm "$name.elf"
}

isa=rv64i abi=lp64
build_hex mesh/exchange 8 -mcmodel=medany ../../mesh/exchange.c support/console.c
build_hex mesh/busy 8 -mcmodel=medany ../../mesh/busy.c support/console.c support/jobs.c
build_hex mesh/endless 8 -mcmodel=medany -DENDLESS ../../mesh/busy.c support/console.c support/jobs.c

isa=rv32im abi=ilp32
build_hex cluster/worker 4 ../../cluster/worker.c support/jobs.c
build_hex hub/firmware 4 ../../hub/firmware.c
