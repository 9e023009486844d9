#!/bin/sh
# Rebuilds ../images. It needs a RISC-V GCC, such as Debian's gcc-riscv64-unknown-elf.
set -eu
cd "$(dirname "$0")"
prefix=${RISCV_PREFIX:-riscv64-unknown-elf-}

# build IMAGE SOURCE...
build() {
  image=../images/$1.elf
  shift
  "${prefix}gcc" -march=rv32im_zicsr_zifencei -mabi=ilp32 -O2 -Wall -Wextra -ffreestanding -nostdlib \
    -Isupport -T support/link.ld -Wl,--nmagic,--no-warn-rwx-segments support/start.S "$@" -o "$image"
  # Without the names of temporary files, the same sources give the same bytes.
  "${prefix}strip" --strip-debug --remove-section=.comment "$image"
  chmod -x "$image"
}

mkdir -p ../images/checks
for source in *.c; do build "${source%.c}" "$source" support/console.c; done
for source in checks/*.S; do build "${source%.S}" "$source"; done
