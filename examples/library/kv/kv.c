/* A log of fixed records. A full bank's live records move to the other, whose header comes last. */
#include "kv.h"

#include <stddef.h>
#include <string.h>

enum { REMOVED = -1, HEADER = -2 };

typedef struct {
  char key[KV_KEY_BYTES];
  uint8_t value[KV_VALUE_BYTES];
  int32_t length;
  uint32_t crc;
} record;

static uint32_t crc_of(const record *r) {
  uint32_t crc = ~0u;
  for (size_t i = 0; i < offsetof(record, crc); i++) {
    crc ^= ((const uint8_t *)r)[i];
    for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
  }
  return ~crc;
}

static int is_blank(const record *r) {
  const uint8_t *bytes = (const uint8_t *)r;
  return bytes[0] == 0xFF && memcmp(bytes, bytes + 1, sizeof *r - 1) == 0;
}

/* What cannot be read counts as written and unsound. */
static void load(kv *db, uint32_t address, record *r) {
  if (db->flash.read(address, r, sizeof *r) < 0) memset(r, 0, sizeof *r);
}

static int store(kv *db, uint32_t address, record *r) {
  r->crc = crc_of(r);
  return db->flash.program(address, r, sizeof *r) < 0 ? KV_IO : 0;
}

/* The slot of a key or, with no key, a free one. */
static int find(kv *db, const char *key) {
  for (int i = 0; i < KV_KEYS; i++) {
    if (db->index[i].address ? key && !strcmp(db->index[i].key, key) : !key) return i;
  }
  return -1;
}

static void note(kv *db, const record *r, uint32_t address) {
  int slot = find(db, r->key) >= 0 ? find(db, r->key) : find(db, NULL);
  if (slot < 0) return;
  memcpy(db->index[slot].key, r->key, KV_KEY_BYTES);
  db->index[slot].address = r->length == REMOVED ? 0 : address;
}

static int change_bank(kv *db) {
  record r;
  db->bank = db->flash.bank_size - db->bank;
  db->next = db->bank + sizeof r;
  if (db->flash.erase(db->bank, db->flash.bank_size) < 0) return KV_IO;
  for (int i = 0; i < KV_KEYS; i++) {
    if (!db->index[i].address) continue;
    load(db, db->index[i].address, &r);
    if (r.crc != crc_of(&r) || store(db, db->next, &r)) return KV_IO;
    db->index[i].address = db->next;
    db->next += sizeof r;
  }
  r = (record){.length = HEADER};
  db->generation++;
  memcpy(r.value, &db->generation, sizeof db->generation);
  return store(db, db->bank, &r);
}

int kv_open(kv *db, kv_flash flash) {
  record r;
  *db = (kv){.flash = flash};
  for (uint32_t bank = 0, generation; bank <= flash.bank_size; bank += flash.bank_size) {
    load(db, bank, &r);
    memcpy(&generation, r.value, sizeof generation);
    if (r.crc == crc_of(&r) && r.length == HEADER && generation > db->generation) {
      db->generation = generation;
      db->bank = bank;
    }
  }
  if (db->generation == 0) return change_bank(db);
  for (db->next = db->bank + sizeof r; db->next < db->bank + flash.bank_size; db->next += sizeof r) {
    load(db, db->next, &r);
    if (is_blank(&r)) break;
    if (r.crc == crc_of(&r)) note(db, &r, db->next);
  }
  return 0;
}

static int append(kv *db, record *r) {
  int error = db->next == db->bank + db->flash.bank_size ? change_bank(db) : 0;
  if (error || (error = store(db, db->next, r))) return error;
  note(db, r, db->next);
  db->next += sizeof *r;
  return 0;
}

int kv_get(kv *db, const char *key, void *value) {
  record r;
  int slot = find(db, key);
  if (slot < 0) return KV_NOT_FOUND;
  load(db, db->index[slot].address, &r);
  if (r.crc != crc_of(&r)) return KV_IO;
  memcpy(value, r.value, r.length);
  return r.length;
}

int kv_set(kv *db, const char *key, const void *value, uint32_t length) {
  int has_slot = find(db, key) >= 0 || find(db, NULL) >= 0;
  if (!has_slot || strlen(key) >= KV_KEY_BYTES || length > KV_VALUE_BYTES) return KV_NO_ROOM;
  record r = {.length = length};
  strcpy(r.key, key);
  memcpy(r.value, value, length);
  return append(db, &r);
}

int kv_remove(kv *db, const char *key) {
  if (find(db, key) < 0) return KV_NOT_FOUND;
  record r = {.length = REMOVED};
  strcpy(r.key, key);
  return append(db, &r);
}
