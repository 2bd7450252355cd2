/* Runs a sketch under simavr at 16 MHz, and writes what reaches the display as VCD.
 *
 *     board MCU SKETCH.elf TRACE.vcd MILLISECONDS WIRE...
 *
 * A wire is a line of the display and a port's pin, as `rs=B4`. With `i2c=0x27` the trace is of
 * the I2C bus, where a device acknowledges that address. With `latch=B2` SPI feeds a shift
 * register, whose outputs are the pins Q0 to Q7. With `cs=B2` the trace has SPI itself.
 *
 * Each value that the sketch writes to GPIOR0 is printed with its time in nanoseconds. The run ends
 * at 255, or when the time is up. The deepest stack is then printed, in bytes. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <simavr/avr_ioport.h>
#include <simavr/avr_spi.h>
#include <simavr/avr_twi.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>

enum { KHZ = 16000, TICKS_PER_CYCLE = 625, GPIOR0 = 0x3E, LAST_MARK = 255, MOST_WIRES = 16 };

/* ---- The trace ---- */

typedef struct {
    const char *name;
    /* The pin is high if this bit is set in both. */
    const uint8_t *output, *direction;
    uint8_t mask;
    int level;
} wire;

static wire wires[MOST_WIRES], latch;
static int wire_count;
static FILE *trace;

static void record(wire *line, int level, uint64_t cycle) {
    if (level == line->level) return;
    fprintf(trace, "#%" PRIu64 "\n%d%c\n", cycle * TICKS_PER_CYCLE, level, 'a' + (int)(line - wires));
    line->level = level;
}

static int is_high(const wire *pin) { return (*pin->output & *pin->direction & pin->mask) != 0; }

static avr_io_t *peripheral(avr_io_t *from, const char *kind) {
    while (from && strcmp(from->kind, kind) != 0) from = from->next;
    return from;
}

/* ---- The I2C master, in place of simavr's, whose bytes take no time ---- */

enum { TWINT = 0x80, TWSTA = 0x20, TWSTO = 0x10, TWEN = 0x04, PRESCALER = 0x03 };
enum { STARTED = 0x08, ADDRESS_ACK = 0x18, ADDRESS_NACK = 0x20, DATA_ACK = 0x28, IDLE = 0xF8 };

static struct {
    avr_twi_t *registers;
    wire *scl, *sda;
    long device;
    uint8_t status;
} i2c;

/* One bit time, in which SDA has a level for each half of SCL. Gives the cycle at which it ends. */
static uint64_t i2c_bit(const avr_t *avr, uint64_t from, int first_scl, int first_sda, int last_sda) {
    const int prescaler = avr->data[i2c.registers->r_twsr] & PRESCALER;
    const uint64_t span = 16 + (2 * avr->data[i2c.registers->r_twbr] << 2 * prescaler);
    record(i2c.scl, first_scl, from);
    record(i2c.sda, first_sda, from + span / 4);
    record(i2c.scl, 1, from + span / 2);
    record(i2c.sda, last_sda, from + span * 3 / 4);
    return from + span;
}

static avr_cycle_count_t i2c_done(avr_t *avr, avr_cycle_count_t when, void *unused) {
    uint8_t *status = &avr->data[i2c.registers->r_twsr];
    (void)when, (void)unused;
    *status = (*status & PRESCALER) | i2c.status;
    if (i2c.status == IDLE) {
        avr->data[i2c.registers->r_twcr] &= ~TWSTO;
    } else {
        avr_raise_interrupt(avr, &i2c.registers->twi);
    }
    return 0;
}

static void i2c_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *unused) {
    uint64_t end = avr->cycle;
    (void)unused;
    avr->data[address] = (value & ~TWINT) | (avr->data[address] & ~value & TWINT);
    if (!(value & TWEN) || !(value & TWINT)) return;
    avr_clear_interrupt(avr, &i2c.registers->twi);
    if (value & TWSTO) {
        end = i2c_bit(avr, end, 0, 0, 1);
        i2c.status = IDLE;
    } else if (value & TWSTA) {
        end = i2c_bit(avr, end, i2c.status == IDLE, 1, 0);
        i2c.status = STARTED;
    } else {
        const uint8_t byte = avr->data[i2c.registers->r_twdr];
        const int refused = i2c.status == STARTED && byte != i2c.device << 1;
        for (int bit = 7; bit >= 0; bit--) end = i2c_bit(avr, end, 0, byte >> bit & 1, byte >> bit & 1);
        end = i2c_bit(avr, end, 0, refused, refused);
        i2c.status = refused ? ADDRESS_NACK : i2c.status == STARTED ? ADDRESS_ACK : DATA_ACK;
    }
    avr_cycle_timer_register(avr, end - avr->cycle, i2c_done, NULL);
}

static void connect_i2c(avr_t *avr, const char *device) {
    i2c.registers = (avr_twi_t *)peripheral(avr->io_port, "twi");
    i2c.device = strtol(device, NULL, 0);
    i2c.status = IDLE;
    i2c.scl = &wires[wire_count++];
    i2c.sda = &wires[wire_count++];
    *i2c.scl = (wire){.name = "scl", .level = 1};
    *i2c.sda = (wire){.name = "sda", .level = 1};
    avr->io[AVR_DATA_TO_IO(i2c.registers->r_twcr)].w.c = i2c_control;
}

/* ---- The SPI master, in place of simavr's, whose bytes all take 100 us ---- */

enum { CPOL = 0x08, CPHA = 0x04, RATE = 0x03, DOUBLE_RATE = 0x01 };

static struct {
    avr_spi_t *registers;
    /* Unless a shift register is there. */
    wire *sck, *mosi;
    uint8_t shifted, latched;
} spi;

static uint64_t spi_half_bit(const avr_t *avr) {
    static const int dividers[] = {2, 8, 32, 64};
    return dividers[avr->data[spi.registers->r_spcr] & RATE] >> (avr->data[spi.registers->r_spsr] & DOUBLE_RATE);
}

static avr_cycle_count_t spi_done(avr_t *avr, avr_cycle_count_t when, void *unused) {
    const uint8_t mode = avr->data[spi.registers->r_spcr];
    const int idle = (mode & CPOL) != 0, first = idle ^ ((mode & CPHA) != 0);
    const uint64_t half = spi_half_bit(avr);
    (void)unused;
    spi.shifted = avr->data[spi.registers->r_spdr];
    if (spi.sck) {
        for (int bit = 7; bit >= 0; bit--) {
            record(spi.sck, first, when - (2 * bit + 2) * half);
            record(spi.mosi, spi.shifted >> bit & 1, when - (2 * bit + 2) * half);
            record(spi.sck, !first, when - (2 * bit + 1) * half);
        }
        record(spi.sck, idle, when);
    }
    avr_raise_interrupt(avr, &spi.registers->spi);
    return 0;
}

static void spi_start(avr_t *avr, avr_io_addr_t address, uint8_t value, void *unused) {
    (void)unused;
    avr->data[address] = value;
    avr_regbit_clear(avr, spi.registers->spi.raised);
    avr_cycle_timer_register(avr, 16 * spi_half_bit(avr), spi_done, NULL);
}

static void connect_spi(avr_t *avr) {
    spi.registers = (avr_spi_t *)peripheral(avr->io_port, "spi");
    avr->io[AVR_DATA_TO_IO(spi.registers->r_spdr)].w.c = spi_start;
}

/* ---- The board ---- */

static int connect_pin(avr_t *avr, wire *line, const char *pin) {
    static const uint8_t always = 0xFF;
    avr_io_t *port = peripheral(avr->io_port, "port");
    line->mask = 1 << (pin[1] - '0');
    if (pin[0] == 'Q') {
        line->output = &spi.latched;
        line->direction = &always;
        return 1;
    }
    while (port && ((avr_ioport_t *)port)->name != pin[0]) port = peripheral(port->next, "port");
    if (!port) return 0;
    line->output = &avr->data[((avr_ioport_t *)port)->r_port];
    line->direction = &avr->data[((avr_ioport_t *)port)->r_ddr];
    return 1;
}

static int connect(avr_t *avr, char *argument) {
    const char *name = strtok(argument, "="), *value = strtok(NULL, "");
    if (!value || wire_count + 3 > MOST_WIRES) return 0;
    if (strcmp(name, "i2c") == 0) {
        connect_i2c(avr, value);
        return 1;
    }
    if (strcmp(name, "latch") == 0) {
        connect_spi(avr);
        return connect_pin(avr, &latch, value);
    }
    if (strcmp(name, "cs") == 0) {
        connect_spi(avr);
        const uint8_t *mode = &avr->data[spi.registers->r_spcr];
        spi.sck = &wires[wire_count++];
        spi.mosi = &wires[wire_count++];
        *spi.sck = (wire){.name = "sck", .output = mode, .direction = mode, .mask = CPOL};
        *spi.mosi = (wire){.name = "mosi"};
    }
    wires[wire_count].name = name;
    return connect_pin(avr, &wires[wire_count++], value);
}

static void mark(avr_t *avr, avr_io_addr_t address, uint8_t value, void *unused) {
    (void)unused;
    avr->data[address] = value;
    printf("mark %d %" PRIu64 "\n", value, (uint64_t)avr->cycle * TICKS_PER_CYCLE / 10);
}

static unsigned stack_pointer(const avr_t *avr) { return avr->data[R_SPH] << 8 | avr->data[R_SPL]; }

int main(int count, char **arguments) {
    static elf_firmware_t firmware;
    avr_t *avr = count > 5 ? avr_make_mcu_by_name(arguments[1]) : NULL;
    int state = cpu_Running;
    unsigned deepest = 0, settled = 0;

    if (!avr || elf_read_firmware(arguments[2], &firmware) != 0) return 2;
    if (!(trace = fopen(arguments[3], "w"))) return 2;
    avr_init(avr);
    firmware.frequency = KHZ * 1000;
    avr_load_firmware(avr, &firmware);
    avr_register_io_write(avr, GPIOR0, mark, NULL);
    for (int index = 5; index < count; index++) {
        if (!connect(avr, arguments[index])) return 2;
    }

    fputs("$timescale 100 ps $end\n", trace);
    for (int n = 0; n < wire_count; n++) fprintf(trace, "$var wire 1 %c %s $end\n", 'a' + n, wires[n].name);
    fputs("$enddefinitions $end\n#0\n", trace);
    for (int n = 0; n < wire_count; n++) fprintf(trace, "%d%c\n", wires[n].level, 'a' + n);

    const uint64_t cycles = strtoull(arguments[4], NULL, 10) * KHZ;
    while (state == cpu_Running && avr->cycle < cycles && avr->data[GPIOR0] != LAST_MARK) {
        const unsigned before = stack_pointer(avr);
        state = avr_run(avr);
        /* A frame is made by writing one half of the pointer, and two instructions later the other. */
        settled = stack_pointer(avr) == before ? settled + 1 : 0;
        if (avr->ramend - stack_pointer(avr) > deepest && (settled >= 2 || before - stack_pointer(avr) - 1 < 3)) {
            deepest = avr->ramend - stack_pointer(avr);
        }
        if (latch.output) {
            if (is_high(&latch) && !latch.level) spi.latched = spi.shifted;
            latch.level = is_high(&latch);
        }
        for (wire *line = wires; line < wires + wire_count; line++) {
            if (line->output) record(line, is_high(line), avr->cycle);
        }
    }
    printf("stack %u\n", deepest);
    return fclose(trace) == 0 && state == cpu_Running ? 0 : 1;
}
