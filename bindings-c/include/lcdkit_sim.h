/* lcdkit's simulator, for tests on the host. Link liblcdkit_sim.a beside liblcdkit.a.
 *
 *     lcdkit_sim *sim = LCDKIT_SIM_NEW(JHD1804);
 *     lcdkit_port port = {.version = LCDKIT_PORT_VERSION, .bus = &lcdkit_bus_i2c};
 *     lcdkit_sim_connect(sim, &port);
 *     ...
 *     assert(lcdkit_sim_shows(sim, "Tank 1: 99 l\nPump on"));
 *     lcdkit_sim_free(sim);
 *
 * A pointer is NULL or points to what its type says, and one thread uses a simulator at a time.
 * Given NULL, a function returns LCDKIT_ERROR_NULL, or else 0 or NULL. */
#ifndef LCDKIT_SIM_H
#define LCDKIT_SIM_H

#include "lcdkit.h"

#ifdef __cplusplus
extern "C" {
#endif

/** A simulated module on a virtual clock, which judges all traffic by the datasheet. */
typedef struct lcdkit_sim lcdkit_sim;

/** A new simulator of a module, powered on at time 0 with its typical oscillator. */
#define LCDKIT_SIM_NEW(MODULE) \
    lcdkit_sim_new_(LCDKIT_OF_(MODULE, NAME), LCDKIT_MODULE(MODULE), LCDKIT_OF_(MODULE, LIMITS_), \
                    LCDKIT_OF_(MODULE, ROM_)(CHART_), \
                    (const uint32_t *)(const void *)(LCDKIT_ROM(MODULE) + 1), \
                    LCDKIT_ROM(MODULE)->range_count)
lcdkit_sim *lcdkit_sim_new_(const char *name, const lcdkit_module *module,
                            const lcdkit_limits *limits, const char *chart,
                            const uint32_t *ranges, size_t range_count);

/** Frees a simulator, and the strings that it has given. */
void lcdkit_sim_free(lcdkit_sim *sim);

/** Sets the oscillator of every controller. Execution times scale as 1/f. */
lcdkit_status lcdkit_sim_set_oscillator_khz(lcdkit_sim *sim, uint32_t khz);

/* ---- The bus ----
 *
 * These are the callbacks of an lcdkit_port whose `user` is the simulator. After lcdkit_sim_connect
 * any other driver can call them too. Pins take no time; lcdkit_sim_delay_ns lets it pass. */

void lcdkit_sim_delay_ns(void *sim, uint32_t ns);
uint32_t lcdkit_sim_now_us(void *sim);
lcdkit_status lcdkit_sim_set_control(void *sim, uint8_t bits);
lcdkit_status lcdkit_sim_set_data(void *sim, uint8_t value);
lcdkit_status lcdkit_sim_release_data(void *sim);
lcdkit_status lcdkit_sim_read_data(void *sim, uint8_t *value);
lcdkit_status lcdkit_sim_i2c_write(void *sim, uint8_t address, const uint8_t *bytes, size_t count);
lcdkit_status lcdkit_sim_spi_write(void *sim, uint8_t byte);
lcdkit_status lcdkit_sim_spi_transfer(void *sim, const uint8_t *bytes, size_t count);

lcdkit_status lcdkit_sim_wire_parallel_(lcdkit_sim *sim, uint8_t lines);
lcdkit_status lcdkit_sim_wire_spi_(lcdkit_sim *sim);
lcdkit_status lcdkit_sim_wire_serial_(lcdkit_sim *sim, const lcdkit_adapter *adapter,
                                      uint8_t address, uint16_t clock_khz);

/** Wires the simulator as the port's `bus`, `adapter`, `address` and `clock_khz` say, with R/W on a
 *  parallel bus, and points the port's `user` and callbacks at it. `write` stays yours: have it
 *  call lcdkit_sim_set_control, lcdkit_sim_set_data and lcdkit_sim_delay_ns. */
static inline lcdkit_status lcdkit_sim_connect(lcdkit_sim *sim, lcdkit_port *port) {
    if (!sim || !port || !port->bus) return LCDKIT_ERROR_NULL;
    port->user = sim;
    port->call_ns = 0;
    port->delay_ns = lcdkit_sim_delay_ns;
    port->set_control = lcdkit_sim_set_control;
    port->set_data = lcdkit_sim_set_data;
    port->release_data = lcdkit_sim_release_data;
    port->read_data = lcdkit_sim_read_data;
    port->i2c_write = lcdkit_sim_i2c_write;
    port->spi_write = lcdkit_sim_spi_write;
    port->spi_transfer = lcdkit_sim_spi_transfer;
    if (port->bus == &lcdkit_bus_spi) return lcdkit_sim_wire_spi_(sim);
    if (port->bus == &lcdkit_bus_gpio4 || port->bus == &lcdkit_bus_gpio4_busy_flag) {
        return lcdkit_sim_wire_parallel_(sim, 4);
    }
    if (port->bus == &lcdkit_bus_gpio8 || port->bus == &lcdkit_bus_gpio8_busy_flag) {
        return lcdkit_sim_wire_parallel_(sim, 8);
    }
    if (port->bus == &lcdkit_bus_own4 || port->bus == &lcdkit_bus_own4_waiting) {
        return lcdkit_sim_wire_parallel_(sim, 4);
    }
    if (port->bus == &lcdkit_bus_own8 || port->bus == &lcdkit_bus_own8_waiting) {
        return lcdkit_sim_wire_parallel_(sim, 8);
    }
    return lcdkit_sim_wire_serial_(sim, port->adapter, port->address, port->clock_khz);
}

/* ---- What a viewer sees ---- */

/** 1 if the screen shows these rows, parted by "\n", and there has been no violation. Otherwise 0,
 *  and standard error says what is wrong. Trailing blanks and blank rows may be left out. A cell
 *  matches any character that the ROM gives its code, and a glyph matches its slot. */
uint8_t lcdkit_sim_shows(lcdkit_sim *sim, const char *rows);

/** Makes CGRAM cells with the dots of these glyphs read as their characters. */
lcdkit_status lcdkit_sim_name_glyphs(lcdkit_sim *sim, const lcdkit_glyph *glyphs, size_t count);

/** A row as UTF-8 without trailing blanks, or NULL if there is none. A CGRAM cell is the named or
 *  built-in glyph that has its dots, or else its slot as lcdkit_print takes it. The string lasts
 *  until the next call for this row. */
const char *lcdkit_sim_row(lcdkit_sim *sim, uint8_t row);

/** The same for a reader: a cell that stands for several characters is the likeliest among its
 *  neighbours, such as the degree sign after a number. */
const char *lcdkit_sim_row_as_meant(lcdkit_sim *sim, uint8_t row);

/** The top eight rows of a cell's dots, without the cursor, with the left dot in bit 4. */
lcdkit_status lcdkit_sim_dots(lcdkit_sim *sim, uint8_t row, uint8_t column, uint8_t rows[8]);

#define LCDKIT_SIM_UNDERLINE 1
#define LCDKIT_SIM_BLINK 2

/** Which of LCDKIT_SIM_UNDERLINE and LCDKIT_SIM_BLINK show in a cell. */
uint8_t lcdkit_sim_cursor(lcdkit_sim *sim, uint8_t row, uint8_t column);

/** 1 if a backpack lights the backlight. */
uint8_t lcdkit_sim_backlight(lcdkit_sim *sim);

/** The backlight's colour as 0xRRGGBB, or 0 if it has no colours. */
uint32_t lcdkit_sim_color(lcdkit_sim *sim);

/* ---- The traffic ---- */

/** The virtual time. */
uint64_t lcdkit_sim_now_ns(lcdkit_sim *sim);

/** How many instructions and data bytes the controllers have been sent. */
uint64_t lcdkit_sim_writes(lcdkit_sim *sim);

/** How often the traffic has broken the datasheet. */
uint64_t lcdkit_sim_violation_count(lcdkit_sim *sim);

/** A violation in plain words, in order of time, or NULL past the last. The first 100 of each kind
 *  are kept. The string lasts until the next call. */
const char *lcdkit_sim_violation(lcdkit_sim *sim, size_t index);

/** Forgets the violations so far, such as those that a fault has caused. */
lcdkit_status lcdkit_sim_clear_violations(lcdkit_sim *sim);

/** Starts a new recording of every edge. */
lcdkit_status lcdkit_sim_record_waveform(lcdkit_sim *sim);

/** Writes the recording as a VCD file. Gives 1, or 0 with the reason on standard error. */
uint8_t lcdkit_sim_write_vcd(lcdkit_sim *sim, const char *path);

/* ---- Faults ---- */

/** An extra pulse on the enable of controller `which`, before one of its strobes. */
#define LCDKIT_SIM_STRAY_PULSE 0
/** Controller `which` misses one of its strobes. */
#define LCDKIT_SIM_LOST_PULSE 1
/** Data line `which` is inverted for one strobe. */
#define LCDKIT_SIM_FLIPPED_LINE 2
/** Bit `which` is inverted in one I2C or SPI byte. */
#define LCDKIT_SIM_FLIPPED_BIT 3
/** The supply drops out and comes back, before a strobe or byte. */
#define LCDKIT_SIM_POWER_CYCLE 4
/** The busy flag of controller `which` reads 1, until lcdkit_sim_clear_faults. */
#define LCDKIT_SIM_STUCK_BUSY 5
/** An I2C or SPI byte fails. */
#define LCDKIT_SIM_BUS_ERROR 6
/** An operation on one control pin, or on the data lines, fails. */
#define LCDKIT_SIM_PIN_ERROR 7
/** Nothing is acknowledged, until lcdkit_sim_clear_faults. */
#define LCDKIT_SIM_NO_ACKNOWLEDGE 8

/** Makes a fault happen after this many of the strobes, bytes or operations that it concerns. With
 *  0 it happens now, or at the next chance. */
lcdkit_status lcdkit_sim_schedule(lcdkit_sim *sim, uint8_t fault, uint8_t which, uint32_t after);

/** Cancels the faults to come, and ends those that last. Damage that is done stays. */
lcdkit_status lcdkit_sim_clear_faults(lcdkit_sim *sim);

#ifdef __cplusplus
}
#endif

#endif
