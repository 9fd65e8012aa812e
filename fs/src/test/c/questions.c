/*
 * Answers the questions of Reader.java: for each dump on its input it prints a line for the mount
 * and one for each path. A line starts with the flash bytes that mounting or opening took.
 */
#define _POSIX_C_SOURCE 200809L
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "norkit_reader.h"

#define EDGE_BYTES 65536u /* Of a larger file, only so much of each end is read. */
#define PATIENCE_SECONDS 120

typedef struct {
  uint8_t *bytes, *faults; /* a fault is 1 for each byte of a unit that cannot be read */
  uint32_t size, reads, bytes_read;
  uint32_t glitch, glitch_bit; /* the read that goes wrong: it flips that bit, or from 256 fails */
} dump;

static int read_dump(void *context, uint32_t address, void *buffer, uint32_t length) {
  dump *d = context;
  assert(length > 0 && length <= 32 && address < d->size && length <= d->size - address);
  d->bytes_read += length;
  memcpy(buffer, d->bytes + address, length);
  if (++d->reads == d->glitch) {
    if (d->glitch_bit >= 256) return -1;
    ((uint8_t *)buffer)[d->glitch_bit / 8 % length] ^= (uint8_t)(1 << d->glitch_bit % 8);
  }
  return memchr(d->faults + address, 1, length) ? NKR_ECC : 0;
}

static uint8_t *take_bytes(uint32_t length) {
  uint8_t *bytes = calloc(length + 1, 1);
  if (!bytes || fread(bytes, 1, length, stdin) != length) _exit(0);
  return bytes;
}

static uint32_t take_number(void) {
  uint8_t *b = take_bytes(4);
  uint32_t number = (uint32_t)b[0] << 24 | (uint32_t)b[1] << 16 | (uint32_t)b[2] << 8 | b[3];
  free(b);
  return number;
}

/* Reads in pieces of many sizes, each into a buffer with no room to spare. */
static int describe_file(nkr_volume *volume, const nkr_file *file, FILE *line) {
  uint32_t hash = 0;
  for (uint32_t at = 0, piece = 1 + file->size % 300;; piece = 1 + (piece * 31 + 700) % 3000) {
    if (at == EDGE_BYTES && file->size > 2 * EDGE_BYTES) at = file->size - EDGE_BYTES;
    if (at < EDGE_BYTES && at + piece > EDGE_BYTES) piece = EDGE_BYTES - at;
    uint8_t *buffer = malloc(piece);
    int32_t got = nkr_read(volume, file, at, buffer, piece);
    for (int32_t i = 0; i < got; i++) hash = (hash ^ buffer[i]) * 16777619;
    free(buffer);
    if (got == 0) fprintf(line, "file %u %x", (unsigned)at, (unsigned)hash);
    if (got <= 0) return got;
    at += (uint32_t)got;
  }
}

static int describe_directory(nkr_volume *volume, nkr_file *directory, FILE *line) {
  char name[NKR_NAME_BYTES], start[4];
  nkr_file entry, again = *directory;
  fprintf(line, "directory");
  for (int count = 0;; count++) {
    int length = nkr_list(volume, directory, &entry, name, sizeof name);
    if (length <= 0) return length;
    if (count == 0 && nkr_list(volume, &again, &entry, start, sizeof start) >= 0) {
      assert(strlen(start) < sizeof start && strncmp(start, name, sizeof start - 1) == 0);
    }
    assert(name[length] == '\0');
    fputc(' ', line);
    for (int i = 0; i < length; i++) fprintf(line, "%02x", (unsigned)(uint8_t)name[i]);
    fprintf(line, entry.is_directory ? "/" : "=%u", (unsigned)entry.size);
  }
}

static void answer(nkr_volume *volume, dump *d, const char *path) {
  char *text;
  size_t length;
  FILE *line = open_memstream(&text, &length);
  nkr_file file;
  d->bytes_read = 0;
  int result = nkr_open(volume, path, &file);
  printf("%u ", (unsigned)d->bytes_read);
  if (result == 0 && file.is_directory) result = describe_directory(volume, &file, line);
  else if (result == 0) result = describe_file(volume, &file, line);
  fclose(line);
  if (result == 0) puts(text);
  else printf("%d\n", result);
  free(text);
}

int main(void) {
  for (;; fflush(stdout)) {
    alarm(0);
    dump d = {0};
    d.size = take_number();
    alarm(PATIENCE_SECONDS);
    d.bytes = take_bytes(d.size);
    d.faults = take_bytes(d.size);
    d.glitch = take_number();
    d.glitch_bit = take_number();
    nkr_flash flash = {read_dump, &d, d.size, take_number()};
    uint32_t count = take_number();
    char **paths = calloc(count + 1, sizeof *paths);
    for (uint32_t i = 0; i < count; i++) paths[i] = (char *)take_bytes(take_number());

    nkr_volume volume;
    memset(&volume, (int)(count * 37), sizeof volume); /* Mounting must not count on zeros. */
    int mounted = nkr_mount(&volume, &flash);
    printf("%u %d\n", (unsigned)d.bytes_read, mounted);
    for (uint32_t i = 0; i < count; i++) {
      answer(&volume, &d, paths[i]);
      free(paths[i]);
    }
    free(paths);
    free(d.bytes);
    free(d.faults);
  }
}
