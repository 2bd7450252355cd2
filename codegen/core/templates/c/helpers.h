/* ---- A module by its name ----
 *
 * MODULE is a descriptor's name in upper case with underscores, such as JHB4004A or GENERIC_16X2,
 * or a macro for one. Its other facts are macros too, such as LCDKIT_JHB4004A_TIMING_CLEAR_NS. */

#define LCDKIT_OF_(MODULE, fact) LCDKIT_##MODULE##_##fact

/** The `const lcdkit_module *` for lcdkit_init. */
#define LCDKIT_MODULE(MODULE) LCDKIT_OF_(MODULE, MODULE_)
/** The `const lcdkit_rom *` for lcdkit_use_unicode. */
#define LCDKIT_ROM(MODULE) LCDKIT_OF_(MODULE, ROM_)(TABLES_)
/** Its geometry, as constants. */
#define LCDKIT_ROWS(MODULE) LCDKIT_OF_(MODULE, ROWS)
#define LCDKIT_COLUMNS(MODULE) LCDKIT_OF_(MODULE, COLUMNS)
/** The length of its array of lcdkit_lcd. */
#define LCDKIT_STORAGE(MODULE) LCDKIT_STORAGE_FOR(LCDKIT_OF_(MODULE, CELLS))
/** The length of its array of lcdkit_unicode. */
#define LCDKIT_UNICODE_STORAGE(MODULE) LCDKIT_UNICODE_STORAGE_FOR(LCDKIT_OF_(MODULE, CELLS))

/* ---- Checks at compile time ---- */

#ifdef __cplusplus
#define LCDKIT_REQUIRE_(holds, otherwise) (void)[] { static_assert(holds, #otherwise); }
#else
#define LCDKIT_REQUIRE_(holds, otherwise) (void)sizeof(struct { int otherwise : (holds) ? 2 : -1; })
#endif
#define LCDKIT_IS_BELOW_(value, limit) ((long)(value) >= 0 && (long)(value) < (limit))

/** A row and a column as two arguments, which fail to compile unless they are on the screen:
 *  `lcdkit_set_position(lcd, LCDKIT_AT(JHD1804, 1, 15))`. */
#define LCDKIT_AT(MODULE, row, column) \
    (LCDKIT_REQUIRE_(LCDKIT_IS_BELOW_(row, LCDKIT_ROWS(MODULE)), this_row_is_off_the_screen), \
     (uint8_t)(row)), \
    (LCDKIT_REQUIRE_(LCDKIT_IS_BELOW_(column, LCDKIT_COLUMNS(MODULE)), \
                     this_column_is_off_the_screen), \
     (uint8_t)(column))

/** A character of the module's ROM as a string literal of its codes, for LCDKIT_TEXT only. `hex` is the
 *  code point in at least four upper-case digits. One that the ROM lacks fails to compile. */
#define LCDKIT_CHAR(MODULE, hex) LCDKIT_OF_(MODULE, ROM_)(U##hex)

/** A literal as the codes and the count for lcdkit_print_codes, which costs no table:
 *  `lcdkit_print_codes(lcd, LCDKIT_TEXT(JHD1804, 13, "5" LCDKIT_CHAR(JHD1804, 00B0) "C"))`.
 *
 *  It fails to compile unless it fits the row from `column` on, and has nothing but ASCII and
 *  LCDKIT_CHAR. GCC also refuses a line break, a tab, and ASCII that the ROM lacks. */
#define LCDKIT_TEXT(MODULE, column, text) \
    (LCDKIT_REQUIRE_(LCDKIT_IS_BELOW_(column, LCDKIT_COLUMNS(MODULE) + 2 - (long)sizeof("" text)), \
                     this_text_runs_off_the_screen), \
     LCDKIT_REQUIRE_(sizeof(L"" text) / sizeof(L"") == sizeof(text), \
                     write_what_is_not_ascii_with_LCDKIT_CHAR), \
     LCDKIT_REQUIRE_SHOWN_(MODULE, text), (const uint8_t *)(text)), \
    (sizeof(text) - 1)

#if defined(__GNUC__) && !defined(__clang__)
void lcdkit_cannot_show_(void) __attribute__((error("the module's ROM cannot show this text")));
#define LCDKIT_IS_KNOWN_(holds) (__builtin_constant_p(holds) && (holds))
#define LCDKIT_HAS_ANY_(text, any) \
    LCDKIT_IS_KNOWN_(__builtin_strcspn(text, any) != __builtin_strlen(text))
/* The spelling tells a tilde from the LCDKIT_CHAR that has its code. */
#define LCDKIT_REQUIRE_SHOWN_(MODULE, text) \
    (LCDKIT_HAS_ANY_(text, "\t\n\r") || LCDKIT_HAS_ANY_(#text, LCDKIT_OF_(MODULE, ROM_)(LACKS_)) || \
     (LCDKIT_OF_(MODULE, ROM_)(LACKS_BACKSLASH_) && \
      LCDKIT_IS_KNOWN_(__builtin_strstr(#text, "\\\\") != NULL)) ? lcdkit_cannot_show_() : (void)0)
#else
#define LCDKIT_REQUIRE_SHOWN_(MODULE, text) (void)0
#endif

/* ---- Glyphs for lcdkit_use_unicode ----
 *
 * The built-in sets are arrays such as lcdkit_glyphs_cyrillic. Make your own of built-in
 * characters, such as LCDKIT_GLYPH_U20AC, and of LCDKIT_GLYPH. */

/** Declares an array of lcdkit_glyph, to be followed by `= {...}`. On AVR it stays in flash, where
 *  a plain array takes RAM too, and only LCDKIT_GLYPH_SET may then refer to it. */
#define LCDKIT_GLYPHS(name) LCDKIT_STORED_(lcdkit_glyph, name, []) LCDKIT_GLYPHS_MARK_

/** Initialises an lcdkit_glyph_set with an array of lcdkit_glyph. */
#define LCDKIT_GLYPH_SET(array) \
    { LCDKIT_GLYPHS_VERSION_(array), array, sizeof(array) / sizeof((array)[0]) }

/* A set's version is 2 if its glyphs are in flash. The compiler does not tell an array's section,
 * but it does its alignment, which on AVR is otherwise 1. */
#ifdef LCDKIT_HAS_FLASH_
#define LCDKIT_GLYPHS_MARK_ __attribute__((aligned(2)))
#define LCDKIT_GLYPHS_VERSION_(array) (__alignof__(array) == 2 ? 2 : 1)
#else
#define LCDKIT_GLYPHS_MARK_
#define LCDKIT_GLYPHS_VERSION_(array) 1
#endif

/** Initialises an lcdkit_glyph for a code point up to 0x1FFFF. Rows go from the top, with the left
 *  dot in bit 4. */
#define LCDKIT_GLYPH(character, r0, r1, r2, r3, r4, r5, r6, r7) \
    LCDKIT_GLYPH_WITH(character, 0, 0, r0, r1, r2, r3, r4, r5, r6, r7)

/** As LCDKIT_GLYPH. `base` shows in its place when no slot is left. Unless `mark` is 0, the glyph is
 *  also used for `base` followed by that combining mark, 0x300 to 0x36F. */
#define LCDKIT_GLYPH_WITH(character, base, mark, ...) \
    { (uint16_t)((character) & 0xFFFF), base, \
      (uint8_t)(((mark) != 0 ? (mark) - 0x2FF : 0) | ((character) >> 9 & 0x80)), \
      { LCDKIT_DOTS_(4, __VA_ARGS__), LCDKIT_DOTS_(3, __VA_ARGS__), LCDKIT_DOTS_(2, __VA_ARGS__), \
        LCDKIT_DOTS_(1, __VA_ARGS__), LCDKIT_DOTS_(0, __VA_ARGS__) } }
#define LCDKIT_DOTS_(bit, r0, r1, r2, r3, r4, r5, r6, r7) \
    (uint8_t)(((r0) >> bit & 1) | ((r1) >> bit & 1) << 1 | ((r2) >> bit & 1) << 2 | \
              ((r3) >> bit & 1) << 3 | ((r4) >> bit & 1) << 4 | ((r5) >> bit & 1) << 5 | \
              ((r6) >> bit & 1) << 6 | ((r7) >> bit & 1) << 7)

/* With a section of its own, an unused constant is dropped even from an unoptimised build. */
#ifdef LCDKIT_HAS_FLASH_
#define LCDKIT_STORED_(type, name, array) \
    static const type name array __attribute__((unused, section(".progmem.data." #name)))
#define LCDKIT_IN_RAM_(type, name, array) \
    static const type name array __attribute__((unused, section(".rodata." #name)))
/* Headers of the first release define modules and ROMs by this macro too, so it goes by the type. */
#define LCDKIT_CONSTANT_(type, name, array) \
    LCDKIT_SECOND_(LCDKIT_IS_##type, LCDKIT_IN_RAM_, )(type, name, array)
#define LCDKIT_IS_lcdkit_module , LCDKIT_STORED_
#define LCDKIT_IS_struct , LCDKIT_STORED_,
#define LCDKIT_SECOND_(...) LCDKIT_SECOND_OF_(__VA_ARGS__)
#define LCDKIT_SECOND_OF_(first, second, ...) second
#elif defined(__GNUC__) && defined(__ELF__)
#define LCDKIT_CONSTANT_(type, name, array) \
    static const type name array __attribute__((unused, section(".rodata." #name)))
#elif defined(__GNUC__)
#define LCDKIT_CONSTANT_(type, name, array) static const type name array __attribute__((unused))
#else
#define LCDKIT_CONSTANT_(type, name, array) static const type name array
#endif
#ifndef LCDKIT_HAS_FLASH_
#define LCDKIT_STORED_ LCDKIT_CONSTANT_
#define LCDKIT_IN_RAM_ LCDKIT_CONSTANT_
#endif

/* ---- Helpers, which cost nothing unless used ---- */

/** The name of a status, such as "LCDKIT_ERROR_BUS". */
static inline const char *lcdkit_status_name(lcdkit_status status) {
    switch (status) {
    {%- for name in self::STATUSES %}
    case LCDKIT_{{ name }}: return "LCDKIT_{{ name }}";
    {%- endfor %}
    default: return "an unknown status";
    }
}

#ifdef __AVR_HAVE_LPMX__
/** On AVR: as lcdkit_print, for text in flash, such as a PSTR. */
static inline lcdkit_status lcdkit_print_P(lcdkit_lcd *lcd, const char *text) {
    lcdkit_status status = text ? lcdkit_print_utf8(lcd, "", 0) : LCDKIT_ERROR_NULL;
    while (status == LCDKIT_OK) {
        char byte;
        __asm__("lpm %0, Z" : "=r"(byte) : "z"(text++));
        if (byte == 0) break;
        status = lcdkit_print_utf8(lcd, &byte, 1);
    }
    return status;
}
#endif

#ifndef LCDKIT_NO_PRINTF

/** The most bytes that lcdkit_printf formats, on the stack. Define it to change it. */
#ifndef LCDKIT_PRINTF_BYTES
#define LCDKIT_PRINTF_BYTES 191
#endif

#ifdef __GNUC__
#define LCDKIT_FORMAT_(first) __attribute__((format(printf, 2, first)))
#else
#define LCDKIT_FORMAT_(first)
#endif

LCDKIT_FORMAT_(0) static inline lcdkit_status lcdkit_format_(
    lcdkit_status (*print)(void *, const char *, size_t), const char *format, va_list arguments,
    void *lcd) {
    char text[LCDKIT_PRINTF_BYTES + 1];
    lcdkit_status status;
    int length;
    if (!format) return LCDKIT_ERROR_NULL;
    length = vsnprintf(text, sizeof text, format, arguments);
    if (length >= 0 && length <= LCDKIT_PRINTF_BYTES) return print(lcd, text, (size_t)length);
    status = print(lcd, text, length < 0 ? 0 : LCDKIT_PRINTF_BYTES);
    return status == LCDKIT_OK ? (lcdkit_status)LCDKIT_ERROR_TRUNCATED : status;
}

static inline lcdkit_status lcdkit_print_(void *lcd, const char *text, size_t length) {
    return lcdkit_print_utf8((lcdkit_lcd *)lcd, text, length);
}

static inline lcdkit_status lcdkit_direct_print_(void *lcd, const char *text, size_t length) {
    return lcdkit_direct_print_utf8((lcdkit_direct *)lcd, text, length);
}

/** As lcdkit_printf, for a function of your own that takes a format. */
LCDKIT_FORMAT_(0) static inline lcdkit_status lcdkit_vprintf(lcdkit_lcd *lcd, const char *format,
                                                             va_list arguments) {
    return lcdkit_format_(lcdkit_print_, format, arguments, lcd);
}

/** Formats with the C library's vsnprintf, and prints as lcdkit_print_utf8 does. Define
 *  LCDKIT_NO_PRINTF to keep <stdio.h> out. */
LCDKIT_FORMAT_(3) static inline lcdkit_status lcdkit_printf(lcdkit_lcd *lcd, const char *format,
                                                            ...) {
    lcdkit_status status;
    va_list arguments;
    va_start(arguments, format);
    status = lcdkit_vprintf(lcd, format, arguments);
    va_end(arguments);
    return status;
}

/** As lcdkit_printf, at the instruction level. */
LCDKIT_FORMAT_(3) static inline lcdkit_status lcdkit_direct_printf(lcdkit_direct *lcd,
                                                                   const char *format, ...) {
    lcdkit_status status;
    va_list arguments;
    va_start(arguments, format);
    status = lcdkit_format_(lcdkit_direct_print_, format, arguments, lcd);
    va_end(arguments);
    return status;
}

#endif
