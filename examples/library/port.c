#include <assert.h>
#include <norkit.h>

#include "kv.h"

static kv db;

/* norkit needs to know "no such file" and "no room". Any other error is a failure. */
static int translate(int result) {
  return result == KV_NOT_FOUND ? NK_ABSENT : result == KV_NO_ROOM ? NK_FULL : result;
}

int nk_mount(void) {
  kv_flash flash = {
      .read = nk_read,
      .program = nk_program,
      .erase = nk_erase,
      .bank_size = nk_param("bank", nk_size() / 2),
  };
  return kv_open(&db, flash);
}

int nk_get(const char *path, void *buffer, uint32_t capacity) {
  assert(capacity >= KV_VALUE_BYTES);
  return translate(kv_get(&db, path, buffer));
}

int nk_put(const char *path, const void *data, uint32_t length) {
  return translate(kv_set(&db, path, data, length));
}

int nk_delete(const char *path) { return translate(kv_remove(&db, path)); }
