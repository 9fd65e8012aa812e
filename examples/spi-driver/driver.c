/* -D NO_PAGE_SPLIT brings in a classic mistake, which a real chip does not report. */
#include "driver.h"

#include <norkit.h>
#include <string.h>

enum { PAGE = 256, BUSY = 0x01 };
enum { PROGRAM = 0x02, READ = 0x03, READ_STATUS = 0x05, WRITE_ENABLE = 0x06, ERASE_SECTOR = 0x20 };

static void wait_until_ready(uint32_t poll_us) {
  uint8_t command = READ_STATUS, status;
  do {
    nk_delay_us(poll_us);
    nk_spi(&command, 1, &status, 1);
  } while (status & BUSY);
}

static void modify(uint8_t command, uint32_t address, const uint8_t *data, uint32_t length) {
  uint8_t enable = WRITE_ENABLE;
  uint8_t frame[4 + PAGE] = {command, address >> 16, address >> 8, address};
  if (length > 0) memcpy(frame + 4, data, length);
  nk_spi(&enable, 1, 0, 0);
  nk_spi(frame, 4 + length, 0, 0);
  wait_until_ready(command == PROGRAM ? 100 : 5000);
}

/* The chip takes no write in the first milliseconds after power comes. */
void flash_init(void) { nk_delay_us(10000); }

void flash_read(uint32_t address, void *buffer, uint32_t length) {
  uint8_t frame[] = {READ, address >> 16, address >> 8, address};
  nk_spi(frame, sizeof frame, buffer, length);
}

void flash_program(uint32_t address, const void *data, uint32_t length) {
  for (uint32_t done = 0, piece; done < length; done += piece) {
#ifdef NO_PAGE_SPLIT
    piece = PAGE;
#else
    piece = PAGE - (address + done) % PAGE;
#endif
    if (piece > length - done) piece = length - done;
    modify(PROGRAM, address + done, (const uint8_t *)data + done, piece);
  }
}

void flash_erase_sector(uint32_t address) { modify(ERASE_SECTOR, address, 0, 0); }
