/* A program that only has to link. The linker is told to keep every function of the library. */
#include "lcdkit.h"

uint32_t neighbour_divide(uint32_t dividend, uint32_t divisor);

static lcdkit_lcd lcd[LCDKIT_STORAGE(JHD1804)];

int main(void) {
    lcdkit_status status =
        lcdkit_print_codes(lcd, LCDKIT_TEXT(JHD1804, 13, "5" LCDKIT_CHAR(JHD1804, 00B0) "C"));
#ifdef WITH_NEIGHBOUR
    return (int)neighbour_divide(100, status);
#else
    return status;
#endif
}
