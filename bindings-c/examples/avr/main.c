/* A 40x4 on the pins of an ATmega328P at 16 MHz.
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

/* When each controller last took a write, and for how long that keeps it busy, by timer 1. */
static struct {
    uint16_t since, ticks;
} busy[2];

/* A cycle takes 62 ns. E is high for 250 ns or more, and low for longer. */
static inline void strobe(uint8_t control, uint8_t nibble) {
    PORTC = (PORTC & 0xF0) | nibble;
    PORTB |= control;
    __builtin_avr_delay_cycles(2);
    PORTB &= ~(LCDKIT_E1 | LCDKIT_E2);
    __builtin_avr_delay_cycles(2);
}

/* One call a byte, which does its own waiting, so that the driver's time counts towards each wait. */
static lcdkit_status write(void *user, uint8_t control, uint8_t byte, uint32_t busy_ns) {
    /* A tick takes 500 ns. 1/512 + 1/16384 is more than 1/500, and needs no division. */
    const uint16_t coarse = (uint16_t)(busy_ns >> 8) / 2, ticks = coarse + coarse / 32 + 3;
    const uint8_t enables = control & (LCDKIT_E1 | LCDKIT_E2);
    (void)user;
    if (enables & LCDKIT_E1) while (TCNT1 - busy[0].since < busy[0].ticks) {}
    if (enables & LCDKIT_E2) while (TCNT1 - busy[1].since < busy[1].ticks) {}
    PORTB = (PORTB & 0xF0) | (control & LCDKIT_RS);
    strobe(enables, byte >> 4);
    if (!(control & LCDKIT_NIBBLE)) strobe(enables, byte & 0x0F);
    if (enables & LCDKIT_E1) busy[0].since = TCNT1, busy[0].ticks = ticks;
    if (enables & LCDKIT_E2) busy[1].since = TCNT1, busy[1].ticks = ticks;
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
    .bus = &lcdkit_bus_own4_waiting,
    .timing = LCDKIT_TIMING_TYPICAL,
    .enables = 2,
    .write = write,
    .delay_ns = delay_ns,
};

static lcdkit_lcd lcd[LCDKIT_STORAGE(PANEL)];

int main(void) {
    DDRB = _BV(PB0) | _BV(PB2) | _BV(PB3) | _BV(PB5);
    DDRC = 0x0F;
    TCCR1B = _BV(CS11);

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
