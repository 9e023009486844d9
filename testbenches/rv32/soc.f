// The system's sources. Pass this list with -F, which takes its paths as relative to the list.
+incdir+rtl
rtl/soc.v
rtl/ram.v
rtl/core.v
rtl/decoder.v
rtl/register_file.v
rtl/alu.v
rtl/multiplier.v
rtl/divider.v
rtl/csr_file.v
rtl/load_store_unit.v
