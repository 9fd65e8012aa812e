/*
 * Each write appends a record to the active block. When that is full, the newest values move to
 * the other block, whose header then makes it the active one.
 *
 * As it stands, this loses data in a power cut. -D FIXED cures it.
 */
#include "eeprom.h"

#include <norkit.h>

/* A header is a record too, whose value counts the moves. */
#define HEADER_ID 0xA5

/* The second half is the first inverted, so a record that a cut has torn never looks whole. */
typedef struct {
  uint16_t id, value, not_id, not_value;
} record;

static uint16_t values[EE_VARIABLES];
static uint32_t block_size, active, next;
static uint16_t moves;

static int load(uint32_t address, record *r) {
  nk_read(address, r, sizeof *r);
  return (r->id ^ r->not_id) == 0xFFFF && (r->value ^ r->not_value) == 0xFFFF;
}

static int store(uint32_t address, uint16_t id, uint16_t value) {
  record r = {id, value, (uint16_t)~id, (uint16_t)~value};
  return nk_program(address, &r, sizeof r);
}

static int move_to(uint32_t block) {
  int error = nk_erase(block, block_size);
  moves++;
#ifndef FIXED
  /* The bug: a cut after this leaves a block that is active and still lacks the values. */
  if (!error) error = store(block, HEADER_ID, moves);
#endif
  next = block + sizeof(record);
  for (uint8_t id = 0; id < EE_VARIABLES && !error; id++, next += sizeof(record)) {
    error = store(next, id, values[id]);
  }
#ifdef FIXED
  if (!error) error = store(block, HEADER_ID, moves);
#endif
  active = block;
  return error;
}

int ee_init(void) {
  record first, second, r;
  block_size = nk_block_size(0);
  int has_first = load(0, &first) && first.id == HEADER_ID;
  int has_second = load(block_size, &second) && second.id == HEADER_ID;
  if (!has_first && !has_second) return move_to(0);

  int use_second = has_second && (!has_first || (int16_t)(second.value - first.value) > 0);
  active = use_second ? block_size : 0;
  moves = use_second ? second.value : first.value;
  for (next = active + sizeof r; next < active + block_size; next += sizeof r) {
    if (load(next, &r) && r.id < EE_VARIABLES) {
      values[r.id] = r.value;
    } else if ((r.id & r.value & r.not_id & r.not_value) == 0xFFFF) {
      break;
    }
  }
  return 0;
}

uint16_t ee_read(uint8_t id) { return values[id]; }

int ee_write(uint8_t id, uint16_t value) {
  int error = next == active + block_size ? move_to(block_size - active) : 0;
  if (error) return error;
  values[id] = value;
  next += sizeof(record);
  return store(next - sizeof(record), id, value);
}
