/* lcdkit on the STM32 HAL. Copy this file. Set the pins up as push-pull outputs, or the I2C block,
 * in STM32CubeMX as usual.
 *
 *     static lcdkit_stm32_pins pins = {
 *         .rs = {GPIOA, GPIO_PIN_0}, .e1 = {GPIOA, GPIO_PIN_1},
 *         .data = {{GPIOB, GPIO_PIN_4}, {GPIOB, GPIO_PIN_5}, {GPIOB, GPIO_PIN_6}, {GPIOB, GPIO_PIN_7}},
 *     };
 *     lcdkit_init(lcd, sizeof lcd, LCDKIT_MODULE(GENERIC_16X2), lcdkit_stm32_pins_port(&pins));
 *
 *     static lcdkit_port port = {.adapter = &lcdkit_adapter_pcf8574, .clock_khz = 100};
 *     lcdkit_init(lcd, sizeof lcd, LCDKIT_MODULE(GENERIC_16X2), lcdkit_stm32_i2c_port(&port, &hi2c1));
 *
 * Options such as `timing` and `address` go in the port. For a 40x4, give `e2`. For a module with
 * I2C of its own, leave the adapter out. */
#ifndef LCDKIT_STM32_H
#define LCDKIT_STM32_H

#include "main.h" /* STM32CubeMX's, which includes the HAL of your family */

#include "lcdkit.h"

/* HAL_Delay counts milliseconds. This counts SysTick's cycles, which every Cortex-M has. */
static inline void lcdkit_stm32_delay_ns(void *user, uint32_t ns) {
    const uint32_t mhz = SystemCoreClock / 1000000 + 1;
    const uint32_t cycles = ns / 1000 * mhz + ns % 1000 * mhz / 1000 + 2;
    uint32_t passed = 0, last;
    (void)user;
    /* With an RTOS it stands still until the scheduler starts, which sets it up afresh. */
    if (!(SysTick->CTRL & SysTick_CTRL_ENABLE_Msk)) {
        SysTick->LOAD = SysTick_LOAD_RELOAD_Msk;
        SysTick->VAL = 0;
        SysTick->CTRL = SysTick_CTRL_CLKSOURCE_Msk | SysTick_CTRL_ENABLE_Msk;
    }
    for (last = SysTick->VAL; passed < cycles;) {
        const uint32_t now = SysTick->VAL;
        passed += now <= last ? last - now : last + SysTick->LOAD + 1 - now;
        last = now;
    }
}

/* ---- Pins, with R/W grounded ---- */

typedef struct lcdkit_stm32_pin {
    GPIO_TypeDef *gpio;
    uint16_t pin;
} lcdkit_stm32_pin;

typedef struct lcdkit_stm32_pins {
    /** `data` is D4 to D7. */
    lcdkit_stm32_pin rs, e1, e2, data[4];
    lcdkit_port port;
} lcdkit_stm32_pins;

static inline void lcdkit_stm32_put(lcdkit_stm32_pin line, int high) {
    if (line.gpio) HAL_GPIO_WritePin(line.gpio, line.pin, high ? GPIO_PIN_SET : GPIO_PIN_RESET);
}

static inline lcdkit_status lcdkit_stm32_set_control(void *user, uint8_t bits) {
    const lcdkit_stm32_pins *pins = (const lcdkit_stm32_pins *)user;
    lcdkit_stm32_put(pins->e1, bits & LCDKIT_E1);
    lcdkit_stm32_put(pins->e2, bits & LCDKIT_E2);
    lcdkit_stm32_put(pins->rs, bits & LCDKIT_RS);
    return LCDKIT_OK;
}

static inline lcdkit_status lcdkit_stm32_set_data(void *user, uint8_t value) {
    const lcdkit_stm32_pins *pins = (const lcdkit_stm32_pins *)user;
    for (int line = 0; line < 4; line++) lcdkit_stm32_put(pins->data[line], value >> line & 1);
    return LCDKIT_OK;
}

/** The port of the pins. */
static inline const lcdkit_port *lcdkit_stm32_pins_port(lcdkit_stm32_pins *pins) {
    pins->port.version = LCDKIT_PORT_VERSION;
    pins->port.bus = &lcdkit_bus_gpio4;
    pins->port.enables = pins->e2.gpio ? 2 : 1;
    pins->port.user = pins;
    pins->port.delay_ns = lcdkit_stm32_delay_ns;
    pins->port.set_control = lcdkit_stm32_set_control;
    pins->port.set_data = lcdkit_stm32_set_data;
    return &pins->port;
}

/* ---- I2C ---- */

#ifdef HAL_I2C_MODULE_ENABLED

static inline lcdkit_status lcdkit_stm32_i2c_write(void *user, uint8_t address, const uint8_t *bytes,
                                                   size_t count) {
    /* The HAL takes the address shifted left, and does not change the bytes. */
    const HAL_StatusTypeDef status = HAL_I2C_Master_Transmit(
        (I2C_HandleTypeDef *)user, (uint16_t)(address << 1), (uint8_t *)bytes, (uint16_t)count, 50);
    return status == HAL_OK ? LCDKIT_OK : LCDKIT_ERROR_BUS;
}

/** Completes `port`, and gives it back. */
static inline const lcdkit_port *lcdkit_stm32_i2c_port(lcdkit_port *port, I2C_HandleTypeDef *i2c) {
    port->version = LCDKIT_PORT_VERSION;
    port->bus = port->adapter ? &lcdkit_bus_i2c_backpack : &lcdkit_bus_i2c;
    port->user = i2c;
    port->delay_ns = lcdkit_stm32_delay_ns;
    port->i2c_write = lcdkit_stm32_i2c_write;
    return port;
}

#endif

#endif
