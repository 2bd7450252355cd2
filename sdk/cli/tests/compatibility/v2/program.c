/* A C program written against the second release. */
#include <assert.h>
#include <string.h>

#include "kept_1603.h"
#include "lcdkit_sim.h"

#define OK(call) assert((call) == LCDKIT_OK)

/* What a program that was compiled against the second header has built in. */
static void layouts_and_numbers(void) {
    const size_t word = sizeof(void *);
    assert(offsetof(lcdkit_port, write) == 8 + 11 * word);
    assert(offsetof(lcdkit_port, spi_transfer) == 8 + 12 * word);
    assert(offsetof(lcdkit_port, set_backlight) == 8 + 13 * word);
    assert(sizeof(lcdkit_dialect) == 20 && sizeof(lcdkit_action) == 10);
    assert(LCDKIT_NIBBLE == 16 && LCDKIT_BACKLIGHT == 32);
}

static void a_generated_module_on_spi(void) {
    static lcdkit_lcd lcd[LCDKIT_STORAGE(KEPT_1603)];
    lcdkit_sim *sim = LCDKIT_SIM_NEW(KEPT_1603);
    lcdkit_port port = {.version = 2, .bus = &lcdkit_bus_spi};
    uint32_t again = 0;

    OK(lcdkit_sim_connect(sim, &port));
    OK(lcdkit_init_later(lcd, sizeof lcd, LCDKIT_MODULE(KEPT_1603), &port));
    OK(lcdkit_set_brightness(lcd, 200));
    OK(lcdkit_print_wrapped(lcd, "three rows of text "));
    OK(lcdkit_print_wrapped_utf8(lcd, "that is wrapped!", 15));
    OK(lcdkit_pin_cursor(lcd, 2, 15));
    OK(lcdkit_unpin_cursor(lcd));
    while (again != LCDKIT_DONE) {
        lcdkit_sim_delay_ns(sim, again * 1000);
        OK(lcdkit_poll_for(lcd, lcdkit_sim_now_us(sim), 500, &again));
    }
    assert(lcdkit_sim_shows(sim, "three rows of\ntext that is\nwrapped"));
    lcdkit_sim_free(sim);
}

static void layouts_and_colours(void) {
    static lcdkit_lcd lcd[LCDKIT_STORAGE(JHD1313)];
    static lcdkit_unicode unicode[LCDKIT_UNICODE_STORAGE(JHD1313)];
    static const lcdkit_glyph_set sets[] = {LCDKIT_GLYPH_SET(lcdkit_glyphs_vietnamese)};
    static const int32_t values[] = {0, 4};
    lcdkit_sim *sim = LCDKIT_SIM_NEW(JHD1313);
    lcdkit_port port = {.version = 2, .bus = &lcdkit_bus_i2c};

    OK(lcdkit_sim_connect(sim, &port));
    OK(lcdkit_init(lcd, sizeof lcd, LCDKIT_MODULE(JHD1313), &port));
    OK(lcdkit_use_unicode(lcd, unicode, sizeof unicode, LCDKIT_ROM(JHD1313), sets, 1));
    OK(lcdkit_print_big(lcd, "1", 2));
    OK(lcdkit_print_upright_bar(lcd, 1, 2, 1));
    OK(lcdkit_print_sparkline(lcd, values, 2, 4, 1));
    OK(lcdkit_clear(lcd));
    OK(lcdkit_print(lcd, "21°C"));
    OK(lcdkit_set_color(lcd, 1, 2, 3));
    OK(lcdkit_command(lcd, 0x02));
    assert(lcdkit_sim_color(sim) == 0x010203);
    assert(strncmp(lcdkit_sim_row_as_meant(sim, 0), "21°C", strlen("21°C")) == 0);
    lcdkit_sim_free(sim);
}

static uint8_t last_control, last_byte, is_lit;

static lcdkit_status take(void *user, uint8_t control, uint8_t byte, uint32_t busy_ns) {
    (void)user, (void)busy_ns;
    last_control = control, last_byte = byte;
    return LCDKIT_OK;
}

static lcdkit_status light(void *user, uint8_t on) {
    (void)user;
    is_lit = on;
    return LCDKIT_OK;
}

static void skip(void *user, uint32_t ns) { (void)user, (void)ns; }

static void buses_of_ones_own(void) {
    static lcdkit_direct lcd[LCDKIT_DIRECT_STORAGE];
    const lcdkit_bus *const kinds[] = {&lcdkit_bus_own4, &lcdkit_bus_own8, &lcdkit_bus_own4_waiting,
                                       &lcdkit_bus_own8_waiting};
    for (int kind = 0; kind < 4; kind++) {
        const lcdkit_port port = {
            .version = 2, .bus = kinds[kind], .delay_ns = skip, .write = take, .set_backlight = light};
        last_byte = is_lit = 0;
        OK(lcdkit_direct_init_later(lcd, sizeof lcd, LCDKIT_MODULE(GENERIC_16X2), &port));
        OK(lcdkit_direct_print(lcd, "A"));
        assert(last_control == (LCDKIT_RS | LCDKIT_E1 | LCDKIT_BACKLIGHT) && last_byte == 'A' && is_lit);
        assert(lcdkit_direct_set_brightness(lcd, 1) == LCDKIT_ERROR_OUT_OF_RANGE);
        assert(lcdkit_direct_set_color(lcd, 1, 2, 3) == LCDKIT_ERROR_WRONG_BUS);
    }
}

int main(void) {
    layouts_and_numbers();
    a_generated_module_on_spi();
    layouts_and_colours();
    buses_of_ones_own();
    return 0;
}
