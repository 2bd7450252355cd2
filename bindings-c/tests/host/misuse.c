/* Each mistake gives its error and leaves the bus alone. */
#include "check.h"

static lcdkit_direct direct[LCDKIT_DIRECT_STORAGE];
static lcdkit_unicode text[LCDKIT_UNICODE_STORAGE(JHB4004A)];

/* Any traffic takes time. */
static int is_untouched(struct rig *rig) {
    return lcdkit_sim_now_ns(rig->sim) == 0 && lcdkit_sim_writes(rig->sim) == 0;
}

/* Both levels refuse the port once `change` is made to a copy of it. */
#define REFUSES(error, change) \
    do { \
        lcdkit_port port = rig->port; \
        change; \
        CHECK(lcdkit_init(rig->lcd, rig->size, rig->module, &port) == LCDKIT_ERROR_##error); \
        CHECK(lcdkit_direct_init(direct, sizeof direct, rig->module, &port) == LCDKIT_ERROR_##error); \
        FAILS(NOT_INITIALISED, lcdkit_flush(rig->lcd)); \
        FAILS(NOT_INITIALISED, lcdkit_direct_clear(direct)); \
        CHECK(is_untouched(rig)); \
    } while (0)

static void bad_ports(void) {
    struct rig *rig = RIG(JHB4004A, &lcdkit_bus_gpio4, NULL);
    lcdkit_clock no_time = LCDKIT_CLOCK(NULL, 1), newer = LCDKIT_CLOCK(lcdkit_sim_now_us, 1);
    lcdkit_adapter adapter = lcdkit_adapter_pcf8574;
    newer.version = 2;
    adapter.version = 3;
    REFUSES(VERSION, port.version = 0);
    REFUSES(VERSION, port.version = LCDKIT_PORT_VERSION + 1);
    REFUSES(VERSION, port.clock = &newer);
    REFUSES(OUT_OF_RANGE, port.timing = LCDKIT_TIMING_WIDE + 1);
    REFUSES(NULL, port.bus = NULL);
    REFUSES(NULL, port.delay_ns = NULL);
    REFUSES(NULL, port.set_control = NULL);
    REFUSES(NULL, port.set_data = NULL);
    REFUSES(NULL, port.clock = &no_time);
    REFUSES(NULL, port.bus = &lcdkit_bus_gpio8_busy_flag; port.read_data = NULL);
    REFUSES(NULL, port.bus = &lcdkit_bus_i2c_backpack);
    REFUSES(WRONG_BUS, port.enables = 1);
    REFUSES(WRONG_BUS, port.bus = &lcdkit_bus_i2c);
    REFUSES(WRONG_BUS, port.adapter = &lcdkit_adapter_pcf8574);
    rig_free(rig);

    rig = RIG(JHB4004A, &lcdkit_bus_i2c_backpack, &lcdkit_adapter_pcf8574);
    REFUSES(VERSION, port.adapter = &adapter);
    REFUSES(NULL, port.i2c_write = NULL);
    REFUSES(WRONG_BUS, port.address = 0x80);
    REFUSES(WRONG_BUS, port.adapter = &lcdkit_adapter_mcp23008);
    REFUSES(WRONG_BUS, port.bus = &lcdkit_bus_spi_backpack);
    rig_free(rig);

    rig = RIG(GENERIC_16X2, &lcdkit_bus_spi_backpack, &lcdkit_adapter_hc595);
    REFUSES(NULL, port.spi_write = NULL);
    REFUSES(WRONG_BUS, port.bus = &lcdkit_bus_i2c_backpack);
    rig_free(rig);

    rig = RIG(JHD1804, &lcdkit_bus_i2c, NULL);
    REFUSES(WRONG_BUS, port.bus = &lcdkit_bus_gpio4);
    REFUSES(WRONG_BUS, port.bus = &lcdkit_bus_i2c_backpack; port.adapter = &lcdkit_adapter_pcf8574);
    rig_free(rig);
}

static void bad_storage(void) {
    struct rig *rig = RIG(JHB4004A, &lcdkit_bus_gpio4, NULL);
    lcdkit_lcd *tiny = calloc(1, sizeof *tiny), *copy = malloc(rig->size);
    lcdkit_module newer = *rig->module;
    newer.version = 3;
    FAILS(NULL, lcdkit_init(NULL, rig->size, rig->module, &rig->port));
    FAILS(NULL, lcdkit_init(rig->lcd, rig->size, NULL, &rig->port));
    FAILS(NULL, lcdkit_init(rig->lcd, rig->size, rig->module, NULL));
    FAILS(VERSION, lcdkit_init(rig->lcd, rig->size, &newer, &rig->port));
    FAILS(STORAGE, lcdkit_init(rig->lcd, rig->size - 1, rig->module, &rig->port));
    FAILS(STORAGE, lcdkit_init(tiny, sizeof *tiny, rig->module, &rig->port));
    FAILS(STORAGE, lcdkit_init((void *)((char *)rig->lcd + 1), rig->size, LCDKIT_MODULE(GENERIC_8X2),
                               &rig->port));
    FAILS(STORAGE, lcdkit_direct_init(direct, sizeof direct - 1, rig->module, &rig->port));
    FAILS(NOT_INITIALISED, lcdkit_print(tiny, "a"));
    FAILS(NULL, lcdkit_print(NULL, "a"));
    FAILS(NULL, lcdkit_direct_print(NULL, "a"));

    OK(lcdkit_init_later(rig->lcd, rig->size, rig->module, &rig->port));
    FAILS(NOT_INITIALISED, lcdkit_flush(memcpy(copy, rig->lcd, rig->size)));
    FAILS(NOT_INITIALISED, lcdkit_direct_clear((void *)rig->lcd));
    CHECK(is_untouched(rig));

    /* A refused init leaves a working display as it was. */
    OK(lcdkit_print(rig->lcd, "kept"));
    FAILS(STORAGE, lcdkit_init(rig->lcd, 0, rig->module, &rig->port));
    CHECK(rig_shows(rig, "kept"));
    free(tiny);
    free(copy);
    rig_free(rig);
}

static void bad_arguments(void) {
    struct rig *rig = RIG(JHB4004A, &lcdkit_bus_gpio4, NULL);
    lcdkit_lcd *lcd = rig->lcd;
    const lcdkit_rom *rom = LCDKIT_ROM(JHB4004A), newer = {2, 0, 0};
    const lcdkit_glyph_set unversioned = {0, lcdkit_glyphs_bars, 1}, absent = {1, NULL, 1};
    uint8_t bytes[8] = {0};
    uint64_t before;
    rig->port.read_data = NULL;
    OK(lcdkit_direct_init(direct, sizeof direct, rig->module, &rig->port));
    OK(lcdkit_init_later(lcd, rig->size, rig->module, &rig->port));
    before = lcdkit_sim_now_ns(rig->sim);

    FAILS(OFF_SCREEN, lcdkit_set_position(lcd, 4, 0));
    FAILS(OFF_SCREEN, lcdkit_set_position(lcd, 0, 40));
    FAILS(OFF_SCREEN, lcdkit_marquee(lcd, 4, "a", 0));
    FAILS(OFF_SCREEN, lcdkit_direct_set_position(direct, 0, 40));
    FAILS(OUT_OF_RANGE, lcdkit_define_glyph(lcd, 8, bytes));
    FAILS(OUT_OF_RANGE, lcdkit_set_contrast(lcd, 0));
    FAILS(OUT_OF_RANGE, lcdkit_set_overflow(lcd, 3));
    FAILS(OUT_OF_RANGE, lcdkit_shift_display(lcd, 2));
    FAILS(OUT_OF_RANGE, lcdkit_print_field(lcd, "a", 1, 3));
    FAILS(OUT_OF_RANGE, lcdkit_direct_set_function(direct, 3));
    FAILS(WRONG_BUS, lcdkit_check(lcd, bytes));
    FAILS(WRONG_BUS, lcdkit_set_backlight(lcd, 1));
    FAILS(WRONG_BUS, lcdkit_direct_read_codes(direct, bytes, 1));
    FAILS(NULL, lcdkit_print(lcd, NULL));
    FAILS(NULL, lcdkit_print_utf8(lcd, NULL, 0));
    FAILS(NULL, lcdkit_print_codes(lcd, NULL, 1));
    FAILS(NULL, lcdkit_print_field(lcd, NULL, 1, 0));
    FAILS(NULL, lcdkit_marquee_utf8(lcd, 0, NULL, 1, 0));
    FAILS(NULL, lcdkit_define_glyph(lcd, 0, NULL));
    FAILS(NULL, lcdkit_position(lcd, bytes, NULL));
    FAILS(NULL, lcdkit_position(lcd, NULL, bytes));
    FAILS(NULL, lcdkit_poll(lcd, 0, NULL));
    FAILS(NULL, lcdkit_direct_print(direct, NULL));
    FAILS(NULL, lcdkit_direct_define_glyph(direct, 0, NULL));
    FAILS(NULL, lcdkit_use_unicode(lcd, NULL, sizeof text, rom, NULL, 0));
    FAILS(NULL, lcdkit_use_unicode(lcd, text, sizeof text, NULL, NULL, 0));
    FAILS(NULL, lcdkit_use_unicode(lcd, text, sizeof text, rom, NULL, 1));
    FAILS(NULL, lcdkit_use_unicode(lcd, text, sizeof text, rom, &absent, 1));
    FAILS(VERSION, lcdkit_use_unicode(lcd, text, sizeof text, rom, &unversioned, 1));
    FAILS(VERSION, lcdkit_use_unicode(lcd, text, sizeof text, &newer, NULL, 0));
    FAILS(OUT_OF_RANGE, lcdkit_use_unicode(lcd, text, sizeof text, LCDKIT_ROM(DOGM162), NULL, 0));
    FAILS(STORAGE, lcdkit_use_unicode(lcd, text, sizeof text - 1, rom, NULL, 0));
    FAILS(REENTERED, lcdkit_use_unicode(lcd, (void *)lcd, rig->size, rom, NULL, 0));
    FAILS(NO_UNICODE, lcdkit_print_bar(lcd, 1, 2, 3));
    FAILS(NO_UNICODE, lcdkit_substitutes(lcd, bytes));
    CHECK(lcdkit_sim_now_ns(rig->sim) == before && rig_shows(rig, ""));

    FAILS(OFF_SCREEN, lcdkit_sim_dots(rig->sim, 4, 0, bytes));
    FAILS(OUT_OF_RANGE, lcdkit_sim_schedule(rig->sim, LCDKIT_SIM_STUCK_BUSY, 2, 0));
    FAILS(WRONG_BUS, lcdkit_sim_spi_write(rig->sim, 0));
    FAILS(NULL, lcdkit_sim_set_data(NULL, 0));
    CHECK(!lcdkit_sim_row(rig->sim, 4) && !lcdkit_sim_write_vcd(rig->sim, "unrecorded.vcd"));
    CHECK(!lcdkit_sim_shows(rig->sim, "a") && !lcdkit_sim_shows(rig->sim, "\n\n\n\nb"));
    rig_free(rig);
}

static struct rig *outer;
static int reentries;

static void delay_and_reenter(void *sim, uint32_t ns) {
    FAILS(REENTERED, lcdkit_print(outer->lcd, "no"));
    FAILS(REENTERED, lcdkit_flush(outer->lcd));
    FAILS(REENTERED, rig_init(outer));
    FAILS(REENTERED, lcdkit_direct_init((void *)outer->lcd, outer->size, outer->module, &outer->port));
    reentries++;
    lcdkit_sim_delay_ns(sim, ns);
}

static void calls_from_a_callback(void) {
    outer = RIG(GB404A, &lcdkit_bus_gpio4, NULL);
    outer->port.delay_ns = delay_and_reenter;
    OK(rig_init(outer));
    OK(lcdkit_print(outer->lcd, "yes"));
    CHECK(rig_shows(outer, "yes") && reentries > 0);
    rig_free(outer);
}

int main(void) {
    bad_ports();
    bad_storage();
    bad_arguments();
    calls_from_a_callback();
    return 0;
}
