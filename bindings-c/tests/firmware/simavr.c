/* Runs the AVR example under simavr, and writes its pins as VCD, exact to the cycle.
 *
 * Usage: simavr FIRMWARE.elf TRACE.vcd. Prints the cycles for which the LED was lit, and the most
 * bytes that the stack held. */
#include <inttypes.h>
#include <stdio.h>

#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>

enum { DDRB = 0x24, PORTB = 0x25, DDRC = 0x27, PORTC = 0x28, LED = 1 << 5, HERTZ = 16000000 };

static const char *const wires[8] = {"rs", NULL, "e1", "e2", "d4", "d5", "d6", "d7"};

int main(int count, char **arguments) {
    static elf_firmware_t firmware;
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    FILE *trace = count == 3 ? fopen(arguments[2], "w") : NULL;
    uint64_t lit = 0;
    unsigned lowest, wire;
    int last = -1, state = cpu_Running, settling = 0;

    if (!avr || !trace || elf_read_firmware(arguments[1], &firmware) != 0) return 2;
    avr_init(avr);
    firmware.frequency = HERTZ;
    avr_load_firmware(avr, &firmware);
    lowest = avr->ramend;

    fputs("$timescale 100 ps $end\n", trace);
    for (wire = 0; wire < 8; wire++) {
        if (wires[wire]) fprintf(trace, "$var wire 1 %c %s $end\n", 'a' + wire, wires[wire]);
    }
    fputs("$enddefinitions $end\n", trace);

    while (state == cpu_Running && avr->cycle < HERTZ) {
        const uint8_t *data = avr->data;
        const uint64_t before = avr->cycle;
        const unsigned high = data[R_SPH], low = data[R_SPL];
        int levels;
        state = avr_run(avr);
        if (data[PORTB] & LED) lit += avr->cycle - before;

        /* A function moves the stack pointer a byte at a time: skip the state in between. */
        if (data[R_SPH] != high && data[R_SPL] == low) settling = 3;
        if (settling > 0) {
            settling--;
        } else if ((unsigned)(data[R_SPH] << 8 | data[R_SPL]) < lowest) {
            lowest = data[R_SPH] << 8 | data[R_SPL];
        }

        levels = (data[PORTB] & data[DDRB] & 0x0F) | (data[PORTC] & data[DDRC] & 0x0F) << 4;
        if (levels == last) continue;
        fprintf(trace, "#%" PRIu64 "\n", last < 0 ? 0 : (uint64_t)avr->cycle * 625);
        for (wire = 0; wire < 8; wire++) {
            if (wires[wire]) fprintf(trace, "%d%c\n", levels >> wire & 1, 'a' + wire);
        }
        last = levels;
    }
    fprintf(trace, "#%" PRIu64 "\n", (uint64_t)avr->cycle * 625);
    printf("%" PRIu64 " %u\n", lit, avr->ramend - lowest);
    return fclose(trace) == 0 && state == cpu_Done ? 0 : 1;
}
