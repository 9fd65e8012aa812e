#include <assert.h>
#include <norkit.h>

#include "eeprom.h"

int nk_mount(void) { return ee_init(); }

int nk_step(uint32_t n) {
  int error = ee_write(n % EE_VARIABLES, n + 1);
  assert(error || ee_read(n % EE_VARIABLES) == (uint16_t)(n + 1));
  return error;
}

int nk_observe(void *buffer, uint32_t capacity) {
  uint16_t *values = buffer;
  for (uint8_t id = 0; id < EE_VARIABLES; id++) values[id] = ee_read(id);
  return EE_VARIABLES * sizeof *values;
}
