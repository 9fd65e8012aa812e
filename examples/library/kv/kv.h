/* A small key-value library that knows nothing of norkit. It reaches flash through callbacks. */
#include <stdint.h>

enum { KV_KEYS = 16, KV_KEY_BYTES = 16, KV_VALUE_BYTES = 40 };
enum { KV_IO = -1, KV_NOT_FOUND = -100, KV_NO_ROOM = -101 };

typedef struct {
  /* Each returns 0, or less if it fails. */
  int (*read)(uint32_t address, void *buffer, uint32_t length);
  int (*program)(uint32_t address, const void *data, uint32_t length);
  int (*erase)(uint32_t address, uint32_t length);
  uint32_t bank_size; /* there are two banks, of whole blocks, from address 0 */
} kv_flash;

typedef struct {
  kv_flash flash;
  uint32_t bank, next, generation;
  struct {
    char key[KV_KEY_BYTES];
    uint32_t address; /* 0 if the slot is free */
  } index[KV_KEYS];
} kv;

int kv_open(kv *db, kv_flash flash);
int kv_get(kv *db, const char *key, void *value); /* returns the length */
int kv_set(kv *db, const char *key, const void *value, uint32_t length);
int kv_remove(kv *db, const char *key);
