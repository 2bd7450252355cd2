/* What a host may bring: a bus of its own, a backlight on a pin, a budget, and an older port. */
#include "check.h"

static const char frame[] = "Tank 1: 99 l\nPump on\nthe third row\nthe fourth";

/* A bridge as the header describes it, on the simulator's pins. */
static struct {
    int is_wide, waits, backlight, delays;
    uint64_t free_at_ns[2];
} bridge;

static lcdkit_status set(void *sim, unsigned control) {
    const lcdkit_status status = lcdkit_sim_set_control(sim, (uint8_t)control);
    lcdkit_sim_delay_ns(sim, 1000);
    return status;
}

static lcdkit_status strobe(void *sim, uint8_t control, unsigned value) {
    const unsigned rs = control & LCDKIT_RS;
    return set(sim, rs) || lcdkit_sim_set_data(sim, (uint8_t)value) ||
           set(sim, control & (LCDKIT_RS | LCDKIT_E1 | LCDKIT_E2)) || set(sim, rs);
}

static lcdkit_status bridge_write(void *sim, uint8_t control, uint8_t byte, uint32_t busy_ns) {
    lcdkit_status status;
    int side;
    bridge.backlight = (control & LCDKIT_BACKLIGHT) != 0;
    if (!(control & (LCDKIT_E1 | LCDKIT_E2))) return set(sim, 0);
    for (side = 0; side < 2; side++) {
        const uint64_t now_ns = lcdkit_sim_now_ns(sim);
        if (bridge.waits && control & LCDKIT_E1 << side && now_ns < bridge.free_at_ns[side]) {
            lcdkit_sim_delay_ns(sim, (uint32_t)(bridge.free_at_ns[side] - now_ns));
        }
    }
    status = strobe(sim, control, bridge.is_wide ? byte : byte / 16U);
    if (!status && !bridge.is_wide && !(control & LCDKIT_NIBBLE)) status = strobe(sim, control, byte % 16U);
    for (side = 0; side < 2; side++) {
        if (control & LCDKIT_E1 << side) bridge.free_at_ns[side] = lcdkit_sim_now_ns(sim) + busy_ns;
    }
    return status;
}

static void counted_delay_ns(void *sim, uint32_t ns) {
    bridge.delays++;
    lcdkit_sim_delay_ns(sim, ns);
}

static void own_bus(const lcdkit_bus *bus, int is_wide, int waits) {
    struct rig *rig = RIG(JHB4004A, bus, NULL);
    memset(&bridge, 0, sizeof bridge);
    bridge.is_wide = is_wide;
    bridge.waits = waits;
    rig->port.set_control = rig->port.set_data = NULL;
    rig->port.delay_ns = counted_delay_ns;
    FAILS(NULL, rig_init(rig));
    rig->port.write = bridge_write;
    FAILS(WRONG_BUS, lcdkit_init(rig->lcd, rig->size, LCDKIT_MODULE(JHD1804), &rig->port));
    OK(rig_init(rig));
    CHECK(bridge.backlight);

    bridge.delays = 0;
    OK(lcdkit_print(rig->lcd, frame));
    CHECK(rig_shows(rig, frame));
    CHECK((bridge.delays == 0) == waits);
    OK(lcdkit_set_backlight(rig->lcd, 0));
    CHECK(rig_shows(rig, frame) && !bridge.backlight);

    OK(lcdkit_sim_schedule(rig->sim, LCDKIT_SIM_POWER_CYCLE, 0, 0));
    OK(lcdkit_recover(rig->lcd));
    CHECK(rig_shows(rig, frame));

    OK(lcdkit_sim_schedule(rig->sim, LCDKIT_SIM_PIN_ERROR, 0, 0));
    OK(lcdkit_clear(rig->lcd));
    FAILS(BUS, lcdkit_flush(rig->lcd));
    CHECK(rig_shows(rig, ""));
    rig_free(rig);
}

static int lamp, lamp_is_broken;

static lcdkit_status set_lamp(void *user, uint8_t on) {
    (void)user;
    lamp = on;
    return (lcdkit_status)lamp_is_broken;
}

static void backlight_on_a_pin(struct rig *rig) {
    lcdkit_direct direct[LCDKIT_DIRECT_STORAGE] = {{0}};
    rig->port.set_backlight = set_lamp;
    lamp = -1;
    OK(rig_init(rig));
    CHECK(lamp == 1);
    OK(lcdkit_set_backlight(rig->lcd, 0));
    OK(lcdkit_print(rig->lcd, "dark"));
    CHECK(lamp == 1 && rig_shows(rig, "dark") && lamp == 0);

    lamp_is_broken = 1;
    OK(lcdkit_set_backlight(rig->lcd, 1));
    FAILS(BUS, lcdkit_flush(rig->lcd));
    lamp = lamp_is_broken = 0;
    CHECK(rig_shows(rig, "dark") && lamp == 1);

    OK(lcdkit_direct_init(direct, sizeof direct, rig->module, &rig->port));
    OK(lcdkit_direct_set_backlight(direct, 0));
    CHECK(lamp == 0 && lcdkit_sim_shows(rig->sim, ""));
    rig_free(rig);
}

static void budget(struct rig *rig, uint32_t budget_us) {
    uint32_t again_us = 0, calls = 0;
    uint64_t blocking_ns;
    OK(rig_init(rig));
    OK(lcdkit_print(rig->lcd, "abcdefghijklmnop\nqrstuvwxyzabcdef"));
    blocking_ns = lcdkit_sim_now_ns(rig->sim);
    OK(lcdkit_flush(rig->lcd));
    blocking_ns = lcdkit_sim_now_ns(rig->sim) - blocking_ns;

    OK(lcdkit_clear(rig->lcd));
    OK(lcdkit_print(rig->lcd, "ABCDEFGHIJKLMNOP\nQRSTUVWXYZABCDEF"));
    FAILS(NULL, lcdkit_poll_for(rig->lcd, 0, budget_us, NULL));
    while (again_us != LCDKIT_DONE) {
        const uint64_t start_ns = lcdkit_sim_now_ns(rig->sim);
        OK(lcdkit_poll_for(rig->lcd, lcdkit_sim_now_us(rig->sim), budget_us, &again_us));
        CHECK(lcdkit_sim_now_ns(rig->sim) - start_ns <= budget_us * 1000ULL);
        CHECK(++calls <= 3 * blocking_ns / (2000 * budget_us) + 2);
        lcdkit_sim_delay_ns(rig->sim, 1000000);
    }
    CHECK(calls > 1 && lcdkit_sim_shows(rig->sim, "ABCDEFGHIJKLMNOP\nQRSTUVWXYZABCDEF"));
    rig_free(rig);
}

static void command(void) {
    struct rig *rig = RIG(JHB4004A, &lcdkit_bus_gpio4, NULL);
    OK(rig_init(rig));
    OK(lcdkit_print(rig->lcd, frame));
    OK(lcdkit_command(rig->lcd, 0x14));
    CHECK(lcdkit_sim_shows(rig->sim, frame));
    OK(lcdkit_command(rig->lcd, 0x01));
    CHECK(lcdkit_sim_shows(rig->sim, "") && rig_shows(rig, frame));
    rig_free(rig);
}

static void direct_later(void) {
    struct rig *rig = RIG(JHD1804, &lcdkit_bus_i2c, NULL);
    lcdkit_direct lcd[LCDKIT_DIRECT_STORAGE] = {{0}};
    OK(lcdkit_sim_schedule(rig->sim, LCDKIT_SIM_NO_ACKNOWLEDGE, 0, 0));
    OK(lcdkit_direct_init_later(lcd, sizeof lcd, rig->module, &rig->port));
    CHECK(lcdkit_sim_now_ns(rig->sim) == 0);
    FAILS(BUS, lcdkit_direct_print(lcd, "lost"));
    FAILS(BUS, lcdkit_direct_print(lcd, "lost"));
    OK(lcdkit_sim_clear_faults(rig->sim));
    OK(lcdkit_direct_print(lcd, "here"));
    CHECK(lcdkit_sim_shows(rig->sim, "here"));
    rig_free(rig);
}

/* A port of version 1 ends after `adapter`. A memory checker sees a read past the short one. */
static void first_port(struct rig *rig) {
    const size_t size = offsetof(lcdkit_port, write);
    lcdkit_port *const short_port = malloc(size);
    rig->port.version = 1;
    rig->port.set_backlight = set_lamp;
    rig->port.write = bridge_write;
    lamp = -1;
    OK(rig_init(rig));
    CHECK(lcdkit_set_backlight(rig->lcd, 0) == (rig->port.adapter ? LCDKIT_OK : LCDKIT_ERROR_WRONG_BUS));
    CHECK(rig_shows(rig, "") && lamp == -1);

    OK(lcdkit_init(rig->lcd, rig->size, rig->module, memcpy(short_port, &rig->port, size)));
    OK(lcdkit_print(rig->lcd, "old"));
    OK(lcdkit_recover(rig->lcd));
    CHECK(rig_shows(rig, "old"));

    rig->port.bus = &lcdkit_bus_own4;
    rig->port.adapter = NULL;
    FAILS(NULL, rig_init(rig));
    free(short_port);
    rig_free(rig);
}

static struct rig *at_khz(struct rig *rig, uint16_t khz) {
    rig->port.clock_khz = khz;
    OK(lcdkit_sim_connect(rig->sim, &rig->port));
    return rig;
}

#define PINS RIG(GENERIC_16X2, &lcdkit_bus_gpio4, NULL)
#define BACKPACK RIG(GENERIC_16X2, &lcdkit_bus_i2c_backpack, &lcdkit_adapter_pcf8574)
#define I2C RIG(JHD1804, &lcdkit_bus_i2c, NULL)

int main(void) {
    own_bus(&lcdkit_bus_own4, 0, 0);
    own_bus(&lcdkit_bus_own8, 1, 0);
    own_bus(&lcdkit_bus_own4_waiting, 0, 1);
    own_bus(&lcdkit_bus_own8_waiting, 1, 1);
    backlight_on_a_pin(PINS);
    backlight_on_a_pin(BACKPACK);
    backlight_on_a_pin(I2C);
    budget(PINS, 200);
    budget(at_khz(BACKPACK, 100), 2000);
    budget(at_khz(I2C, 400), 500);
    command();
    direct_later();
    first_port(PINS);
    first_port(BACKPACK);
    return 0;
}
