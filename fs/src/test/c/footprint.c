/* The reader with all that a caller gives it, for FootprintTest to measure. */
#include "norkit_reader.c"

struct {
  nkr_volume volume;
  nkr_file directory, entry;
} callers_ram;
