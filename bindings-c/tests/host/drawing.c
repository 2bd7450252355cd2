/* What calls put on the screen. */
#include "check.h"

static const uint8_t BELL[8] = {4, 14, 14, 14, 31, 0, 4, 0};

static int has_dots(struct rig *rig, uint8_t row, uint8_t column, const uint8_t expected[8]) {
    uint8_t dots[8];
    OK(lcdkit_sim_dots(rig->sim, row, column, dots));
    return memcmp(dots, expected, 8) == 0;
}

static void two_displays_work_at_once_and_may_share_a_clock(void) {
    struct rig *big = RIG(JHD404A, &lcdkit_bus_gpio8, NULL);
    struct rig *small = RIG(JHD1804, &lcdkit_bus_i2c, NULL);
    lcdkit_clock clock = LCDKIT_CLOCK(lcdkit_sim_now_us, 1);
    big->port.clock = small->port.clock = &clock;
    OK(rig_init(big));
    OK(rig_init(small));
    OK(lcdkit_set_position(big->lcd, LCDKIT_AT(JHD404A, 3, 1)));
    OK(lcdkit_print(small->lcd, "small"));
    OK(lcdkit_print(big->lcd, "big"));
    CHECK(rig_shows(big, "\n\n\n big") && rig_shows(small, "small"));
    OK(lcdkit_print(big->lcd, "ger"));
    CHECK(rig_shows(big, "\n\n\n bigger"));
    CHECK(LCDKIT_STORAGE(JHD1804) < LCDKIT_STORAGE(JHD404A));
    rig_free(big);
    rig_free(small);
}

static void glyph_0_prints_with_and_without_a_length(void) {
    struct rig *rig = RIG(GENERIC_16X2, &lcdkit_bus_gpio4, NULL);
    uint8_t column;
    OK(rig_init(rig));
    OK(lcdkit_define_glyph(rig->lcd, 0, BELL));
    OK(lcdkit_print(rig->lcd, "\10"));
    OK(lcdkit_print_utf8(rig->lcd, "\0", 1));
    OK(lcdkit_printf(rig->lcd, "%c%d", 0, 42));
    OK(lcdkit_set_cursor(rig->lcd, 0x100));
    CHECK(rig_shows(rig, "\10\10\10" "42"));
    for (column = 0; column < 3; column++) CHECK(has_dots(rig, 0, column, BELL));
    CHECK(lcdkit_sim_cursor(rig->sim, 0, 5) == LCDKIT_SIM_UNDERLINE);
    CHECK(lcdkit_sim_cursor(rig->sim, 0, 4) == 0);

    OK(lcdkit_clear(rig->lcd));
    FAILS(TRUNCATED, lcdkit_printf(rig->lcd, "long%*s", LCDKIT_PRINTF_BYTES, ""));
    CHECK(rig_shows(rig, "long"));
    rig_free(rig);
}

static void literals_need_no_unicode(void) {
    struct rig *rig = RIG(JHD1804, &lcdkit_bus_i2c, NULL);
    OK(rig_init(rig));
    OK(lcdkit_print_codes(rig->lcd, LCDKIT_TEXT(JHD1804, 0, "5" LCDKIT_CHAR(JHD1804, 03A9)
                                                            LCDKIT_CHAR(JHD1804, 30AC) "a")));
    OK(lcdkit_print(rig->lcd, "\nΩ\\~"));
    CHECK(rig_shows(rig, "5Ωｶﾞa\n???"));
    rig_free(rig);
}

static void unicode_takes_sets_characters_and_own_glyphs(void) {
    static const lcdkit_glyph own[] = {
        LCDKIT_GLYPH_U20AC,
        LCDKIT_GLYPH(0x237E, 4, 14, 14, 14, 31, 0, 4, 0),
        LCDKIT_GLYPH_WITH(0x1E3F, 'm', 0x301, 2, 4, 26, 21, 21, 17, 17, 0),
        LCDKIT_GLYPH(0x1F4A7, 4, 4, 10, 10, 17, 17, 14, 0),
    };
    static const uint8_t m_acute[8] = {2, 4, 26, 21, 21, 17, 17, 0};
    static const lcdkit_glyph_set sets[] = {LCDKIT_GLYPH_SET(own),
                                            LCDKIT_GLYPH_SET(lcdkit_glyphs_latin_extended_a)};
    static lcdkit_unicode text[LCDKIT_UNICODE_STORAGE(GENERIC_20X2)];
    struct rig *rig = RIG(GENERIC_20X2, &lcdkit_bus_i2c_backpack, &lcdkit_adapter_pcf8574);
    struct rig *other = RIG(JHD1804, &lcdkit_bus_i2c, NULL);
    uint8_t count;
    OK(rig_init(rig));
    OK(lcdkit_print(rig->lcd, "kept "));
    OK(lcdkit_use_unicode(rig->lcd, text, sizeof text, LCDKIT_ROM(GENERIC_20X2), sets, 2));

    /* A split character, a malformed one, a combining mark, and one that no set has. */
    OK(lcdkit_print(rig->lcd, "\342\202"));
    OK(lcdkit_print(rig->lcd, "\254\377u\314\210łЖ"));
    CHECK(rig_shows(rig, "kept €?üł?"));
    OK(lcdkit_print(rig->lcd, "\n⍾m\314\201"));
    OK(lcdkit_flush(rig->lcd));
    CHECK(has_dots(rig, 1, 0, BELL) && has_dots(rig, 1, 1, m_acute));
    OK(lcdkit_sim_name_glyphs(rig->sim, own, 4));
    OK(lcdkit_print(rig->lcd, "21°C💧"));
    CHECK(rig_shows(rig, "kept €?üł?\n⍾ḿ21°C💧"));

    OK(rig_init(other));
    FAILS(STORAGE, lcdkit_use_unicode(other->lcd, text, sizeof text, LCDKIT_ROM(JHD1804), NULL, 0));
    rig_free(other);

    OK(lcdkit_clear(rig->lcd));
    OK(lcdkit_print(rig->lcd, "ąćęłńśźżčě"));
    OK(lcdkit_substitutes(rig->lcd, &count));
    CHECK(count == 2 && rig_shows(rig, "ąćęłńśźżce"));

    OK(lcdkit_use_unicode(rig->lcd, text, sizeof text, LCDKIT_ROM(GENERIC_20X2), NULL, 0));
    OK(lcdkit_print(rig->lcd, "łΩ\n"));
    OK(lcdkit_print_bar(rig->lcd, 1, 2, 4));
    OK(lcdkit_print_field(rig->lcd, "ab", 4, LCDKIT_ALIGN_RIGHT));
    OK(lcdkit_print_field(rig->lcd, "cd", 4, LCDKIT_ALIGN_CENTER));
    OK(lcdkit_print_field(rig->lcd, "ef", 4, LCDKIT_ALIGN_LEFT));
    CHECK(rig_shows(rig, "lΩ\n██    ab cd ef"));
    rig_free(rig);
}

static void the_constants_mean_what_they_say(void) {
    struct rig *rig = RIG(GENERIC_8X2, &lcdkit_bus_i2c_backpack, &lcdkit_adapter_mcp23008);
    rig->port.address = 0x23;
    OK(lcdkit_sim_connect(rig->sim, &rig->port));
    OK(rig_init(rig));
    OK(lcdkit_set_overflow(rig->lcd, LCDKIT_OVERFLOW_CLIP));
    OK(lcdkit_print(rig->lcd, "0123456789"));
    CHECK(rig_shows(rig, "01234567") && lcdkit_sim_backlight(rig->sim));
    OK(lcdkit_set_overflow(rig->lcd, LCDKIT_OVERFLOW_SCROLL));
    OK(lcdkit_print(rig->lcd, "\nabcdefghij"));
    OK(lcdkit_shift_display(rig->lcd, LCDKIT_DIRECTION_RIGHT));
    OK(lcdkit_set_backlight(rig->lcd, 0));
    CHECK(rig_shows(rig, "habcdefg\n ij") && !lcdkit_sim_backlight(rig->sim));
    OK(lcdkit_shift_display(rig->lcd, LCDKIT_DIRECTION_LEFT));
    OK(lcdkit_marquee(rig->lcd, 1, "0123456789", 7));
    CHECK(rig_shows(rig, "abcdefgh\n789   01"));
    rig_free(rig);
}

static void polls_cover_initialisation_and_never_block(void) {
    struct rig *rig = RIG(JHB4004A, &lcdkit_bus_gpio4, NULL);
    uint32_t again = 0;
    int polls;
    OK(lcdkit_init_later(rig->lcd, rig->size, rig->module, &rig->port));
    OK(lcdkit_print(rig->lcd, "one\n\nthree"));
    CHECK(lcdkit_sim_now_ns(rig->sim) == 0);
    for (polls = 0; again != LCDKIT_DONE; polls++) {
        uint64_t before;
        CHECK(polls < 1000);
        lcdkit_sim_delay_ns(rig->sim, again * 1000);
        before = lcdkit_sim_now_ns(rig->sim);
        OK(lcdkit_poll(rig->lcd, lcdkit_sim_now_us(rig->sim) - 20000, &again));
        CHECK(lcdkit_sim_now_ns(rig->sim) - before < 5000);
    }
    CHECK(lcdkit_sim_shows(rig->sim, "one\n\nthree"));
    rig_free(rig);
}

static void the_instruction_level_joins_characters_and_reads(void) {
    static lcdkit_direct lcd[LCDKIT_DIRECT_STORAGE];
    struct rig *rig = RIG(USMPC4004A, &lcdkit_bus_gpio4, NULL);
    uint8_t read[2];
    OK(lcdkit_direct_init(lcd, sizeof lcd, rig->module, &rig->port));
    OK(lcdkit_direct_set_position(lcd, LCDKIT_AT(USMPC4004A, 3, 0)));
    OK(lcdkit_direct_print(lcd, "a\342\202"));
    OK(lcdkit_direct_printf(lcd, "\254\254%d", 7));
    CHECK(lcdkit_sim_shows(rig->sim, "\n\n\na??7"));
    OK(lcdkit_direct_read_address(lcd, read));
    CHECK(read[0] == 0x44);
    OK(lcdkit_direct_set_ddram_address(lcd, 1, 0x42));
    OK(lcdkit_direct_read_codes(lcd, read, 2));
    CHECK(memcmp(read, "?7", 2) == 0);
    OK(lcdkit_direct_set_function(lcd, LCDKIT_FUNCTION_ONE_LINE));
    CHECK(lcdkit_sim_shows(rig->sim, ""));
    OK(lcdkit_direct_set_function(lcd, LCDKIT_FUNCTION_TWO_LINES));
    CHECK(lcdkit_sim_shows(rig->sim, "\n\n\na??7"));
    rig_free(rig);
}

static void stand_ins_come_with_the_sets(void) {
    static const lcdkit_glyph_set sets[] = {LCDKIT_ALL_GLYPH_SETS};
    static lcdkit_unicode unicode[LCDKIT_UNICODE_STORAGE(JHD1804)];
    struct rig *rig = RIG(JHD1804, &lcdkit_bus_i2c, NULL);
    uint8_t slot, count;
    OK(rig_init(rig));
    OK(lcdkit_use_unicode(rig->lcd, unicode, sizeof unicode, LCDKIT_ROM(JHD1804), sets,
                          sizeof sets / sizeof sets[0]));
    for (slot = 1; slot < 8; slot++) OK(lcdkit_define_glyph(rig->lcd, slot, BELL));
    /* The second row has a decomposed letter, and the angstrom sign. */
    OK(lcdkit_print(rig->lcd, "Дддмж ™ ﬃ\ne\314\243\314\202 \342\204\253"));
    CHECK(rig_shows(rig, "дддMz TM ffi\ne A"));
    OK(lcdkit_substitutes(rig->lcd, &count));
    CHECK(count == 7);
    rig_free(rig);
}

static void layouts_and_a_pinned_cursor(void) {
    static const int32_t history[] = {1, 4, 8};
    static lcdkit_unicode unicode[LCDKIT_UNICODE_STORAGE(GENERIC_20X4)];
    struct rig *rig = RIG(GENERIC_20X4, &lcdkit_bus_gpio4, NULL);
    OK(rig_init(rig));
    OK(lcdkit_print_wrapped(rig->lcd, "The pump is not runn"));
    OK(lcdkit_print_wrapped_utf8(rig->lcd, "ing today", 3));
    CHECK(rig_shows(rig, "The pump is not\nrunning"));
    FAILS(NO_UNICODE, lcdkit_print_big(rig->lcd, "1", 2));
    FAILS(NO_UNICODE, lcdkit_print_upright_bar(rig->lcd, 1, 2, 1));
    FAILS(NO_UNICODE, lcdkit_print_sparkline(rig->lcd, history, 3, 8, 1));

    OK(lcdkit_use_unicode(rig->lcd, unicode, sizeof unicode, LCDKIT_ROM(GENERIC_20X4), NULL, 0));
    FAILS(OUT_OF_RANGE, lcdkit_print_big(rig->lcd, "1", 3));
    FAILS(NULL, lcdkit_print_sparkline(rig->lcd, NULL, 3, 8, 1));
    FAILS(OFF_SCREEN, lcdkit_pin_cursor(rig->lcd, 4, 0));
    OK(lcdkit_clear(rig->lcd));
    OK(lcdkit_print_big(rig->lcd, "4", 4));
    OK(lcdkit_print_sparkline(rig->lcd, history, 3, 8, 1));
    OK(lcdkit_print_upright_bar(rig->lcd, 3, 4, 2));
    OK(lcdkit_set_cursor(rig->lcd, 1));
    OK(lcdkit_pin_cursor(rig->lcd, 0, 1));
    CHECK(rig_shows(rig, "█ █▁▄█▄\n█▄█   █\n  █\n  █"));
    CHECK(lcdkit_sim_cursor(rig->sim, 0, 1) == LCDKIT_SIM_UNDERLINE);
    OK(lcdkit_unpin_cursor(rig->lcd));
    OK(lcdkit_flush(rig->lcd));
    CHECK(lcdkit_sim_cursor(rig->sim, 0, 7) == LCDKIT_SIM_UNDERLINE);
    rig_free(rig);
}

int main(void) {
    stand_ins_come_with_the_sets();
    layouts_and_a_pinned_cursor();
    two_displays_work_at_once_and_may_share_a_clock();
    glyph_0_prints_with_and_without_a_length();
    literals_need_no_unicode();
    unicode_takes_sets_characters_and_own_glyphs();
    the_constants_mean_what_they_say();
    polls_cover_initialisation_and_never_block();
    the_instruction_level_joins_characters_and_reads();
    return 0;
}
