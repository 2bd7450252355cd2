/* A C program written against the first release. */
#include <assert.h>

#include "kept_1202.h"
#include "kept_backpack.h"
#include "lcdkit_sim.h"

#define OK(call) assert((call) == LCDKIT_OK)

static const uint8_t BELL[8] = {4, 14, 14, 14, 31, 0, 4, 0};

/* What a program that was compiled against the first header has built in. */
static void layouts_and_numbers(void) {
    const size_t word = sizeof(void *);
    assert(offsetof(lcdkit_port, clock_khz) == 4 && offsetof(lcdkit_port, bus) == 8);
    assert(offsetof(lcdkit_port, set_control) == 8 + 4 * word);
    assert(offsetof(lcdkit_port, adapter) == 8 + 10 * word);
    assert(offsetof(lcdkit_module, steps) == 164 && sizeof(lcdkit_glyph) == 10);
    assert(LCDKIT_ERROR_BUS == 1 && LCDKIT_ERROR_OFF_SCREEN == 4 && LCDKIT_ERROR_TRUNCATED == 12);
    assert(LCDKIT_RS == 1 && LCDKIT_RW == 2 && LCDKIT_E1 == 4 && LCDKIT_E2 == 8);
}

static void buffered_on_a_backpack(void) {
    /* The sizes that the first header gives on a 64-bit host. */
    static lcdkit_lcd lcd[(192 + 2 * 160) / sizeof(void *)];
    static lcdkit_unicode unicode[(192 + 2 * 160) / sizeof(void *)];
    static const lcdkit_glyph own[] = {LCDKIT_GLYPH_U20AC, LCDKIT_GLYPH(0x1F514, 4, 4, 4, 4, 31, 0, 4, 0)};
    static const lcdkit_glyph_set sets[] = {LCDKIT_GLYPH_SET(own), LCDKIT_GLYPH_SET(lcdkit_glyphs_cyrillic)};
    lcdkit_sim *sim = LCDKIT_SIM_NEW(JHB4004A);
    lcdkit_clock clock = LCDKIT_CLOCK(lcdkit_sim_now_us, 1);
    lcdkit_port port = {.version = 1, .timing = LCDKIT_TIMING_TYPICAL, .clock_khz = 400,
                        .bus = &lcdkit_bus_i2c_backpack, .adapter = &lcdkit_adapter_kept_backpack};
    uint32_t again = 0;
    uint8_t row, column, count;

    port.clock = &clock;
    OK(lcdkit_sim_connect(sim, &port));
    OK(lcdkit_sim_name_glyphs(sim, own, 2));
    OK(lcdkit_init_later(lcd, sizeof lcd, LCDKIT_MODULE(JHB4004A), &port));
    OK(lcdkit_use_unicode(lcd, unicode, sizeof unicode, LCDKIT_ROM(JHB4004A), sets, 2));
    OK(lcdkit_set_overflow(lcd, LCDKIT_OVERFLOW_CLIP));
    OK(lcdkit_define_glyph(lcd, 0, BELL));
    OK(lcdkit_printf(lcd, "\10 %d € 🔔 Жук\n", 5));
    OK(lcdkit_print_field(lcd, "ab", 4, LCDKIT_ALIGN_RIGHT));
    OK(lcdkit_print_bar(lcd, 1, 2, 4));
    OK(lcdkit_marquee(lcd, 2, "still", 3));
    OK(lcdkit_set_position(lcd, LCDKIT_AT(JHB4004A, 3, 0)));
    OK(lcdkit_print_codes(lcd, LCDKIT_TEXT(JHB4004A, 0, "5" LCDKIT_CHAR(JHB4004A, 00B0) "C")));
    OK(lcdkit_shift_display(lcd, LCDKIT_DIRECTION_RIGHT));
    OK(lcdkit_set_cursor(lcd, 1));
    OK(lcdkit_set_backlight(lcd, 0));
    while (again != LCDKIT_DONE) {
        lcdkit_sim_delay_ns(sim, again * 1000);
        OK(lcdkit_poll(lcd, lcdkit_sim_now_us(sim), &again));
    }
    OK(lcdkit_recover(lcd));
    OK(lcdkit_position(lcd, &row, &column));
    OK(lcdkit_substitutes(lcd, &count));
    assert(row == 3 && column == 3 && count == 0 && !lcdkit_sim_backlight(sim));
    assert(lcdkit_sim_shows(sim, " \10 5 € 🔔 Жук\n   ab██\n still\n 5°C"));
    assert(lcdkit_set_position(lcd, LCDKIT_ROWS(JHB4004A), 0) == LCDKIT_ERROR_OFF_SCREEN);
    lcdkit_sim_free(sim);
}

static void a_generated_module(void) {
    static lcdkit_lcd lcd[LCDKIT_STORAGE(KEPT_1202)];
    lcdkit_sim *sim = LCDKIT_SIM_NEW(KEPT_1202);
    lcdkit_port port = {.version = LCDKIT_PORT_VERSION, .bus = &lcdkit_bus_i2c};
    OK(lcdkit_sim_connect(sim, &port));
    OK(lcdkit_init(lcd, sizeof lcd, LCDKIT_MODULE(KEPT_1202), &port));
    OK(lcdkit_set_contrast(lcd, 40));
    OK(lcdkit_clear(lcd));
    OK(lcdkit_print(lcd, "twelve cells"));
    OK(lcdkit_print_utf8(lcd, "more?", 4));
    OK(lcdkit_flush(lcd));
    assert(lcdkit_sim_shows(sim, "twelve cells\nmore") && LCDKIT_COLUMNS(KEPT_1202) == 12);
    lcdkit_sim_free(sim);
}

static void the_instruction_level(void) {
    static lcdkit_direct lcd[LCDKIT_DIRECT_STORAGE];
    lcdkit_sim *sim = LCDKIT_SIM_NEW(GENERIC_16X2);
    lcdkit_port port = {.version = LCDKIT_PORT_VERSION, .bus = &lcdkit_bus_gpio4_busy_flag};
    uint8_t read[2];
    OK(lcdkit_sim_connect(sim, &port));
    OK(lcdkit_direct_init(lcd, sizeof lcd, LCDKIT_MODULE(GENERIC_16X2), &port));
    OK(lcdkit_direct_set_position(lcd, 1, 2));
    OK(lcdkit_direct_print(lcd, "ok"));
    OK(lcdkit_direct_set_ddram_address(lcd, 0, 0x42));
    OK(lcdkit_direct_read_codes(lcd, read, 2));
    assert(read[0] == 'o' && read[1] == 'k' && lcdkit_sim_shows(sim, "\n  ok"));
    lcdkit_sim_free(sim);
}

int main(void) {
    layouts_and_numbers();
    buffered_on_a_backpack();
    a_generated_module();
    the_instruction_level();
    return 0;
}
