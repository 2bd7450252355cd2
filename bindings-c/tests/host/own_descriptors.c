/* The headers come from `lcdkit generate`, of the descriptors in tests/c/descriptors.rs. */
#include "board.h"
#include "dogm163.h"
#include "glacial.h"
#include "jhd1804.h"
#include "shield.h"
#include "slow.h"
#include "split_panel.h"

#include "check.h"

/* However slow the module, the rig's delay is never asked for more than the header states. */
static void glacial(const lcdkit_bus *bus) {
    struct rig *rig = RIG(GLACIAL, bus, NULL);
    uint32_t again_us = 0;
    uint8_t health;
    OK(rig_init(rig));
    OK(lcdkit_print(rig->lcd, "one\n\nthree"));
    OK(lcdkit_command(rig->lcd, 0x01));
    OK(lcdkit_check(rig->lcd, &health));
    CHECK(health == LCDKIT_HEALTH_GOOD);
    OK(lcdkit_recover_later(rig->lcd));
    while (again_us != LCDKIT_DONE) {
        OK(lcdkit_poll_for(rig->lcd, lcdkit_sim_now_us(rig->sim), 4000000, &again_us));
    }
    CHECK(lcdkit_sim_shows(rig->sim, "one\n\nthree"));
    rig_free(rig);
}

int main(void) {
    static lcdkit_unicode text[LCDKIT_UNICODE_STORAGE(SPLIT_PANEL)];
    struct rig *rig = RIG(SPLIT_PANEL, &lcdkit_bus_i2c_backpack, &lcdkit_adapter_board);
    CHECK(lcdkit_adapter_board.i2c_address == 0x21 && LCDKIT_SLOW_TIMING_DATA_NS == 90000);
    OK(rig_init(rig));
    OK(lcdkit_use_unicode(rig->lcd, text, sizeof text, LCDKIT_ROM(SPLIT_PANEL), NULL, 0));
    OK(lcdkit_print(rig->lcd, "across \\ ☃ Ω"));
    OK(lcdkit_print_codes(rig->lcd, LCDKIT_TEXT(SPLIT_PANEL, 15, LCDKIT_CHAR(SPLIT_PANEL, 2603))));
    CHECK(rig_shows(rig, "across \\ ☃ Ω☃"));
    rig_free(rig);

    /* A header for a name that lcdkit.h has too takes its place. */
    CHECK(LCDKIT_MODULE(JHD1804) == &lcdkit_own_module_jhd1804);

    rig = RIG(DOGM163, &lcdkit_bus_spi, NULL);
    CHECK(rig->module == &lcdkit_module_dogm163);
    OK(rig_init(rig));
    FAILS(OUT_OF_RANGE, lcdkit_define_glyph(rig->lcd, 2, (const uint8_t *)"01234567"));
    OK(lcdkit_print(rig->lcd, "one\n\n\nfour"));
    CHECK(rig_shows(rig, "one\n\n\nfour"));
    rig_free(rig);

    rig = RIG(GENERIC_16X2, &lcdkit_bus_i2c_backpack, &lcdkit_adapter_shield);
    OK(rig_init(rig));
    OK(lcdkit_set_color(rig->lcd, 255, 0, 255));
    CHECK(rig_shows(rig, "") && lcdkit_sim_color(rig->sim) == 0xFF00FF);
    rig_free(rig);

    glacial(&lcdkit_bus_gpio4);
    glacial(&lcdkit_bus_gpio8_busy_flag);

    rig = RIG(SLOW, &lcdkit_bus_gpio8, NULL);
    OK(rig_init(rig));
    OK(lcdkit_print(rig->lcd, "slow\n\n\nbut right"));
    CHECK(rig_shows(rig, "slow\n\n\nbut right"));

    /* The module that it extends is too fast for it. */
    OK(lcdkit_init(rig->lcd, rig->size, LCDKIT_MODULE(JHB4004A), &rig->port));
    OK(lcdkit_print(rig->lcd, "fast"));
    OK(lcdkit_flush(rig->lcd));
    CHECK(lcdkit_sim_violation_count(rig->sim) > 0);
    rig_free(rig);
    return 0;
}
