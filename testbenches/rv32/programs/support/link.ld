/* Everything goes into the system's one RAM. The stack grows down from its end. */
ENTRY(_start)

MEMORY { ram : ORIGIN = 0x80000000, LENGTH = DEFINED(ram_size) ? ram_size : 256K }

SECTIONS {
  .text : { *(.text.start) *(.text*) *(.rodata* .srodata*) } > ram
  .data : ALIGN(8) { *(.tohost) *(.data* .sdata*) } > ram
  .bss : ALIGN(4) {
    bss_start = .;
    *(.sbss* .bss* COMMON)
    . = ALIGN(4);
    bss_end = .;
  } > ram
  stack_top = ORIGIN(ram) + LENGTH(ram);
}
