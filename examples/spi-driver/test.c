/* Keeps a counter in two sectors in turn, in a record that crosses a page boundary. */
#include <assert.h>
#include <norkit.h>
#include <string.h>

#include "driver.h"

#define PLACE 252

static uint32_t count_in(int sector) {
  uint32_t record[2];
  flash_read(sector * FLASH_SECTOR + PLACE, record, sizeof record);
  return record[0] == ~record[1] ? record[0] : 0;
}

static int newer_sector(void) { return count_in(1) > count_in(0); }

int nk_mount(void) {
  flash_init();
  return 0;
}

int nk_step(uint32_t n) {
  int sector = !newer_sector();
  uint32_t count = count_in(!sector) + 1, record[] = {count, ~count};
  flash_erase_sector(sector * FLASH_SECTOR);
  flash_program(sector * FLASH_SECTOR + PLACE, record, sizeof record);
  assert(count_in(sector) == count);
  return 0;
}

int nk_observe(void *buffer, uint32_t capacity) {
  uint32_t count = count_in(newer_sector());
  memcpy(buffer, &count, sizeof count);
  return sizeof count;
}
