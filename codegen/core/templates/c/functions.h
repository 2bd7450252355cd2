/* ---- The buffered display ----
 *
 * Drawing changes only the buffer. lcdkit_flush or lcdkit_poll then sends what differs from the
 * display. Rows and columns count from 0. */

/** Waits for the supply to settle, initialises the display, and leaves it on and blank, whatever
 *  state it was in. `size` is `sizeof` the storage. A second call starts afresh, without Unicode.
 *
 *  After LCDKIT_ERROR_BUS or LCDKIT_ERROR_TIMEOUT the display can be used, and each flush tries
 *  again. After any other error the storage is as it was. */
lcdkit_status lcdkit_init(lcdkit_lcd *lcd, size_t size, const lcdkit_module *module,
                          const lcdkit_port *port);

/** As lcdkit_init, but sends nothing: the first flush or polls initialise the display. On I2C they
 *  ask whether it is there before they wait for its supply. */
lcdkit_status lcdkit_init_later(lcdkit_lcd *lcd, size_t size, const lcdkit_module *module,
                                const lcdkit_port *port);

/** From now on maps text to the module's ROM, and draws what that lacks from the glyph sets, where
 *  earlier ones win. Without this, all but ASCII shows as `?`.
 *
 *  `size` is `sizeof` the storage, and `rom` is LCDKIT_ROM of the module: another ROM gives
 *  LCDKIT_ERROR_OUT_OF_RANGE. `sets` may be NULL if `set_count` is 0. All must outlive the display.
 *  A second call changes the sets and blanks the buffer. Storage that another display has used
 *  gives LCDKIT_ERROR_STORAGE until it is zeroed. */
lcdkit_status lcdkit_use_unicode(lcdkit_lcd *lcd, lcdkit_unicode *storage, size_t size,
                                 const lcdkit_rom *rom, const lcdkit_glyph_set *sets,
                                 size_t set_count);

/** Sends what has changed. After an error, the next flush recovers the display. */
lcdkit_status lcdkit_flush(lcdkit_lcd *lcd);

/** From lcdkit_poll: the display shows the buffer, so there is no need to poll until you draw. */
#define LCDKIT_DONE 0xFFFFFFFFUL

/** Does a little of what lcdkit_flush does: at most two writes, and no wait longer than a strobe.
 *
 *  `now_us` is a fresh reading of a clock in microseconds, which may wrap at any count and be as coarse
 *  as milliseconds times 1000. `*again_us` becomes LCDKIT_DONE, or the time after which to poll
 *  again; sooner or later does no harm. An error leaves it as it was. You may draw between polls. */
lcdkit_status lcdkit_poll(lcdkit_lcd *lcd, uint32_t now_us, uint32_t *again_us);

/** As lcdkit_poll, but sends all that fits in `budget_us`, with the waits between the writes. Those
 *  and the bus's time keep within the budget, unless one write alone takes longer. */
lcdkit_status lcdkit_poll_for(lcdkit_lcd *lcd, uint32_t now_us, uint32_t budget_us,
                              uint32_t *again_us);

/** Flushes, and then sends any instruction to every controller. Nothing comes between two commands
 *  unless you draw. The next flush allows for them having moved the address, and for Clear and Home.
 *  The driver does not follow what they do to the modes. */
lcdkit_status lcdkit_command(lcdkit_lcd *lcd, uint8_t instruction);

/** Brings the display back in step, whatever happened to it, and restores text, glyphs, cursor,
 *  shift and modes. It does not clear, and a healthy, unshifted display shows no change, so it can
 *  run on a timer. It waits as at power-on. */
lcdkit_status lcdkit_recover(lcdkit_lcd *lcd);

/** Makes the next flush or polls do what lcdkit_recover does. They first finish the update or
 *  the recovery that is under way, so a timer cannot keep one from its end. */
lcdkit_status lcdkit_recover_later(lcdkit_lcd *lcd);

/** Each controller follows instructions and holds the buffer's cells and glyphs. */
#define LCDKIT_HEALTH_GOOD 0
/** A controller has lost track of nibbles, or has been reset. */
#define LCDKIT_HEALTH_OUT_OF_STEP 1
/** A cell or a glyph differs. */
#define LCDKIT_HEALTH_DAMAGED 2

/** Flushes, then reads the display back; this needs R/W. Unless `*health` becomes
 *  LCDKIT_HEALTH_GOOD, the next flush recovers the display. */
lcdkit_status lcdkit_check(lcdkit_lcd *lcd, uint8_t *health);

/** Blanks the buffer and goes to the top left. Cells that are then drawn as they were are not sent,
 *  so redrawing everything costs nothing and does not flicker. */
lcdkit_status lcdkit_clear(lcdkit_lcd *lcd);

/** Goes to a position. LCDKIT_AT checks a constant one at compile time. */
lcdkit_status lcdkit_set_position(lcdkit_lcd *lcd, uint8_t row, uint8_t column);

/** Gives the position. After the end of a row it stays on the last cell until more is printed. */
lcdkit_status lcdkit_position(lcdkit_lcd *lcd, uint8_t *row, uint8_t *column);

/** Prints UTF-8 at the position. A malformed sequence shows as `?`, and a character may be split
 *  across calls.
 *
 *  "\n" starts the next row, "\r" goes to the start of this one, and a tab is a space. "\1" to "\7"
 *  are glyph slots 1 to 7, and "\10" is slot 0. */
lcdkit_status lcdkit_print(lcdkit_lcd *lcd, const char *text);

/** As lcdkit_print, for text with a length. NUL is glyph slot 0 too. */
lcdkit_status lcdkit_print_utf8(lcdkit_lcd *lcd, const char *text, size_t length);

/** Prints raw codes of the module's ROM, one a cell, such as those of LCDKIT_TEXT. */
lcdkit_status lcdkit_print_codes(lcdkit_lcd *lcd, const uint8_t *codes, size_t count);

#define LCDKIT_ALIGN_LEFT 0
#define LCDKIT_ALIGN_CENTER 1
#define LCDKIT_ALIGN_RIGHT 2

/** Fills the next `width` cells, or as many as the row has left, with text and blanks. Text that is
 *  too long loses its end. `align` is one of LCDKIT_ALIGN_*. */
lcdkit_status lcdkit_print_field(lcdkit_lcd *lcd, const char *text, uint8_t width, uint8_t align);

/** As lcdkit_print_field, for text with a length. */
lcdkit_status lcdkit_print_field_utf8(lcdkit_lcd *lcd, const char *text, size_t length,
                                      uint8_t width, uint8_t align);

/** Fills the next `width` cells, or as many as the row has left, with a bar that shows `value` out
 *  of `full` to the nearest dot, and is empty below 0. It needs
 *  lcdkit_use_unicode, but no glyph set. */
lcdkit_status lcdkit_print_bar(lcdkit_lcd *lcd, int32_t value, int32_t full, uint8_t width);

/** Fills a row with text, moved `step` cells left and coming round again if it is longer than the
 *  row. Count `step` up to make it run. The position stays. */
lcdkit_status lcdkit_marquee(lcdkit_lcd *lcd, uint8_t row, const char *text, uint32_t step);

/** As lcdkit_marquee, for text with a length. */
lcdkit_status lcdkit_marquee_utf8(lcdkit_lcd *lcd, uint8_t row, const char *text, size_t length,
                                  uint32_t step);

/** As lcdkit_print, but a word that does not fit its row starts the next. Rows break after a blank
 *  or a hyphen, and a word may come in several calls. It scrolls with LCDKIT_OVERFLOW_SCROLL. */
lcdkit_status lcdkit_print_wrapped(lcdkit_lcd *lcd, const char *text);

/** As lcdkit_print_wrapped, for text with a length. */
lcdkit_status lcdkit_print_wrapped_utf8(lcdkit_lcd *lcd, const char *text, size_t length);

/** Fills `height` cells from the position down, or as many as there are, with a bar that rises to
 *  `value` out of `full`. The position moves one cell right. It needs lcdkit_use_unicode. */
lcdkit_status lcdkit_print_upright_bar(lcdkit_lcd *lcd, int32_t value, int32_t full,
                                       uint8_t height);

/** Prints an upright bar for each of `count` values, as far as the row goes. */
lcdkit_status lcdkit_print_sparkline(lcdkit_lcd *lcd, const int32_t *values, size_t count,
                                     int32_t full, uint8_t height);

/** Prints digits that are 2 or 4 `rows` high, with their top left at the position, which moves past
 *  them. What is off the screen is cut. It needs lcdkit_use_unicode.
 *
 *  A digit, `-` or blank is three cells wide, and one cell from the next. A `:` or `.` takes that
 *  cell, so "12:34" and "1234" line up. Any other character is a block of `?`. */
lcdkit_status lcdkit_print_big(lcdkit_lcd *lcd, const char *text, uint8_t rows);

/** Counts the cells of the buffer that show a stand-in or `?` for want of a glyph or a slot. It
 *  needs lcdkit_use_unicode. */
lcdkit_status lcdkit_substitutes(lcdkit_lcd *lcd, uint8_t *count);

/** Go on in the next row. Text past the last row is dropped. This holds at first. */
#define LCDKIT_OVERFLOW_WRAP 0
/** Drop text until the next line break or position. */
#define LCDKIT_OVERFLOW_CLIP 1
/** Go on in the next row, moving all rows up when there is none. */
#define LCDKIT_OVERFLOW_SCROLL 2

/** Says what printing does at the end of a row and of the screen: one of LCDKIT_OVERFLOW_*. */
lcdkit_status lcdkit_set_overflow(lcdkit_lcd *lcd, uint8_t overflow);

#define LCDKIT_DIRECTION_LEFT 0
#define LCDKIT_DIRECTION_RIGHT 1

/** Moves every row one column, by one of LCDKIT_DIRECTION_*; what leaves at one end comes in at the
 *  other. Positions go on meaning the cells as they are seen. */
lcdkit_status lcdkit_shift_display(lcdkit_lcd *lcd, uint8_t direction);

/** Shows or hides everything, keeping the contents. */
lcdkit_status lcdkit_set_display(lcdkit_lcd *lcd, uint32_t on);

/** Shows or hides the underline of the cursor. */
lcdkit_status lcdkit_set_cursor(lcdkit_lcd *lcd, uint32_t on);

/** Starts or stops the blinking block of the cursor. */
lcdkit_status lcdkit_set_blink(lcdkit_lcd *lcd, uint32_t on);

/** Keeps the cursor on one cell, wherever the position goes. */
lcdkit_status lcdkit_pin_cursor(lcdkit_lcd *lcd, uint8_t row, uint8_t column);

/** Lets the cursor follow the position, as it does at first. */
lcdkit_status lcdkit_unpin_cursor(lcdkit_lcd *lcd);

/** Switches the backlight of a backpack, of write or of set_backlight, at the next flush. It starts
 *  on. */
lcdkit_status lcdkit_set_backlight(lcdkit_lcd *lcd, uint32_t on);

/** Sets the contrast, up to the module's `contrast_max`, at the next flush. */
lcdkit_status lcdkit_set_contrast(lcdkit_lcd *lcd, uint8_t contrast);

/** Sets the brightness of a display that gives its own light, likewise. */
lcdkit_status lcdkit_set_brightness(lcdkit_lcd *lcd, uint8_t brightness);

/** Colours the backlight, at the next flush. It starts white. Where each colour can only be on or
 *  off, 128 and up is on. */
lcdkit_status lcdkit_set_color(lcdkit_lcd *lcd, uint8_t red, uint8_t green, uint8_t blue);

/** Draws the glyph in a slot, 0 to 7. Rows go from the top, with the left dot in bit 4. Made glyphs
 *  keep clear of the slot from now on. */
lcdkit_status lcdkit_define_glyph(lcdkit_lcd *lcd, uint8_t slot, const uint8_t rows[8]);

/** Gives a slot back to made glyphs. Cells that print it become blank. */
lcdkit_status lcdkit_release_glyph(lcdkit_lcd *lcd, uint8_t slot);

/* ---- The instruction level ----
 *
 * There is no buffer, and each call goes straight to the bus. Two controllers act as one display:
 * modes, shifts and glyphs go to both, and the cursor and DDRAM data to the one that holds the
 * position. After LCDKIT_ERROR_BUS or LCDKIT_ERROR_TIMEOUT, call lcdkit_direct_reset. */

/** As lcdkit_init. */
lcdkit_status lcdkit_direct_init(lcdkit_direct *lcd, size_t size, const lcdkit_module *module,
                                 const lcdkit_port *port);

/** As lcdkit_direct_init, but sends nothing: the first call that has anything to send initialises
 *  the display, and each call tries that again until it has worked. */
lcdkit_status lcdkit_direct_init_later(lcdkit_direct *lcd, size_t size, const lcdkit_module *module,
                                       const lcdkit_port *port);

/** Initialises the display again, from any state, and leaves it on and blank. */
lcdkit_status lcdkit_direct_reset(lcdkit_direct *lcd);

/** Clear Display: blanks it, undoes any shift and goes to address 0. The entry mode stays. */
lcdkit_status lcdkit_direct_clear(lcdkit_direct *lcd);

/** Return Home: undoes any shift and goes to address 0. */
lcdkit_status lcdkit_direct_home(lcdkit_direct *lcd);

/** Entry Mode Set: which way the position moves after each character, and whether the display
 *  shifts so that the cursor stands still. */
lcdkit_status lcdkit_direct_set_entry_mode(lcdkit_direct *lcd, uint8_t direction, uint8_t shift);

/** Display Control: shows or hides everything, keeping the contents. */
lcdkit_status lcdkit_direct_set_display(lcdkit_direct *lcd, uint32_t on);

/** Display Control: shows or hides the underline at the position. */
lcdkit_status lcdkit_direct_set_cursor(lcdkit_direct *lcd, uint32_t on);

/** Display Control: starts or stops the blinking block at the position. */
lcdkit_status lcdkit_direct_set_blink(lcdkit_direct *lcd, uint32_t on);

/** Cursor Shift: moves the address by one. */
lcdkit_status lcdkit_direct_move_cursor(lcdkit_direct *lcd, uint8_t direction);

/** Display Shift: turns each line of DDRAM by a column. The address stays, and positions go on
 *  meaning the cells as they are seen. */
lcdkit_status lcdkit_direct_shift_display(lcdkit_direct *lcd, uint8_t direction);

/** One line of 5x8 cells. */
#define LCDKIT_FUNCTION_ONE_LINE 0
/** One line of 5x10 cells, with four glyphs of 16 bytes. */
#define LCDKIT_FUNCTION_ONE_TALL_LINE 1
/** Two lines of 5x8 cells. */
#define LCDKIT_FUNCTION_TWO_LINES 2

/** Function Set, for the bus's own width. Positions still follow the descriptor's DDRAM map. */
lcdkit_status lcdkit_direct_set_function(lcdkit_direct *lcd, uint8_t function);

/** Set CGRAM Address, 0 to 63. */
lcdkit_status lcdkit_direct_set_cgram_address(lcdkit_direct *lcd, uint8_t address);

/** Set DDRAM Address, in controller 0 (E1) or 1 (E2). */
lcdkit_status lcdkit_direct_set_ddram_address(lcdkit_direct *lcd, uint8_t controller,
                                              uint8_t address);

/** Goes to a position. LCDKIT_AT checks a constant one at compile time. */
lcdkit_status lcdkit_direct_set_position(lcdkit_direct *lcd, uint8_t row, uint8_t column);

/** Prints ASCII and the glyph slots, as in lcdkit_print; any other character shows as `?`. There
 *  are no line breaks: past the end of a row, text goes where the address counter does. */
lcdkit_status lcdkit_direct_print(lcdkit_direct *lcd, const char *text);

/** As lcdkit_direct_print, for text with a length. NUL is glyph slot 0 too. */
lcdkit_status lcdkit_direct_print_utf8(lcdkit_direct *lcd, const char *text, size_t length);

/** Write Data: raw codes to DDRAM, such as those of LCDKIT_TEXT, or rows of dots to CGRAM. */
lcdkit_status lcdkit_direct_print_codes(lcdkit_direct *lcd, const uint8_t *codes, size_t count);

/** Draws the glyph in a slot, 0 to 7, and comes back to the position. */
lcdkit_status lcdkit_direct_define_glyph(lcdkit_direct *lcd, uint8_t slot, const uint8_t rows[8]);

/** Switches the backlight. */
lcdkit_status lcdkit_direct_set_backlight(lcdkit_direct *lcd, uint32_t on);

/** Sets the contrast, up to the module's `contrast_max`. */
lcdkit_status lcdkit_direct_set_contrast(lcdkit_direct *lcd, uint8_t contrast);

/** As lcdkit_set_brightness. */
lcdkit_status lcdkit_direct_set_brightness(lcdkit_direct *lcd, uint8_t brightness);

/** As lcdkit_set_color. */
lcdkit_status lcdkit_direct_set_color(lcdkit_direct *lcd, uint8_t red, uint8_t green, uint8_t blue);

/** Sends any instruction to every controller, such as one of an extended table. The driver does not
 *  follow what it does to the address, the shift or the modes. */
lcdkit_status lcdkit_direct_command(lcdkit_direct *lcd, uint8_t instruction);

/** Read Busy Flag: 1 if a controller is still executing. This needs R/W. */
lcdkit_status lcdkit_direct_is_busy(lcdkit_direct *lcd, uint8_t *busy);

/** Read Address: the address counter of the controller that holds the position. This needs R/W. */
lcdkit_status lcdkit_direct_read_address(lcdkit_direct *lcd, uint8_t *address);

/** Read Data: from DDRAM or CGRAM at the address, which moves on as in a write. This needs R/W. */
lcdkit_status lcdkit_direct_read_codes(lcdkit_direct *lcd, uint8_t *codes, size_t count);

/* ---- Modules in flash ----
 *
 * Where constants would take RAM, as on most AVRs, modules and ROM tables are in flash and
 * these read them. */

lcdkit_status lcdkit_init_flash_(lcdkit_lcd *lcd, size_t size, const lcdkit_module *module,
                                 const lcdkit_port *port);
lcdkit_status lcdkit_init_later_flash_(lcdkit_lcd *lcd, size_t size, const lcdkit_module *module,
                                       const lcdkit_port *port);
lcdkit_status lcdkit_direct_init_flash_(lcdkit_direct *lcd, size_t size,
                                        const lcdkit_module *module, const lcdkit_port *port);
lcdkit_status lcdkit_direct_init_later_flash_(lcdkit_direct *lcd, size_t size,
                                              const lcdkit_module *module, const lcdkit_port *port);
lcdkit_status lcdkit_use_unicode_flash_(lcdkit_lcd *lcd, lcdkit_unicode *storage, size_t size,
                                        const lcdkit_rom *rom, const lcdkit_glyph_set *sets,
                                        size_t set_count);

#if defined(__AVR__) && !defined(__AVR_PM_BASE_ADDRESS__)
#define LCDKIT_HAS_FLASH_ 1
#define lcdkit_init lcdkit_init_flash_
#define lcdkit_init_later lcdkit_init_later_flash_
#define lcdkit_use_unicode lcdkit_use_unicode_flash_
#define lcdkit_direct_init lcdkit_direct_init_flash_
#define lcdkit_direct_init_later lcdkit_direct_init_later_flash_
#endif

/* ---- Modules that have their tape ----
 *
 * A header from an earlier release has none, so the calls above link the code that compiles one.
 * Where an optimiser can see that the module has its tape, they turn into these, which do not. */

lcdkit_status lcdkit_place_(lcdkit_lcd *lcd, size_t size, const lcdkit_module *module,
                            const lcdkit_port *port, uint8_t is_patient);
lcdkit_status lcdkit_direct_place_(lcdkit_direct *lcd, size_t size, const lcdkit_module *module,
                                   const lcdkit_port *port);

#if defined(__GNUC__) && defined(__OPTIMIZE__) && (defined(LCDKIT_HAS_FLASH_) || !defined(__AVR__))
#define LCDKIT_CHOOSING_(name, type, any, place, then) \
    __attribute__((always_inline)) static inline lcdkit_status name( \
        type *lcd_, size_t size_, const lcdkit_module *module_, const lcdkit_port *port_) { \
        lcdkit_status status_; \
        if (!module_ || !__builtin_constant_p(module_->version) || \
            module_->version != LCDKIT_COMPILED_) return any(lcd_, size_, module_, port_); \
        status_ = place; \
        return status_ != LCDKIT_OK ? status_ : (lcdkit_status)(then); \
    }
LCDKIT_CHOOSING_(lcdkit_init_, lcdkit_lcd, lcdkit_init, lcdkit_place_(lcd_, size_, module_, port_, 1),
                 lcdkit_flush(lcd_))
LCDKIT_CHOOSING_(lcdkit_init_later_, lcdkit_lcd, lcdkit_init_later,
                 lcdkit_place_(lcd_, size_, module_, port_, 0), LCDKIT_OK)
LCDKIT_CHOOSING_(lcdkit_direct_init_, lcdkit_direct, lcdkit_direct_init,
                 lcdkit_direct_place_(lcd_, size_, module_, port_), lcdkit_direct_reset(lcd_))
LCDKIT_CHOOSING_(lcdkit_direct_init_later_, lcdkit_direct, lcdkit_direct_init_later,
                 lcdkit_direct_place_(lcd_, size_, module_, port_), LCDKIT_OK)
#undef lcdkit_init
#undef lcdkit_init_later
#undef lcdkit_direct_init
#undef lcdkit_direct_init_later
#define lcdkit_init lcdkit_init_
#define lcdkit_init_later lcdkit_init_later_
#define lcdkit_direct_init lcdkit_direct_init_
#define lcdkit_direct_init_later lcdkit_direct_init_later_
#endif

/* For LiquidCrystal_I2C, which declares it again: the bytes of one write to a backpack.
 * NOLINTNEXTLINE(*-redundant-declaration) */
uint8_t lcdkit_frame_(const uint8_t outputs[10], uint8_t how, uint8_t byte, uint8_t bytes[8]);
