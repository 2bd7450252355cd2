/* The first release's example: a 40x4 on pin callbacks of an ATmega328P at 16 MHz.
 *
 *     PB0 RS    PB2 E1    PB3 E2    PC0..PC3 D4..D7    R/W grounded
 *
 * The LED on PB5 is lit while the frame is sent. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <util/delay_basic.h>

#include "lcdkit.h"

#define PANEL JHB4004A

static lcdkit_status set_control(void *user, uint8_t bits) {
    (void)user;
    PORTB = (PORTB & 0xF0) | bits;
    return LCDKIT_OK;
}

static lcdkit_status set_data(void *user, uint8_t value) {
    (void)user;
    PORTC = (PORTC & 0xF0) | value;
    return LCDKIT_OK;
}

/* A turn of the loop takes 250 ns. 1/256 + 1/8192 is more than 1/250, and needs no division. */
static void delay_ns(void *user, uint32_t ns) {
    uint8_t turns = ns >> 8, extra = turns / 32 + 2;
    uint16_t laps = ns >> 16;
    (void)user;
    _delay_loop_2(turns + extra);
    while (laps--) _delay_loop_2(263);
}

static const lcdkit_port port = {
    .version = LCDKIT_PORT_VERSION,
    .bus = &lcdkit_bus_gpio4,
    .timing = LCDKIT_TIMING_TYPICAL,
    .enables = 2,
    .set_control = set_control,
    .set_data = set_data,
    .delay_ns = delay_ns,
    /* 12 cycles: a callback's five instructions, its return, and the next call. */
    .call_ns = 750,
};

static lcdkit_lcd lcd[LCDKIT_STORAGE(PANEL)];

int main(void) {
    DDRB = _BV(PB0) | _BV(PB2) | _BV(PB3) | _BV(PB5);
    DDRC = 0x0F;

    if (lcdkit_init(lcd, sizeof lcd, LCDKIT_MODULE(PANEL), &port) == LCDKIT_OK) {
        lcdkit_print(lcd, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/"
                          "abcdefghijklmnopqrstuvwxyz!#$%&()<=>?@[]"
                          "lcdkit-on-an-ATmega328P:-every-cell-of-a"
                          "40x4,written-through-real-port-pins.....");
        PORTB |= _BV(PB5);
        lcdkit_flush(lcd);
        PORTB &= ~_BV(PB5);
    }

    cli();
    sleep_mode();
    return 0;
}
