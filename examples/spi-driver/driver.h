/* A driver for SPI NOR with 3-byte addresses, 256-byte pages and 4 KiB sectors. */
#include <stdint.h>

#define FLASH_SECTOR 4096

void flash_init(void);
void flash_read(uint32_t address, void *buffer, uint32_t length);
void flash_program(uint32_t address, const void *data, uint32_t length);
void flash_erase_sector(uint32_t address);
