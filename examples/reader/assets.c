/* Firmware that reads the files which `norkit mkfs` put in its flash. */
#include <norkit.h>
#include <stddef.h>
#include <stdio.h>

#include "norkit_reader.h"

static nkr_volume volume;

static int read_flash(void *context, uint32_t address, void *buffer, uint32_t length) {
  (void)context;
  return nk_read(address, buffer, length); /* On a device: your driver, or memcpy. */
}

static int assets_mount(uint32_t partition_size, uint32_t block_size) {
  nkr_flash flash = {read_flash, NULL, partition_size, block_size};
  return nkr_mount(&volume, &flash);
}

/* Returns the number of bytes read, or an error. */
static int32_t assets_load(const char *path, void *buffer, uint32_t capacity) {
  nkr_file file;
  int error = nkr_open(&volume, path, &file);
  return error ? error : nkr_read(&volume, &file, 0, buffer, capacity);
}

/* Writes a line for each entry of a directory. Returns the length of the text, or an error. */
static int assets_list(const char *path, char *text, size_t capacity) {
  nkr_file directory, entry;
  char name[NKR_NAME_BYTES];
  size_t length = 0;
  int result = nkr_open(&volume, path, &directory);
  if (result < 0) return result;
  while ((result = nkr_list(&volume, &directory, &entry, name, sizeof name)) > 0) {
    length += snprintf(text + length, capacity - length, "%s%s\n", name,
                       entry.is_directory ? "/" : "");
    if (length >= capacity) return (int)capacity;
  }
  return result < 0 ? result : (int)length;
}

/* The rest lets norkit run this file on its model of a chip. */

int nk_mount(void) { return assets_mount(nk_size(), nk_block_size(0)); }

int nk_get(const char *path, void *buffer, uint32_t capacity) {
  return assets_load(path, buffer, capacity);
}

int nk_observe(void *buffer, uint32_t capacity) { return assets_list("/", buffer, capacity); }
