/* Stands in for the vendors' headers, with the calls that their documentation describes, on the
 * simulator. Pins 0 to 3 are RS, R/W, E1 and E2, and 4 to 7 are D4 to D7. */
#ifndef VENDORS_H
#define VENDORS_H

#include <stdbool.h>

#include "check.h"

static lcdkit_sim *board;
static unsigned outputs, levels;

static int put(unsigned pin, bool high) {
    CHECK(outputs >> pin & 1);
    levels = (levels & ~(1u << pin)) | (unsigned)high << pin;
    return pin < 4 ? lcdkit_sim_set_control(board, levels & 15)
                   : lcdkit_sim_set_data(board, (uint8_t)(levels >> 4));
}

/* ---- The Pico SDK, at 125 MHz ---- */

typedef struct { int unused; } i2c_inst_t;
enum { clk_sys, GPIO_OUT, GPIO_FUNC_I2C };
#define clock_get_hz(clock) 125000000u
#define busy_wait_at_least_cycles(cycles) lcdkit_sim_delay_ns(board, 8 * (cycles))
#define gpio_init(pin) (void)(pin)
#define gpio_set_dir(pin, direction) (outputs |= 1u << (pin))
#define gpio_put put
#define gpio_set_function(pin, function) (void)(pin)
#define gpio_pull_up(pin) (void)(pin)
#define i2c_init(i2c, hertz) CHECK((hertz) == 100000)
#define i2c_write_timeout_us(i2c, address, bytes, count, no_stop, us) \
    ((void)(i2c), lcdkit_sim_i2c_write(board, address, bytes, count) ? -1 : (int)(count))

/* ---- The STM32 HAL, at 8 MHz. SysTick moves on a cycle each time that it is named. ---- */

typedef struct { int unused; } GPIO_TypeDef, I2C_HandleTypeDef;
typedef enum { HAL_OK, HAL_ERROR } HAL_StatusTypeDef;
enum { GPIO_PIN_RESET, GPIO_PIN_SET };
#define HAL_I2C_MODULE_ENABLED
#define SystemCoreClock 8000000u
#define SysTick_CTRL_ENABLE_Msk 1u
#define SysTick_CTRL_CLKSOURCE_Msk 4u
#define SysTick_LOAD_RELOAD_Msk 0xFFFFFFu
#define SysTick sys_tick()
#define HAL_GPIO_WritePin(gpio, mask, level) put((unsigned)__builtin_ctz(mask), level)
#define HAL_I2C_Master_Transmit(i2c, address, bytes, count, ms) \
    ((void)(i2c), lcdkit_sim_i2c_write(board, (uint8_t)((address) >> 1), bytes, count) ? HAL_ERROR : HAL_OK)

static struct sys_tick { uint32_t CTRL, LOAD, VAL; } ticks;

static struct sys_tick *sys_tick(void) {
    lcdkit_sim_delay_ns(board, 125);
    if (ticks.CTRL & SysTick_CTRL_ENABLE_Msk) ticks.VAL = ticks.VAL ? ticks.VAL - 1 : ticks.LOAD;
    return &ticks;
}

/* ---- ESP-IDF ---- */

typedef int esp_err_t;
typedef unsigned gpio_num_t;
typedef struct { int dev_addr_length; uint16_t device_address; uint32_t scl_speed_hz; } i2c_device_config_t;
typedef i2c_device_config_t *i2c_master_bus_handle_t, *i2c_master_dev_handle_t;
enum { ESP_OK, GPIO_MODE_OUTPUT, I2C_ADDR_BIT_LEN_7 };
#define esp_rom_delay_us(us) lcdkit_sim_delay_ns(board, 1000 * (us))
#define gpio_reset_pin(pin) (void)(pin)
#define gpio_set_direction(pin, mode) (outputs |= 1u << (pin))
#define i2c_master_bus_add_device(bus, config, device) (*(*(device) = (bus)++) = *(config), ESP_OK)
#define i2c_master_transmit(device, bytes, count, ms) \
    lcdkit_sim_i2c_write(board, (uint8_t)(device)->device_address, bytes, count)

static esp_err_t gpio_set_level(gpio_num_t pin, uint32_t level) {
    return outputs >> pin & 1 ? put(pin, level) : ESP_OK;
}

#endif
