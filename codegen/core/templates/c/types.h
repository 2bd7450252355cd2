/* ---- Results ---- */

/** LCDKIT_OK or an error. Only the first two errors can follow bus traffic. */
typedef uint8_t lcdkit_status;

#define LCDKIT_OK 0
/** A callback failed. The next flush recovers the display. */
#define LCDKIT_ERROR_BUS 1
/** The busy flag stayed set for four times as long as Clear takes. */
#define LCDKIT_ERROR_TIMEOUT 2
/** The bus does not fit the module or the backpack, or cannot read or set the backlight, or its
 *  I2C address has more than seven bits. */
#define LCDKIT_ERROR_WRONG_BUS 3
/** The position is off the screen. */
#define LCDKIT_ERROR_OFF_SCREEN 4
/** There is no such glyph slot, address, controller, contrast or constant. */
#define LCDKIT_ERROR_OUT_OF_RANGE 5
/** An argument, or a member of the port that its bus needs, is NULL. */
#define LCDKIT_ERROR_NULL 6
/** The storage is too small for the module, or misaligned. */
#define LCDKIT_ERROR_STORAGE 7
/** A struct's version is unset, or newer than the library. */
#define LCDKIT_ERROR_VERSION 8
/** The storage holds no display. */
#define LCDKIT_ERROR_NOT_INITIALISED 9
/** Another call on this display is under way: this one comes from a callback or an interrupt. */
#define LCDKIT_ERROR_REENTERED 10
/** This call needs lcdkit_use_unicode first. */
#define LCDKIT_ERROR_NO_UNICODE 11
/** Formatting failed, or gave more than LCDKIT_PRINTF_BYTES. What fitted is printed. */
#define LCDKIT_ERROR_TRUNCATED 12

/* ---- What the generator writes ----
 *
 * Reach these through the macros that each one names. Their members are not for your use. */

/** Neighbouring cells of one row that have consecutive DDRAM addresses. */
typedef struct lcdkit_run {
    uint8_t cell, length, controller, address;
} lcdkit_run;

/** One extra instruction of a controller's initialisation. */
typedef struct lcdkit_step {
    uint8_t instruction, contrast_shift, contrast_mask, wait_ms;
} lcdkit_step;

/* The version of a module that an lcdkit_dialect and its tape of writes follow. Its actions, which
 * only the simulator needs, then come last in its limits of the same version. */
#define LCDKIT_COMPILED_ 0x80

/** What the driver needs to know of a module: see LCDKIT_MODULE. */
typedef struct lcdkit_module {
    uint8_t version, columns, rows, controllers, lines, i2c_address;
    uint8_t run_count, step_count, contrast, contrast_max;
    uint16_t i2c_max_khz, setup_ns, high_ns, read_high_ns, low_ns;
    uint8_t ascii[16];
    lcdkit_run runs[8];
    uint32_t waits[3][8];
    lcdkit_step steps[12]; /* The last, if unused, is 0 or the sum of the ROM's ranges. */
} lcdkit_module;

/** Where a controller departs from the usual instruction set. It follows an lcdkit_module of
 *  version 2 in memory. Then come a byte that counts the module's actions, and those. */
typedef struct lcdkit_dialect {
    uint8_t slots, made_slots, aliases;
    uint8_t line_length, line_stride, line_count, line_steps, line_shifts;
    uint8_t function, function_mask, function_rotate, brightness, wakes, color_address;
    uint8_t pins, spi, spi_start[2];
    uint16_t spi_gap_ns;
} lcdkit_dialect;

/** One write of a module's start, recovery or settings. */
typedef struct lcdkit_action {
    uint8_t when, buses, kind, byte, register_, setting, rotate, mask, wait, wait_ms;
} lcdkit_action;

/** The timing of one strobe of the parallel bus. */
typedef struct lcdkit_bus_limits {
    uint16_t cycle_ns, pulse_ns, address_setup_ns, address_hold_ns, data_ns, data_hold_ns;
} lcdkit_bus_limits;

/** The datasheet figures by which the simulator judges traffic. */
typedef struct lcdkit_limits {
    uint8_t version, extended;
    uint16_t reference_khz, profile_khz[3], fastest_khz;
    uint32_t instruction_ns, data_ns, clear_ns, power_on_ns, wake_ns[2], flag_delay_ns;
    lcdkit_bus_limits write, read;
} lcdkit_limits;

/** The limits of a module's own SPI. It follows an lcdkit_limits of version 2 in memory, and its
 *  lcdkit_opcodes follow it. */
typedef struct lcdkit_protocol {
    uint16_t spi_min_khz, spi_max_khz;
    uint8_t spi_mode, opcode_count;
} lcdkit_protocol;

/** Consecutive instructions of one of a controller's own tables. */
typedef struct lcdkit_opcodes {
    uint8_t function, inner, first, last, effect;
} lcdkit_opcodes;

/** How a backpack's eight outputs reach a parallel module, such as lcdkit_adapter_pcf8574. */
typedef struct lcdkit_adapter {
    uint8_t version, chip;
    uint16_t i2c_max_khz;
    uint8_t i2c_address, rs, rw, e1, e2, data[4], backlight, backlight_low;
    uint8_t has_register, register_, setup_count, setup[4][2];
} lcdkit_adapter;

/** Further set-up writes, and a backlight's colours. It follows an lcdkit_adapter of version 2. */
typedef struct lcdkit_adapter_extras {
    uint8_t setup_count, setup[4][2], color[3], color_register;
} lcdkit_adapter_extras;

/** The head of a character ROM's tables, which follow it in memory: see LCDKIT_ROM. */
typedef struct lcdkit_rom {
    uint32_t version;
    uint16_t range_count, pair_count;
} lcdkit_rom;

/** How to draw one character, should the ROM lack it: see LCDKIT_GLYPH. */
typedef struct lcdkit_glyph {
    uint16_t character, base;
    uint8_t mark, dots[5];
} lcdkit_glyph;

/** An array of glyphs: see LCDKIT_GLYPH_SET. */
typedef struct lcdkit_glyph_set {
    size_t version;
    const lcdkit_glyph *glyphs;
    size_t count;
} lcdkit_glyph_set;

/* ---- The port ---- */

/** A kind of bus. Firmware carries the code of those that it names. */
typedef struct lcdkit_bus lcdkit_bus;

/** Pins, with D4 to D7. Needs set_control and set_data. */
extern const lcdkit_bus lcdkit_bus_gpio4;
/** Pins, with D0 to D7. Needs set_control and set_data. */
extern const lcdkit_bus lcdkit_bus_gpio8;
/** As lcdkit_bus_gpio4, but waits by the busy flag. Also needs release_data and read_data. */
extern const lcdkit_bus lcdkit_bus_gpio4_busy_flag;
/** As lcdkit_bus_gpio8, but waits by the busy flag. Also needs release_data and read_data. */
extern const lcdkit_bus lcdkit_bus_gpio8_busy_flag;
/** A module that speaks I2C itself. Needs i2c_write. */
extern const lcdkit_bus lcdkit_bus_i2c;
/** A module that speaks SPI itself. Needs spi_transfer, and set_control if it has an RS pin. */
extern const lcdkit_bus lcdkit_bus_spi;
/** A parallel module behind an I2C expander. Needs adapter and i2c_write. */
extern const lcdkit_bus lcdkit_bus_i2c_backpack;
/** A parallel module behind a shift register. Needs adapter and spi_write. */
extern const lcdkit_bus lcdkit_bus_spi_backpack;
/** Any other way to a parallel module's D4 to D7. Needs write. */
extern const lcdkit_bus lcdkit_bus_own4;
/** Any other way to its D0 to D7. Needs write. */
extern const lcdkit_bus lcdkit_bus_own8;
/** As lcdkit_bus_own4, but write first waits until the controllers that it strobes are free. Blocking
 *  calls then wait only while they start the display or change a setting. */
extern const lcdkit_bus lcdkit_bus_own4_waiting;
/** As lcdkit_bus_own8, and likewise. */
extern const lcdkit_bus lcdkit_bus_own8_waiting;

/* The Arduino library's pins on an AVR, which wait by a timer. */
extern const lcdkit_bus lcdkit_bus_timed4_;
extern const lcdkit_bus lcdkit_bus_timed8_;
/* Its backpacks that have only their outputs. */
extern const lcdkit_bus lcdkit_bus_plain_backpack_;

/** The bits that set_control and write are given. A module with one controller has E1 only. */
#define LCDKIT_RS 1
#define LCDKIT_RW 2
#define LCDKIT_E1 4
#define LCDKIT_E2 8
/** For write: there is one strobe only, so four data lines take just the high nibble. */
#define LCDKIT_NIBBLE 16
/** For write: the backlight is to be on. */
#define LCDKIT_BACKLIGHT 32

/** Allows for the slowest oscillator in the controller's datasheet, and a slowly rising supply. */
#define LCDKIT_TIMING_SAFE 0
/** Allows for the typical oscillator, which is what other drivers assume. */
#define LCDKIT_TIMING_TYPICAL 1
/** Allows for the whole temperature range. */
#define LCDKIT_TIMING_WIDE 2

typedef struct lcdkit_clock_code lcdkit_clock_code;
extern const lcdkit_clock_code lcdkit_clock_code_;

/** A clock, so that blocking calls count the time that your code and slow pins take towards each
 *  wait. It is not const. Give each display its own: sharing one is safe within a thread, but
 *  saves less time. */
typedef struct lcdkit_clock {
    uint16_t version, tick_us;
    uint32_t deadlines_[3];
    uint32_t (*now_us)(void *user);
    const lcdkit_clock_code *code_;
    const void *owner_;
} lcdkit_clock;

/** Initialises an lcdkit_clock. `now_us(user)` reads microseconds that may wrap at any count, and
 *  that lag the true time by less than `tick_us`. */
#define LCDKIT_CLOCK(now_us, tick_us) { 1, tick_us, {0, 0, 0}, now_us, &lcdkit_clock_code_, NULL }

/** For the `version` of an lcdkit_port. */
#define LCDKIT_PORT_VERSION 2

/** How to reach one display. Leave what you do not need zero.
 *
 *  A callback that returns a status gives LCDKIT_OK, or anything else if it failed. */
typedef struct lcdkit_port {
    /** LCDKIT_PORT_VERSION. */
    uint8_t version;
    /** One of LCDKIT_TIMING_*. */
    uint8_t timing;
    /** Pins: 2 if set_control or write drives E2 as well as E1, as a 40x4 needs. */
    uint8_t enables;
    /** I2C: the 7-bit address, or 0 for the descriptor's. */
    uint8_t address;
    /** I2C: the clock is at most this fast; 0 for the fastest that the part allows. On I2C and SPI,
     *  lcdkit_poll_for counts by it, and takes 0 for 100 kHz and for 1 MHz. */
    uint16_t clock_khz;
    /** Pins: the least time from one pin callback's effect on the lines to the next one's. A strobe
     *  is then timed by repeating callbacks and not by delay_ns, so too high a figure breaks the
     *  timing. With write: the least time of that callback for a whole byte. */
    uint16_t call_ns;
    /** One of lcdkit_bus_*. */
    const lcdkit_bus *bus;
    /** The first argument of each callback. */
    void *user;
    /** Waits at least this long, which is never over 8.4 ms. Every bus needs it. */
    void (*delay_ns)(void *user, uint32_t ns);
    /** Optional. */
    lcdkit_clock *clock;
    /** Sets RS, R/W, E1 and E2. The order is free: enables change alone, except to bring the
     *  bus to rest before an initialisation or a recovery. */
    lcdkit_status (*set_control)(void *user, uint8_t bits);
    /** Drives the data lines, also after release_data. Bit 0 is D4 on a 4-bit bus, else D0. */
    lcdkit_status (*set_data)(void *user, uint8_t value);
    /** With R/W wired: stops driving the data lines, so that the module can. */
    lcdkit_status (*release_data)(void *user);
    /** With R/W wired: reads the data lines, in the bit order of set_data. */
    lcdkit_status (*read_data)(void *user, uint8_t *value);
    /** Sends START, the 7-bit address, at most 32 bytes and STOP, and returns when that is done. */
    lcdkit_status (*i2c_write)(void *user, uint8_t address, const uint8_t *bytes, size_t count);
    /** Shifts out one byte in mode 0, top bit first, and latches it. */
    lcdkit_status (*spi_write)(void *user, uint8_t byte);
    /** A backpack: one of lcdkit_adapter_*. NULL on any other bus. */
    const lcdkit_adapter *adapter;
    /** Puts one write on a parallel module's pins, with R/W low: `byte`, high nibble first on four
     *  lines, with the RS and the enables of `control`. With no enable, it only sets the backlight
     *  and makes sure that the enables are low. The timing within a strobe is yours to keep. The
     *  controllers are then busy for `busy_ns`. */
    lcdkit_status (*write)(void *user, uint8_t control, uint8_t byte, uint32_t busy_ns);
    /** Lowers chip select, sends the bytes top bit first in the module's mode, and raises it. */
    lcdkit_status (*spi_transfer)(void *user, const uint8_t *bytes, size_t count);
    /** Optional, on any bus: switches a backlight that is on a pin of its own. */
    lcdkit_status (*set_backlight)(void *user, uint8_t on);
} lcdkit_port;

/* ---- Storage ---- */

/** An array of these holds a buffered display: `lcdkit_lcd lcd[LCDKIT_STORAGE(JHD1804)]`. */
typedef struct lcdkit_lcd {
    void *word_;
} lcdkit_lcd;

/** An array of these holds what Unicode adds: `lcdkit_unicode u[LCDKIT_UNICODE_STORAGE(JHD1804)]`. */
typedef struct lcdkit_unicode {
    void *word_;
} lcdkit_unicode;

/** An array of these holds a display with no buffer: `lcdkit_direct lcd[LCDKIT_DIRECT_STORAGE]`. */
typedef struct lcdkit_direct {
    void *word_;
} lcdkit_direct;

#define LCDKIT_WORDS_(cells, two, four, eight) \
    ((2 * (size_t)(cells) + (sizeof(void *) == 2 ? two : sizeof(void *) == 4 ? four : eight) + \
      sizeof(void *) - 1) / sizeof(void *))

/** The length of the storage for a module of this many cells. */
#define LCDKIT_STORAGE_FOR(cells) LCDKIT_WORDS_(cells, 128, 128, 192)
#define LCDKIT_UNICODE_STORAGE_FOR(cells) LCDKIT_WORDS_(cells, 80, 128, 192)
/** The length of the storage for the instruction level, on any module. */
#define LCDKIT_DIRECT_STORAGE LCDKIT_WORDS_(0, 40, 56, 96)

/* The library asserts the same figures, for each target. */
typedef char lcdkit_layouts_are_the_librarys_[
    offsetof(lcdkit_port, bus) == 8 && sizeof(lcdkit_port) == 8 + 14 * sizeof(void *) &&
    offsetof(lcdkit_clock, now_us) == 16 && sizeof(lcdkit_clock) == 16 + 3 * sizeof(void *) &&
    offsetof(lcdkit_module, runs) == 36 && offsetof(lcdkit_module, waits) == 68 &&
    sizeof(lcdkit_module) == 212 &&
    offsetof(lcdkit_limits, write) == 40 && sizeof(lcdkit_limits) == 64 &&
    offsetof(lcdkit_adapter, setup) == 18 && sizeof(lcdkit_adapter) == 26 &&
    sizeof(lcdkit_glyph) == 10 && sizeof(lcdkit_rom) == 8 &&
    sizeof(lcdkit_glyph_set) == 3 * sizeof(void *) ? 1 : -1];
