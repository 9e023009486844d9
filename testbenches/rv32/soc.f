// The system's sources. Pass this list with -F, which takes its paths as relative to the list.
rtl/soc.v
-F core.f
