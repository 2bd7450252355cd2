/* lcdkit on the Raspberry Pi Pico SDK. Copy this file, and link hardware_i2c.
 *
 *     static lcdkit_pico_pins pins = {.rs = 2, .e1 = 3, .data = {4, 5, 6, 7}};
 *     lcdkit_init(lcd, sizeof lcd, LCDKIT_MODULE(GENERIC_16X2), lcdkit_pico_pins_port(&pins));
 *
 *     static lcdkit_pico_i2c bus = {.i2c = i2c0, .sda = 4, .scl = 5, .khz = 100,
 *                                   .port.adapter = &lcdkit_adapter_pcf8574};
 *     lcdkit_init(lcd, sizeof lcd, LCDKIT_MODULE(GENERIC_16X2), lcdkit_pico_i2c_port(&bus));
 *
 * Options such as `timing` and `address` go in `port`. For a 40x4, give `e2` and `.port.enables = 2`.
 * For a module with I2C of its own, leave the adapter out. */
#ifndef LCDKIT_PICO_H
#define LCDKIT_PICO_H

#include "hardware/clocks.h"
#include "hardware/i2c.h"
#include "pico/stdlib.h"

#include "lcdkit.h"

static inline void lcdkit_pico_delay_ns(void *user, uint32_t ns) {
    const uint32_t mhz = clock_get_hz(clk_sys) / 1000000 + 1;
    (void)user;
    busy_wait_at_least_cycles(ns / 1000 * mhz + ns % 1000 * mhz / 1000 + 1);
}

/* ---- Pins, with R/W grounded ---- */

typedef struct lcdkit_pico_pins {
    /** GPIO numbers. `data` is D4 to D7. */
    uint8_t rs, e1, e2, data[4];
    lcdkit_port port;
} lcdkit_pico_pins;

static inline lcdkit_status lcdkit_pico_set_control(void *user, uint8_t bits) {
    const lcdkit_pico_pins *pins = (const lcdkit_pico_pins *)user;
    gpio_put(pins->e1, (bits & LCDKIT_E1) != 0);
    if (pins->port.enables == 2) gpio_put(pins->e2, (bits & LCDKIT_E2) != 0);
    gpio_put(pins->rs, (bits & LCDKIT_RS) != 0);
    return LCDKIT_OK;
}

static inline lcdkit_status lcdkit_pico_set_data(void *user, uint8_t value) {
    const lcdkit_pico_pins *pins = (const lcdkit_pico_pins *)user;
    for (int line = 0; line < 4; line++) gpio_put(pins->data[line], (value >> line & 1) != 0);
    return LCDKIT_OK;
}

static inline void lcdkit_pico_output(uint8_t pin) {
    gpio_init(pin);
    gpio_set_dir(pin, GPIO_OUT);
}

/** Makes the pins outputs, and gives their port. */
static inline const lcdkit_port *lcdkit_pico_pins_port(lcdkit_pico_pins *pins) {
    lcdkit_pico_output(pins->rs);
    lcdkit_pico_output(pins->e1);
    if (pins->port.enables == 2) lcdkit_pico_output(pins->e2);
    for (int line = 0; line < 4; line++) lcdkit_pico_output(pins->data[line]);
    pins->port.version = LCDKIT_PORT_VERSION;
    pins->port.bus = &lcdkit_bus_gpio4;
    pins->port.user = pins;
    pins->port.delay_ns = lcdkit_pico_delay_ns;
    pins->port.set_control = lcdkit_pico_set_control;
    pins->port.set_data = lcdkit_pico_set_data;
    return &pins->port;
}

/* ---- I2C ---- */

typedef struct lcdkit_pico_i2c {
    i2c_inst_t *i2c;
    uint8_t sda, scl;
    uint16_t khz;
    lcdkit_port port;
} lcdkit_pico_i2c;

static inline lcdkit_status lcdkit_pico_i2c_write(void *user, uint8_t address, const uint8_t *bytes,
                                                  size_t count) {
    const int sent = i2c_write_timeout_us((i2c_inst_t *)user, address, bytes, count, false, 50000);
    return sent == (int)count ? LCDKIT_OK : LCDKIT_ERROR_BUS;
}

/** Starts the I2C block on its pins, and gives its port. */
static inline const lcdkit_port *lcdkit_pico_i2c_port(lcdkit_pico_i2c *bus) {
    i2c_init(bus->i2c, bus->khz * 1000u);
    gpio_set_function(bus->sda, GPIO_FUNC_I2C);
    gpio_set_function(bus->scl, GPIO_FUNC_I2C);
    gpio_pull_up(bus->sda);
    gpio_pull_up(bus->scl);
    bus->port.version = LCDKIT_PORT_VERSION;
    bus->port.bus = bus->port.adapter ? &lcdkit_bus_i2c_backpack : &lcdkit_bus_i2c;
    bus->port.clock_khz = bus->khz;
    bus->port.user = bus->i2c;
    bus->port.delay_ns = lcdkit_pico_delay_ns;
    bus->port.i2c_write = lcdkit_pico_i2c_write;
    return &bus->port;
}

#endif
