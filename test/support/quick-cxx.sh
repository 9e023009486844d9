#!/bin/sh
# Stands before the C++ compiler in Verilator's makefile, as ccache would. It compiles at -O0, and keeps Verilator's
# run-time library and a precompiled header in $SLUICE_TEST_OBJECTS, for all builds with the same flags.
set -eu
for last; do :; done

# Each build has its own copy of the header that it gives to -include, so its text counts and its path does not.
flags= coroutines= hooks=/dev/null object= previous=
for word; do
  case $previous:$word in
    -include:*) hooks=$word ;;
    -o:*) object=$word ;;
    *:-fcoroutines*) coroutines=$word ;;
    *:-include | *:-o | *:-c | *:-O* | *:-march=* | *:-MMD | *:"$last") ;;
    *) flags="$flags $word" ;;
  esac
  previous=$word
done
kept=$SLUICE_TEST_OBJECTS/$({ echo "$flags"; cat "$hooks"; } | cksum | tr ' ' -)
mkdir -p "$kept"

# Builds run side by side, so each file appears whole or not at all.
keep() {
  name=$1
  shift
  "$@" -o "$kept/$$"
  mv "$kept/$$" "$kept/$name"
}

case $object$coroutines in
  verilated*)
    [ -f "$kept/$object" ] || keep "$object" $flags $coroutines -include "$hooks" -c "$last"
    cp "$kept/$object" "$object"
    ;;
  *-fcoroutines*) $flags $coroutines -include "$hooks" -c -o "$object" "$last" ;;
  *)
    # Only one of them can make this folder. The others do without the header until it is there.
    if mkdir "$kept/claimed" 2> /dev/null; then
      { cat "$hooks"; printf '#include <%s>\n' verilated.h chrono fstream; } > "$kept/common.h"
      keep common.h.gch $flags -x c++-header "$kept/common.h"
    fi
    [ ! -f "$kept/common.h.gch" ] || hooks=$kept/common.h
    $flags -include "$hooks" -c -o "$object" "$last"
    ;;
esac
