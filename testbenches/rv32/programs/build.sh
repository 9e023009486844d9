#!/bin/sh
# Rebuilds the programs of all the RISC-V designs: ../images, ../../fluid/images and the mesh's.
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

# build_fluid NAME SOURCE...
build_fluid() {
  name=$1
  shift
  isa=rv32i abi=ilp32
  build "../../fluid/images/$isa/$name" -DFLUID_CORE -Wl,--defsym=ram_size=512K "$@"
  isa=rv64i abi=lp64
  build "../../fluid/images/$isa/$name" -DFLUID_CORE -Wl,--defsym=ram_size=512K -mcmodel=medany "$@"
}

for name in control memory; do build_fluid $name $name.c support/console.c; done
build_fluid mixed ../../fluid/mixed.c support/console.c
build_fluid checks checks/suite/base.S

# Each node of the mesh starts from the same file of 64-bit words.
isa=rv64i abi=lp64
mesh=../../mesh/exchange
build $mesh -mcmodel=medany -DTOHOST_IS_A_DEVICE -Wl,--defsym=ram_size=32K,--defsym=tohost=0x7ffffff8 \
  $mesh.c support/console.c
"${prefix}objcopy" -O binary $mesh.elf
od -An -v -tx8 -w8 --endian=little $mesh.elf | tr -d ' ' > $mesh.hex
rm $mesh.elf
