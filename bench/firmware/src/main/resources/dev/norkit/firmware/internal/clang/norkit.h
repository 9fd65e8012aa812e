/*
 * norkit.h: connects storage code in C to norkit's model of a flash chip.
 *
 * norkit supplies this file when it compiles your sources; `norkit header` prints it.
 * Each boot starts your code afresh, with its globals at their initial values.
 */
#ifndef NORKIT_H
#define NORKIT_H

#include <stdint.h>

/* Calls return 0 or a length, or one of these. They are Linux's errno values, negated. */
#define NK_ABSENT (-2) /* there is no such file */
#define NK_IO (-5)     /* the chip refused or failed */
#define NK_BUSY (-16)  /* a background erase has not finished */
#define NK_FULL (-28)  /* there is no room, and nothing was changed */
#define NK_ECC (-74)   /* a read met a write unit that error correction cannot repair */

#ifdef __wasm__
#define NK_IMPORT(name) __attribute__((import_module("env"), import_name(#name)))
#define NK_EXPORT(name) __attribute__((export_name(#name)))
#else
#define NK_IMPORT(name)
#define NK_EXPORT(name)
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- What norkit provides. Addresses count from the start of the partition. ---- */

NK_IMPORT(nk_read) int nk_read(uint32_t address, void *buffer, uint32_t length);

/*
 * Programs whole write units, across any number of pages, and reads nothing back.
 * A 1 over a 0 does what it does on the chip: SPI NOR keeps the 0 and reports no error.
 */
NK_IMPORT(nk_program) int nk_program(uint32_t address, const void *data, uint32_t length);

/* Erases whole blocks and waits for them. */
NK_IMPORT(nk_erase) int nk_erase(uint32_t address, uint32_t length);

/* Starts erasing whole blocks in the background. Other blocks can be used meanwhile. */
NK_IMPORT(nk_erase_start) int nk_erase_start(uint32_t address, uint32_t length);

/* Waits at most so long for those blocks, and returns 0, NK_BUSY or NK_IO. A wait of 0 only asks. */
NK_IMPORT(nk_erase_wait) int nk_erase_wait(uint32_t address, uint32_t length, uint32_t microseconds);

/* The bytes in the partition, in the block that holds an address, and in the smallest program. */
NK_IMPORT(nk_size) uint32_t nk_size(void);
NK_IMPORT(nk_block_size) uint32_t nk_block_size(uint32_t address);
NK_IMPORT(nk_write_unit) uint32_t nk_write_unit(void);

/* A value from a layout's `params` or from `--param`, or `otherwise` if it is not set. */
NK_IMPORT(nk_param) int nk_param(const char *name, int otherwise);

/* The chip's clock. Only flash calls and delays move it: computing takes no time. */
NK_IMPORT(nk_micros) uint64_t nk_micros(void);
NK_IMPORT(nk_delay_us) void nk_delay_us(uint32_t microseconds);

/*
 * For a test that brings its own driver, in place of the flash calls above.
 * Addresses here are those of the whole chip.
 */

/* One SPI transaction: chip select falls, `out` is sent, `in` is received, chip select rises. */
NK_IMPORT(nk_spi) int nk_spi(const void *out, uint32_t out_length, void *in, uint32_t in_length);

/* One cycle on a parallel bus. The address is in bytes, so word 555h of an x16 chip is 0xAAA. */
NK_IMPORT(nk_bus_read) uint32_t nk_bus_read(uint32_t address);
NK_IMPORT(nk_bus_write) void nk_bus_write(uint32_t address, uint32_t value);

/* ---- What your code provides. Any other negative result is a failure. ---- */

/* Optional. Prepares blank flash, in a boot of its own, and is never cut. */
NK_EXPORT(nk_format) int nk_format(void);

/* Starts from what is in the flash, at each boot. */
NK_EXPORT(nk_mount) int nk_mount(void);

/*
 * Then either a layout, which a scenario names. Each change is permanent when it returns.
 * Paths and buffers are valid only during the call.
 */

/* Copies up to `capacity` bytes of a file, and returns how many, or NK_ABSENT. */
NK_EXPORT(nk_get) int nk_get(const char *path, void *buffer, uint32_t capacity);

/* Creates a file or replaces all of it. */
NK_EXPORT(nk_put) int nk_put(const char *path, const void *data, uint32_t length);

/* Removes a file. If there is none, both 0 and NK_ABSENT will do. */
NK_EXPORT(nk_delete) int nk_delete(const char *path);

/*
 * Optional; without them norkit uses nk_get and nk_put. Each creates the file if need be.
 * nk_overwrite fills a gap with zeros. nk_replace is nk_put for a large download.
 */
NK_EXPORT(nk_append) int nk_append(const char *path, const void *data, uint32_t length);
NK_EXPORT(nk_overwrite)
int nk_overwrite(const char *path, uint32_t offset, const void *data, uint32_t length);
NK_EXPORT(nk_replace) int nk_replace(const char *path, const void *data, uint32_t length);

/* Optional. Offers this much idle time for background work. Return at once if there is none. */
NK_EXPORT(nk_idle) int nk_idle(uint32_t microseconds);

/*
 * Or a test, which `norkit powercut test.c` runs. After a cut in step n, what is observed must be
 * as before that step or as after it. Later steps then run, so none may count on an earlier one.
 */

/* Makes change number n, counted from 0. */
NK_EXPORT(nk_step) int nk_step(uint32_t n);

/* Copies up to `capacity` bytes that stand for all that is stored, and returns how many. */
NK_EXPORT(nk_observe) int nk_observe(void *buffer, uint32_t capacity);

#ifdef __cplusplus
}
#endif

#undef NK_IMPORT
#undef NK_EXPORT

#endif
