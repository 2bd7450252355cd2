/* A 40x4 from a Cortex-M0 under QEMU. QEMU has no display and no true time, so the port prints its
 * pins as a VCD trace, in which only the driver's delays take time:
 *
 *     qemu-system-arm -M microbit -nographic -semihosting -kernel example 2> trace.vcd
 *     lcdkit replay trace.vcd --module JHB4004A --from-power-on */
#include "board.h"
#include "lcdkit.h"

#define PANEL JHB4004A

struct trace {
    uint32_t now_ns;
};

/* Prints the time, and the levels of the four wires from `first`. */
static lcdkit_status record(const struct trace *trace, char first, uint8_t levels) {
    char text[] = "#0000000000 0a 0b 0c 0d\n";
    uint32_t rest = trace->now_ns;
    int index;
    for (index = 10; index > 0; index--, rest /= 10) text[index] = (char)('0' + rest % 10);
    for (index = 0; index < 4; index++) {
        text[12 + 3 * index] = (char)('0' + (levels >> index & 1));
        text[13 + 3 * index] = (char)(first + index);
    }
    board_print(text);
    return LCDKIT_OK;
}

static lcdkit_status set_control(void *trace, uint8_t bits) {
    return record(trace, 'a', bits);
}

static lcdkit_status set_data(void *trace, uint8_t value) {
    return record(trace, 'e', value);
}

static void delay_ns(void *trace, uint32_t ns) {
    ((struct trace *)trace)->now_ns += ns;
}

static struct trace trace;

static const lcdkit_port port = {
    .version = LCDKIT_PORT_VERSION,
    .bus = &lcdkit_bus_gpio4,
    .enables = 2,
    .user = &trace,
    .set_control = set_control,
    .set_data = set_data,
    .delay_ns = delay_ns,
};

static const lcdkit_glyph_set sets[] = {LCDKIT_GLYPH_SET(lcdkit_glyphs_cyrillic)};

static lcdkit_lcd lcd[LCDKIT_STORAGE(PANEL)];
static lcdkit_unicode unicode[LCDKIT_UNICODE_STORAGE(PANEL)];

int main(void) {
    board_print("$timescale 1 ns $end\n"
                "$var wire 1 a rs $end $var wire 1 b rw $end\n"
                "$var wire 1 c e1 $end $var wire 1 d e2 $end\n"
                "$var wire 1 e d4 $end $var wire 1 f d5 $end\n"
                "$var wire 1 g d6 $end $var wire 1 h d7 $end\n"
                "$enddefinitions $end\n"
                "#0 0a 0b 0c 0d 0e 0f 0g 0h\n");
    if (lcdkit_init(lcd, sizeof lcd, LCDKIT_MODULE(PANEL), &port) != LCDKIT_OK) return 1;
    lcdkit_use_unicode(lcd, unicode, sizeof unicode, LCDKIT_ROM(PANEL), sets, 1);
    lcdkit_print(lcd, "lcdkit on a Cortex-M0\nBoiler 68°C\nЖизнь");
    lcdkit_set_position(lcd, LCDKIT_AT(PANEL, 3, 33));
    lcdkit_print(lcd, "the end");
    return lcdkit_flush(lcd);
}
