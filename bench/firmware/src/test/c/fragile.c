/* Writes a pair of words, and cannot mount if only the first is there. */
#include <assert.h>
#include <norkit.h>
#include <stdio.h>

static uint16_t pair[2];

static void recover(void) {
  printf("pair %X %X\n", pair[0], pair[1]);
  assert(pair[0] == pair[1]);
}

static int save(void) { return nk_program(0, (uint16_t[]){0, 0}, 4); }

int nk_mount(void) {
  nk_read(0, pair, sizeof pair);
  if (nk_param("strict", 1)) recover();
  return 0;
}

int nk_step(uint32_t n) { return save() ? -1 : 0; }

int nk_observe(void *buffer, uint32_t capacity) {
  printf("observing\n");
  return nk_read(0, buffer, 4) + 4;
}
