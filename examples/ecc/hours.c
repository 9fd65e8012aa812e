/*
 * An hour meter for an STM32L476. Each count goes into the next 8-byte write unit of two pages,
 * and the highest one is the reading.
 *
 * A cut can leave a unit whose error correction fails. Reading it raises an interrupt, and this
 * code takes that for broken hardware: the product never starts again. -D FIXED cures it.
 */
#include <assert.h>
#include <norkit.h>
#include <string.h>

typedef struct {
  uint32_t hours, inverted;
} unit;

static uint32_t hours, next;

/* Returns 0 for a unit that is blank, and so may be written. */
static int load(uint32_t address, unit *u) {
  int error = nk_read(address, u, sizeof *u);
#ifdef FIXED
  /* A torn unit is used up, and holds nothing. */
  if (error == NK_ECC) memset(u, 0, sizeof *u);
#else
  assert(error == 0);
#endif
  return (u->hours & u->inverted) != 0xFFFFFFFF;
}

int nk_mount(void) {
  unit u;
  for (uint32_t address = 0; address < nk_size(); address += sizeof u) {
    if (load(address, &u) && u.hours == ~u.inverted && u.hours > hours) {
      hours = u.hours;
      next = address + sizeof u;
    }
  }
  while (next % nk_block_size(0) != 0 && load(next, &u)) next += sizeof u;
  return 0;
}

int nk_step(uint32_t n) {
  next %= nk_size();
  int error = next % nk_block_size(0) == 0 ? nk_erase(next, nk_block_size(0)) : 0;
  if (error) return error;
  hours++;
  unit u = {hours, ~hours};
  next += sizeof u;
  return nk_program(next - sizeof u, &u, sizeof u);
}

int nk_observe(void *buffer, uint32_t capacity) {
  memcpy(buffer, &hours, sizeof hours);
  return sizeof hours;
}
