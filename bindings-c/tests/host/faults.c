/* Failing callbacks and a disturbed display. */
#include "check.h"

#define ROWS "first row\nsecond row"

/* Fails each operation of initialisation and a frame in turn, until there is none left to fail. */
static void the_next_flush_repairs(const lcdkit_bus *bus, const lcdkit_adapter *adapter,
                                   uint8_t fault) {
    lcdkit_status status = LCDKIT_ERROR_BUS;
    uint32_t after;
    for (after = 0; status != LCDKIT_OK; after += 3) {
        struct rig *rig = RIG(GENERIC_16X2, bus, adapter);
        OK(lcdkit_sim_schedule(rig->sim, fault, 0, after));
        status = rig_init(rig);
        OK(lcdkit_print(rig->lcd, ROWS));
        if (status == LCDKIT_OK) status = lcdkit_flush(rig->lcd);
        CHECK(status == LCDKIT_OK || status == LCDKIT_ERROR_BUS);
        OK(lcdkit_flush(rig->lcd));
        OK(lcdkit_sim_clear_violations(rig->sim));
        CHECK(lcdkit_sim_shows(rig->sim, ROWS));
        rig_free(rig);
    }
    CHECK(after > 100);
}

static void an_absent_display_can_come_later(void) {
    struct rig *rig = RIG(JHD1804, &lcdkit_bus_i2c, NULL);
    OK(lcdkit_sim_schedule(rig->sim, LCDKIT_SIM_NO_ACKNOWLEDGE, 0, 0));
    FAILS(BUS, rig_init(rig));
    OK(lcdkit_print(rig->lcd, ROWS));
    FAILS(BUS, lcdkit_flush(rig->lcd));
    OK(lcdkit_sim_clear_faults(rig->sim));
    CHECK(rig_shows(rig, ROWS));
    rig_free(rig);
}

static void a_check_finds(uint8_t fault, uint8_t which, uint32_t after, uint8_t expected) {
    struct rig *rig = RIG(JHB4004A, &lcdkit_bus_gpio4, NULL);
    uint8_t health;
    OK(rig_init(rig));
    OK(lcdkit_sim_schedule(rig->sim, fault, which, after));
    OK(lcdkit_print(rig->lcd, ROWS));
    OK(lcdkit_flush(rig->lcd));
    CHECK(strcmp(lcdkit_sim_row(rig->sim, 0), "first row") != 0);
    OK(lcdkit_check(rig->lcd, &health));
    CHECK(health == expected);
    OK(lcdkit_check(rig->lcd, &health));
    OK(lcdkit_sim_clear_violations(rig->sim));
    CHECK(health == LCDKIT_HEALTH_GOOD && lcdkit_sim_shows(rig->sim, ROWS));
    rig_free(rig);
}

static void a_stuck_flag_times_out(void) {
    struct rig *rig = RIG(JHD404A, &lcdkit_bus_gpio8_busy_flag, NULL);
    OK(rig_init(rig));
    OK(lcdkit_sim_schedule(rig->sim, LCDKIT_SIM_STUCK_BUSY, 0, 0));
    OK(lcdkit_print(rig->lcd, ROWS));
    FAILS(TIMEOUT, lcdkit_flush(rig->lcd));
    OK(lcdkit_sim_clear_faults(rig->sim));
    OK(lcdkit_recover(rig->lcd));
    CHECK(lcdkit_sim_shows(rig->sim, ROWS));
    rig_free(rig);
}

static void the_simulator_names_a_hasty_driver(void) {
    struct rig *rig = RIG(JHB4004A, &lcdkit_bus_gpio4, NULL);
    rig->port.timing = LCDKIT_TIMING_TYPICAL;
    OK(rig_init(rig));
    CHECK(lcdkit_sim_violation_count(rig->sim) > 0 && !lcdkit_sim_shows(rig->sim, ""));
    CHECK(strstr(lcdkit_sim_violation(rig->sim, 0), "busy") != NULL);
    CHECK(!lcdkit_sim_violation(rig->sim, 1000));
    rig_free(rig);
}

int main(void) {
    the_next_flush_repairs(&lcdkit_bus_gpio4, NULL, LCDKIT_SIM_PIN_ERROR);
    the_next_flush_repairs(&lcdkit_bus_i2c_backpack, &lcdkit_adapter_pcf8574, LCDKIT_SIM_BUS_ERROR);
    the_next_flush_repairs(&lcdkit_bus_spi_backpack, &lcdkit_adapter_hc595, LCDKIT_SIM_BUS_ERROR);
    an_absent_display_can_come_later();
    a_check_finds(LCDKIT_SIM_LOST_PULSE, 0, 5, LCDKIT_HEALTH_OUT_OF_STEP);
    a_check_finds(LCDKIT_SIM_POWER_CYCLE, 0, 5, LCDKIT_HEALTH_OUT_OF_STEP);
    a_check_finds(LCDKIT_SIM_FLIPPED_LINE, 4, 5, LCDKIT_HEALTH_DAMAGED);
    a_stuck_flag_times_out();
    the_simulator_names_a_hasty_driver();
    return 0;
}
