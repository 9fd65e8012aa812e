/* A few 16-bit variables in two blocks of flash, kept as if in an EEPROM. */
#include <stdint.h>

#define EE_VARIABLES 4

int ee_init(void);
uint16_t ee_read(uint8_t id); /* 0 if it was never written */
int ee_write(uint8_t id, uint16_t value);
