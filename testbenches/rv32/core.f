// The core and its RAM, for the lists of the systems that are built from them.
+incdir+rtl
rtl/ram.v
rtl/core.v
rtl/decoder.v
rtl/register_file.v
rtl/alu.v
rtl/multiplier.v
rtl/divider.v
rtl/csr_file.v
rtl/load_store_unit.v
