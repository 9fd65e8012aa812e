/*
 * Reads a norkit store or filesystem of format 2, in C99, with no heap.
 *
 * A call gives the newest data or an error. The flash must not change while it is mounted, and a
 * volume is not safe for use from several threads. There is nothing to close or unmount.
 */
#ifndef NORKIT_READER_H
#define NORKIT_READER_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Errors are Linux's errno values, negated. */
enum {
  NKR_ABSENT = -2,      /* there is no such key or path */
  NKR_IO = -5,          /* the read callback failed */
  NKR_NO_VOLUME = -19,  /* none was found, its formatting was cut, or it is not mounted */
  NKR_INVALID = -22,    /* the flash is smaller than its volume, or an argument makes no sense */
  NKR_ECC = -74,        /* only from the callback: error correction gave up on a write unit */
  NKR_DAMAGED = -84,    /* a check failed, so the answer is not known */
  NKR_UNSUPPORTED = -95 /* the volume is of another format, or holds neither keys nor files */
};

/* A buffer of this size holds any name, with its NUL. */
#define NKR_NAME_BYTES 256

/* The partition that holds a volume. */
typedef struct {
  /*
   * Reads 32 bytes at most, at an address that counts from the start of the partition.
   * Returns 0, NKR_ECC, or any other negative number if the flash cannot be reached.
   */
  int (*read)(void *context, uint32_t address, void *buffer, uint32_t length);
  void *context;
  uint32_t size;
  uint32_t block_size; /* of an erase block; if they differ, a number that divides them all */
} nkr_flash;

/* An open file, value or directory. */
typedef struct {
  uint32_t size; /* in bytes; 0 for a directory */
  bool is_directory;
  uint64_t key; /* private: that of a file's first byte, or where a listing goes on */
} nkr_file;

/* Private: what the keys from start up to end hold. */
typedef struct {
  uint64_t start, end;
  uint64_t pointer; /* to the record that has their bytes */
  uint64_t origin;  /* the key that lines up with the first byte of its payload */
  uint8_t kind;
} nkr_run;

/* A mounted volume. All of it is private. */
typedef struct {
  nkr_flash flash;

  /* The last bytes read, and a stream through them that keeps both CRCs. */
  uint8_t chunk[32];
  uint32_t chunk_address;
  uint32_t at, end, crc32;
  uint16_t crc16;
  bool overrun, io_failed;

  /* From a label. The block map stays in flash, in the label at `map`. */
  uint32_t id, size, segment_size, map;
  uint16_t unit, map_runs;
  uint8_t kind, segments, offset_bits;

  /* The head, its records that count, the tree, and the segment of each logical number. */
  uint32_t head, checkpoint, stop;
  uint64_t head_pointer, root;
  uint8_t holders[64];

  /* The last run that was found, and the last range that the table left to the tree. */
  nkr_run run;
  uint64_t tree_start, tree_end;
} nkr_volume;

/* Finds the newest state of a volume, and returns 0 or an error. It keeps a copy of `flash`. */
int nkr_mount(nkr_volume *volume, const nkr_flash *flash);

/*
 * Looks up a path in a filesystem or a key in a store, and returns 0 or an error.
 * The empty string opens the root, which in a store is a directory of all the keys.
 */
int nkr_open(nkr_volume *volume, const char *path, nkr_file *file);

/*
 * Reads from an offset, as far as the file goes, and returns the number of bytes or an error.
 * After an error the buffer may hold bytes that failed their check.
 */
int32_t nkr_read(nkr_volume *volume, const nkr_file *file, uint32_t offset, void *buffer,
                 uint32_t length);

/*
 * Opens a directory's next entry, in no useful order. Returns the length of its name, 0 if there
 * are no more, or an error. The name ends with a NUL, and is cut short if it does not fit.
 */
int nkr_list(nkr_volume *volume, nkr_file *directory, nkr_file *entry, char *name,
             uint32_t capacity);

#ifdef __cplusplus
}
#endif

#endif
