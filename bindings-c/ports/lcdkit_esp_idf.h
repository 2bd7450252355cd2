/* lcdkit on ESP-IDF 5.2 or later. Copy this file, and require the `driver` component.
 *
 *     static lcdkit_esp_pins pins = {.rs = 2, .e1 = 3, .data = {4, 5, 6, 7}};
 *     lcdkit_init(lcd, sizeof lcd, LCDKIT_MODULE(GENERIC_16X2), lcdkit_esp_pins_port(&pins));
 *
 *     static lcdkit_esp_i2c i2c = {.port = {.adapter = &lcdkit_adapter_pcf8574, .clock_khz = 100}};
 *     lcdkit_init(lcd, sizeof lcd, LCDKIT_MODULE(GENERIC_16X2), lcdkit_esp_i2c_port(&i2c, bus));
 *
 * `bus` is from i2c_new_master_bus. Options such as `timing` and `address` go in `port`. For a 40x4,
 * give `e2` and `.port.enables = 2`. For a module with I2C of its own, leave the adapter out. */
#ifndef LCDKIT_ESP_IDF_H
#define LCDKIT_ESP_IDF_H

#include "driver/gpio.h"
#include "driver/i2c_master.h"
#include "esp_rom_sys.h"

#include "lcdkit.h"

/* vTaskDelay counts whole ticks, and would make a frame take seconds. */
static inline void lcdkit_esp_delay_ns(void *user, uint32_t ns) {
    (void)user;
    esp_rom_delay_us((ns + 999) / 1000);
}

/* ---- Pins, with R/W grounded ---- */

typedef struct lcdkit_esp_pins {
    /** `data` is D4 to D7. */
    gpio_num_t rs, e1, e2, data[4];
    lcdkit_port port;
} lcdkit_esp_pins;

static inline lcdkit_status lcdkit_esp_set_control(void *user, uint8_t bits) {
    const lcdkit_esp_pins *pins = (const lcdkit_esp_pins *)user;
    esp_err_t error = gpio_set_level(pins->e1, (bits & LCDKIT_E1) != 0);
    if (pins->port.enables == 2) error |= gpio_set_level(pins->e2, (bits & LCDKIT_E2) != 0);
    error |= gpio_set_level(pins->rs, (bits & LCDKIT_RS) != 0);
    return error == ESP_OK ? LCDKIT_OK : LCDKIT_ERROR_BUS;
}

static inline lcdkit_status lcdkit_esp_set_data(void *user, uint8_t value) {
    const lcdkit_esp_pins *pins = (const lcdkit_esp_pins *)user;
    esp_err_t error = ESP_OK;
    for (int line = 0; line < 4; line++) error |= gpio_set_level(pins->data[line], (value >> line & 1) != 0);
    return error == ESP_OK ? LCDKIT_OK : LCDKIT_ERROR_BUS;
}

static inline void lcdkit_esp_output(gpio_num_t pin) {
    gpio_reset_pin(pin);
    gpio_set_level(pin, 0);
    gpio_set_direction(pin, GPIO_MODE_OUTPUT);
}

/** Makes the pins outputs, and gives their port. */
static inline const lcdkit_port *lcdkit_esp_pins_port(lcdkit_esp_pins *pins) {
    lcdkit_esp_output(pins->e1);
    if (pins->port.enables == 2) lcdkit_esp_output(pins->e2);
    lcdkit_esp_output(pins->rs);
    for (int line = 0; line < 4; line++) lcdkit_esp_output(pins->data[line]);
    pins->port.version = LCDKIT_PORT_VERSION;
    pins->port.bus = &lcdkit_bus_gpio4;
    pins->port.user = pins;
    pins->port.delay_ns = lcdkit_esp_delay_ns;
    pins->port.set_control = lcdkit_esp_set_control;
    pins->port.set_data = lcdkit_esp_set_data;
    return &pins->port;
}

/* ---- I2C ---- */

typedef struct lcdkit_esp_i2c {
    lcdkit_port port;
    i2c_master_bus_handle_t bus;
    /** A colour backlight has an address of its own. */
    i2c_master_dev_handle_t devices[2];
    uint8_t addresses[2];
} lcdkit_esp_i2c;

static inline lcdkit_status lcdkit_esp_i2c_write(void *user, uint8_t address, const uint8_t *bytes,
                                                 size_t count) {
    lcdkit_esp_i2c *i2c = (lcdkit_esp_i2c *)user;
    const int which = i2c->devices[0] && i2c->addresses[0] != address;
    if (!i2c->devices[which]) {
        const i2c_device_config_t config = {
            .dev_addr_length = I2C_ADDR_BIT_LEN_7,
            .device_address = address,
            .scl_speed_hz = i2c->port.clock_khz * 1000u,
        };
        if (i2c_master_bus_add_device(i2c->bus, &config, &i2c->devices[which]) != ESP_OK) {
            return LCDKIT_ERROR_BUS;
        }
        i2c->addresses[which] = address;
    }
    return i2c_master_transmit(i2c->devices[which], bytes, count, 50) == ESP_OK ? LCDKIT_OK
                                                                                : LCDKIT_ERROR_BUS;
}

/** The port of a display on `bus`, at the port's `clock_khz` or else at 100 kHz. */
static inline const lcdkit_port *lcdkit_esp_i2c_port(lcdkit_esp_i2c *i2c,
                                                     i2c_master_bus_handle_t bus) {
    i2c->bus = bus;
    if (i2c->port.clock_khz == 0) i2c->port.clock_khz = 100;
    i2c->port.version = LCDKIT_PORT_VERSION;
    i2c->port.bus = i2c->port.adapter ? &lcdkit_bus_i2c_backpack : &lcdkit_bus_i2c;
    i2c->port.user = i2c;
    i2c->port.delay_ns = lcdkit_esp_delay_ns;
    i2c->port.i2c_write = lcdkit_esp_i2c_write;
    return &i2c->port;
}

#endif
