/* Buffered ASCII with a glyph, the cursor and a shift on a 40x4, and
 * without -DWITH_LCDKIT the same program with no display. It
 * prints how deep its stack went. */
#include "../../examples/qemu/board.h"
#include "lcdkit.h"

#define PINS (*(volatile uint32_t *)0x50000504)

#ifdef WITH_LCDKIT

static lcdkit_status set_control(void *user, uint8_t bits) {
    (void)user;
    PINS = (PINS & ~0x0FU) | bits;
    return LCDKIT_OK;
}

static lcdkit_status set_data(void *user, uint8_t value) {
    (void)user;
    PINS = (PINS & ~0xF0U) | (uint32_t)value << 4;
    return LCDKIT_OK;
}

static void delay_ns(void *user, uint32_t ns) {
    uint32_t turns = (ns >> 7) + 1;
    (void)user;
    while (turns--) __asm__ volatile("");
}

static const lcdkit_port port = {
    .version = LCDKIT_PORT_VERSION,
    .bus = &lcdkit_bus_gpio4,
    .enables = 2,
    .set_control = set_control,
    .set_data = set_data,
    .delay_ns = delay_ns,
};

static const uint8_t bell[8] = {4, 14, 14, 14, 31, 0, 4, 0};

static lcdkit_lcd lcd[LCDKIT_STORAGE(JHB4004A)];

#endif

extern uint32_t bss_end[], stack_top[];

enum { PAINT = 0x5AC3A53C };

int main(void) {
    char digits[6];
    volatile uint32_t *word, *stack;
    uint32_t depth;
    int index;

    __asm__ volatile("mov %0, sp" : "=r"(stack));
    for (word = bss_end; word < stack; word++) *word = PAINT;
    PINS = 0;
#ifdef WITH_LCDKIT
    lcdkit_init(lcd, sizeof lcd, LCDKIT_MODULE(JHB4004A), &port);
    lcdkit_clear(lcd);
    lcdkit_define_glyph(lcd, 1, bell);
    lcdkit_set_cursor(lcd, 1);
    lcdkit_shift_display(lcd, LCDKIT_DIRECTION_LEFT);
    lcdkit_set_position(lcd, 2, 3);
    lcdkit_print(lcd, "Hello");
    if (lcdkit_flush(lcd) != LCDKIT_OK) return 1;
#endif
    for (word = bss_end; *word == PAINT;) word++;

    /* In octal: a division here would hide one in the library. */
    depth = (uint32_t)(stack_top - (uint32_t *)word) * 4;
    for (index = 4; index >= 0; index--, depth >>= 3) digits[index] = (char)('0' + (depth & 7));
    digits[5] = 0;
    board_print(digits);
    return 0;
}
