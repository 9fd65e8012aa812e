/* Each step misbehaves in its own way. The tests find a line by the comment at its end. */
#include <assert.h>
#include <norkit.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static char statics[3000];
static const char constants[20000] = {1};
static int *volatile nowhere;
static int (*volatile no_function)(void);
static volatile int zero;
static int boots;

static void check(int value) {
  assert(value < 10); /* assert */
}

static int deep(int n) {
  volatile char frame[100];
  frame[n % 100] = 1;
  return deep(n + 1) + frame[0];
}

static int deep_with_no_frame(int n) { return zero ? 0 : deep_with_no_frame(n + 1) / (zero + 1); }

static int use_ram(void) {
  char frame[5000];
  free(memset(nowhere = malloc(9000), 1, 9000));
  nowhere = realloc(calloc(1, 100), 4000);
  nk_read(0, frame, sizeof frame);
  nk_read(0, statics, sizeof statics);
  return constants[zero + 1];
}

int nk_mount(void) { return boots++ == 0 ? 0 : -1; }

int nk_observe(void *buffer, uint32_t capacity) {
  int size = nk_param("state", 0);
  memset(buffer, 7, size < capacity ? size : capacity);
  return size;
}

int nk_step(uint32_t n) {
  char bytes[8] = {0};
  switch (n) {
    case 0:
      for (int i = 0; i < 1000; i++) printf("line %d\033[2J\n", i);
      check(zero + 10); /* calls check */
      return 0;
    case 1:
      for (;;) zero; /* loop */
    case 2:
      return *nowhere; /* null */
    case 3:
      return deep(0);
    case 4:
      return deep_with_no_frame(0);
    case 5:
      return nk_read(nk_size() - 4, bytes, 8) + 1; /* past the end */
    case 6:
      return nk_erase(0, 100) + 2; /* part of a block */
    case 7:
      return 100 / zero; /* divide */
    case 8:
      return no_function() + 3; /* no function */
    case 9:
      return nk_read(0, (void *)0x20000000, 8) + 4; /* wild buffer */
    case 10:
      assert(!fopen("pom.xml", "r") && !fopen("/dev/null", "w") && !getenv("PATH") && time(0) <= 0);
      assert(!(nowhere = malloc(17 << 20)) && (nowhere = malloc(8 << 20)));
      return 0;
    case 11:
      return use_ram();
    case 12:
      return -84;
    case 13: {
      uint32_t second = nk_block_size(0), size = nk_block_size(second);
      assert(nk_program(second, bytes, 8) == 0 && nk_erase_start(second, size) == 0);
      assert(nk_erase_wait(second, size, 10) == NK_BUSY && nk_read(0, bytes, 8) == 0);
      uint64_t start = nk_micros();
      nk_delay_us(2000000);
      assert(nk_micros() - start == 2000000 && nk_erase_wait(second, size, 0) == 0);
      assert(nk_read(second, bytes, 8) == 0 && bytes[7] == (char)0xFF);
      return 0;
    }
    case 14:
      nk_bus_write(0xAAA, 0xAA);
      nk_bus_write(0x554, 0x55);
      nk_bus_write(0xAAA, 0x90);
      return nk_bus_read(2) == 0x22CB ? 0 : -1;
    case 15:
      exit(3);
    case 16:
      return nk_program(0, bytes, 8) + nk_program(0, "\xFF\x01", 2); /* one over zero */
    case 17:
      for (;;) nk_read(0, bytes, 8); /* polls */
  }
  return NK_FULL;
}
