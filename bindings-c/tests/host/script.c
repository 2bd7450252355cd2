/* Plays the operations on standard input. tests/c/traces.rs plays the same from Rust. */
#include "check.h"
#include "lists.h"

static const char *const texts[] = {TEXTS};
static const lcdkit_adapter *const adapters[] = {ADAPTERS};
static const lcdkit_glyph_set sets[] = {LCDKIT_ALL_GLYPH_SETS};

/* Such a bus cannot read, and may have a colour. */
static int is_serial(const lcdkit_port *port) {
    return port->adapter || port->bus == &lcdkit_bus_i2c || port->bus == &lcdkit_bus_spi;
}

static lcdkit_status buffered(struct rig *rig, uint8_t op, uint8_t a, uint8_t b, uint32_t *value) {
    lcdkit_lcd *lcd = rig->lcd;
    const uint8_t rows[8] = {b, a, b, a, 1, 2, 3, 4};
    const char *text = texts[a % 6];
    uint8_t read[2] = {0, 0};
    lcdkit_status status;
    switch (op) {
    case 0: return lcdkit_set_backlight(lcd, a & 1);
    case 1:
        if (is_serial(&rig->port)) return lcdkit_set_color(lcd, a, a & 0x80, (uint8_t)~a);
        status = lcdkit_check(lcd, read);
        break;
    case 2: return lcdkit_clear(lcd);
    case 3: return lcdkit_set_position(lcd, a % 5, b % 42);
    case 4: status = lcdkit_position(lcd, &read[0], &read[1]); break;
    case 5: return lcdkit_print_utf8(lcd, (const char *)rows + 1, 2);
    case 6: return lcdkit_print_codes(lcd, rows + 1, 2);
    case 7:
        if (a & 8) return lcdkit_print_field(lcd, text, b % 20, b % 3);
        return lcdkit_print_field_utf8(lcd, text, strlen(text), b % 20, b % 3);
    case 8: return lcdkit_print_bar(lcd, a, 255, b % 12);
    case 9:
        if (a & 8) return lcdkit_marquee(lcd, b % 3, text, b);
        return lcdkit_marquee_utf8(lcd, b % 3, text, strlen(text), b);
    case 10: status = lcdkit_substitutes(lcd, read); break;
    case 11: return lcdkit_set_overflow(lcd, b % 3);
    case 12: return lcdkit_shift_display(lcd, a & 1);
    case 13: return lcdkit_set_display(lcd, a & 1);
    case 14: return lcdkit_set_cursor(lcd, a & 1);
    case 15: return lcdkit_set_blink(lcd, a & 1);
    case 16: return b & 1 ? lcdkit_set_brightness(lcd, a % 5) : lcdkit_set_contrast(lcd, a % 80);
    case 17: return lcdkit_define_glyph(lcd, a % 9, rows);
    case 18: return lcdkit_release_glyph(lcd, a % 9);
    case 19: return a & 1 ? lcdkit_recover(lcd) : lcdkit_recover_later(lcd);
    case 20:
    case 21:
        lcdkit_sim_delay_ns(rig->sim, a * 1000U);
        if (op == 20) return lcdkit_poll(lcd, lcdkit_sim_now_us(rig->sim), value);
        return lcdkit_poll_for(lcd, lcdkit_sim_now_us(rig->sim), b * 8U, value);
    case 22: return lcdkit_command(lcd, (uint8_t)"\x01\x02\x14\x48\x80"[a % 5]);
    default: return op <= 26 ? lcdkit_flush(lcd) : lcdkit_print(lcd, text);
    }
    *value = read[0] + 256U * read[1];
    return status;
}

static lcdkit_status direct(lcdkit_direct *lcd, uint8_t op, uint8_t a, uint8_t b, uint32_t *value) {
    const uint8_t rows[8] = {b, a, b, a, 1, 2, 3, 4};
    const char *text = texts[a % 6];
    uint8_t read[2] = {0, 0};
    lcdkit_status status;
    switch (op) {
    case 0: return lcdkit_direct_set_backlight(lcd, a & 1);
    case 1: status = lcdkit_direct_is_busy(lcd, read); break;
    case 2: status = lcdkit_direct_read_address(lcd, read); break;
    case 3: status = lcdkit_direct_read_codes(lcd, read, 2); break;
    case 4: return lcdkit_direct_reset(lcd);
    case 5: return lcdkit_direct_clear(lcd);
    case 6: return lcdkit_direct_home(lcd);
    case 7: return lcdkit_direct_set_entry_mode(lcd, a & 1, b & 1);
    case 8: return lcdkit_direct_set_display(lcd, a & 1);
    case 9: return lcdkit_direct_set_cursor(lcd, a & 1);
    case 10: return lcdkit_direct_set_blink(lcd, a & 1);
    case 11: return lcdkit_direct_move_cursor(lcd, a & 1);
    case 12: return lcdkit_direct_shift_display(lcd, a & 1);
    case 13: return lcdkit_direct_set_function(lcd, a % 3);
    case 14: return lcdkit_direct_set_cgram_address(lcd, a % 70);
    case 15: return lcdkit_direct_set_ddram_address(lcd, a % 3, b % 128);
    case 16: return lcdkit_direct_print_codes(lcd, rows + 1, 2);
    case 17: return lcdkit_direct_define_glyph(lcd, a % 9, rows);
    case 18:
        if (b & 1) return lcdkit_direct_set_brightness(lcd, a % 5);
        return lcdkit_direct_set_contrast(lcd, a % 80);
    case 19: return lcdkit_direct_command(lcd, a % 16);
    default:
        if (op <= 24) return lcdkit_direct_set_position(lcd, a % 5, b % 42);
        return b & 1 ? lcdkit_direct_print(lcd, text) : lcdkit_direct_print_utf8(lcd, text, strlen(text));
    }
    *value = read[0] + 256U * read[1];
    return status;
}

static uint16_t number(void) {
    unsigned read = 0;
    CHECK(scanf("%u", &read) == 1);
    return (uint16_t)read;
}

static void play(struct rig *rig, const lcdkit_rom *rom, size_t unicode_length, uint32_t khz,
                 int index) {
    lcdkit_clock clock = LCDKIT_CLOCK(lcdkit_sim_now_us, 1);
    lcdkit_direct *unbuffered = calloc(LCDKIT_DIRECT_STORAGE, sizeof *unbuffered);
    lcdkit_unicode *unicode = calloc(unicode_length, sizeof *unicode);
    lcdkit_status started;
    enum { UNICODE, DIRECT, ASCII };
    unsigned level, steps;
    char path[32];
    uint8_t row;

    rig->port.timing = (uint8_t)number();
    rig->port.clock_khz = number();
    rig->port.clock = number() ? &clock : NULL;
    level = number();
    OK(lcdkit_sim_connect(rig->sim, &rig->port));
    rig->port.delay_ns = checked_delay_ns;
    OK(lcdkit_sim_set_oscillator_khz(rig->sim, khz));
    OK(lcdkit_sim_record_waveform(rig->sim));

    if (level == DIRECT) {
        started = lcdkit_direct_init(unbuffered, LCDKIT_DIRECT_STORAGE * sizeof *unbuffered,
                                     rig->module, &rig->port);
    } else if ((started = rig_init(rig)) == LCDKIT_OK && level == UNICODE) {
        OK(lcdkit_use_unicode(rig->lcd, unicode, unicode_length * sizeof *unicode, rom, sets,
                              sizeof sets / sizeof sets[0]));
    }
    if (started != LCDKIT_OK) printf("%s ", lcdkit_status_name(started));
    for (steps = number(); steps > 0; steps--) {
        const uint8_t op = (uint8_t)number(), a = (uint8_t)number(), b = (uint8_t)number();
        uint32_t value = 0;
        lcdkit_status status;
        if (started != LCDKIT_OK) continue;
        if (level == DIRECT && op == 1 && is_serial(&rig->port)) {
            status = lcdkit_direct_set_color(unbuffered, a, a & 0x80, (uint8_t)~a);
        } else {
            status = level == DIRECT ? direct(unbuffered, op, a, b, &value)
                                     : buffered(rig, op, a, b, &value);
        }
        if (status == LCDKIT_OK) {
            printf("%lu ", (unsigned long)value);
        } else {
            printf("%s ", lcdkit_status_name(status));
        }
    }
    for (row = 0; row < rig->module->rows; row++) printf("%s|", lcdkit_sim_row(rig->sim, row));
    puts("");
    snprintf(path, sizeof path, "%d.vcd", index);
    CHECK(lcdkit_sim_write_vcd(rig->sim, path));
    free(unbuffered);
    free(unicode);
    rig_free(rig);
}

int main(void) {
    const lcdkit_bus *const buses[] = {&lcdkit_bus_gpio4, &lcdkit_bus_gpio8,
                                       &lcdkit_bus_gpio4_busy_flag, &lcdkit_bus_gpio8_busy_flag,
                                       &lcdkit_bus_i2c, &lcdkit_bus_spi};
    char name[64];
    int index;
    for (index = 0; scanf("%63s", name) == 1; index++) {
        const unsigned kind = number();
        const lcdkit_adapter *adapter = kind < 6 ? NULL : adapters[kind - 6];
        const lcdkit_bus *bus = !adapter               ? buses[kind]
                                : adapter->i2c_address ? &lcdkit_bus_i2c_backpack
                                                       : &lcdkit_bus_spi_backpack;
#define X(MODULE) \
    if (strcmp(name, LCDKIT_##MODULE##_NAME) == 0) { \
        play(RIG(MODULE, bus, adapter), LCDKIT_ROM(MODULE), LCDKIT_UNICODE_STORAGE(MODULE), \
             LCDKIT_##MODULE##_TIMING_OSCILLATOR_TYPICAL_KHZ, index); \
    }
        MODULES
    }
    return 0;
}
