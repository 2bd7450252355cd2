/* The ready ports, on stand-ins for the vendors' libraries. */
#include "vendors.h"

#include "../../ports/lcdkit_esp_idf.h"
#include "../../ports/lcdkit_pico.h"
#include "../../ports/lcdkit_stm32.h"

static struct rig *rig;

/* A 40x4 on pins, or else a 16x2 on a backpack. */
static void plug(bool pins) {
    rig = pins ? RIG(JHB4004A, &lcdkit_bus_gpio4, NULL)
               : RIG(GENERIC_16X2, &lcdkit_bus_i2c_backpack, &lcdkit_adapter_pcf8574);
    rig->port.clock_khz = 100;
    OK(lcdkit_sim_connect(board = rig->sim, &rig->port));
    outputs = levels = 0;
}

static void drive(const lcdkit_port *port) {
    const char *text = port->adapter ? "Tank 1\nPump on" : "Tank 1\n\n\nPump on";
    OK(lcdkit_init(rig->lcd, rig->size, rig->module, port));
    OK(lcdkit_print(rig->lcd, text));
    CHECK(rig_shows(rig, text));
    if (port->adapter) {
        OK(lcdkit_sim_schedule(board, LCDKIT_SIM_NO_ACKNOWLEDGE, 0, 0));
        OK(lcdkit_print(rig->lcd, "!"));
        FAILS(BUS, lcdkit_flush(rig->lcd));
    }
    rig_free(rig);
}

static void pico(void) {
    static i2c_inst_t i2c0;
    lcdkit_pico_pins pins = {.rs = 0, .e1 = 2, .e2 = 3, .data = {4, 5, 6, 7}, .port.enables = 2};
    lcdkit_pico_i2c bus = {.i2c = &i2c0, .khz = 100, .port.adapter = &lcdkit_adapter_pcf8574};
    plug(true);
    drive(lcdkit_pico_pins_port(&pins));
    plug(false);
    drive(lcdkit_pico_i2c_port(&bus));
}

static void stm32(void) {
    static GPIO_TypeDef a;
    static I2C_HandleTypeDef hi2c1;
    lcdkit_stm32_pins pins = {
        .rs = {&a, 1}, .e1 = {&a, 4}, .e2 = {&a, 8}, .data = {{&a, 16}, {&a, 32}, {&a, 64}, {&a, 128}}};
    lcdkit_port port = {.adapter = &lcdkit_adapter_pcf8574, .clock_khz = 100};
    /* SysTick stands still at first, and then wraps each millisecond as under the HAL. */
    plug(false);
    drive(lcdkit_stm32_i2c_port(&port, &hi2c1));
    ticks.LOAD = ticks.VAL = 7999;
    plug(true);
    outputs = 0xFF;
    drive(lcdkit_stm32_pins_port(&pins));
}

static void esp_idf(void) {
    i2c_device_config_t devices[2];
    lcdkit_esp_pins pins = {.rs = 0, .e1 = 2, .e2 = 3, .data = {4, 5, 6, 7}, .port.enables = 2};
    lcdkit_esp_i2c i2c = {.port.adapter = &lcdkit_adapter_pcf8574};
    plug(true);
    drive(lcdkit_esp_pins_port(&pins));
    plug(false);
    drive(lcdkit_esp_i2c_port(&i2c, devices));
    CHECK(devices[0].scl_speed_hz == 100000);
}

int main(void) {
    pico();
    stm32();
    esp_idf();
    return 0;
}
