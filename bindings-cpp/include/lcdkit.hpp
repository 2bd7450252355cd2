// lcdkit for C++11: the C library's displays as classes, with the module as a template argument.
// It needs no heap, exceptions or standard library.
//
//     lcdkit::Display<lcdkit::JHD1804> lcd(port);  // an lcdkit_port
//
//     lcd.begin();
//     lcd.at<1, 4>();
//     lcd.print("Hello");
//     lcd.flush();
//
// A method is the C function of the same name, which lcdkit.h documents.
#ifndef LCDKIT_HPP
#define LCDKIT_HPP

#include "lcdkit_direct.hpp"
#include "lcdkit_modules.hpp"
#include "lcdkit_types.hpp"

namespace lcdkit {

template <class Module>
class Display;

/// What Unicode adds to one display, with room for this many glyph sets.
template <class Module, size_t MostSets = 4>
class Unicode {
    friend class Display<Module>;

    lcdkit_unicode storage_[LCDKIT_UNICODE_STORAGE_FOR(Module::rows * Module::columns)] = {};
    lcdkit_glyph_set sets_[MostSets] = {};
};

/// A buffered display. Drawing changes only the buffer, and flush or poll sends what differs.
template <class Module>
class Display : public detail::Checked<Module> {
public:
    /// The bus must outlive the display. Nothing is sent until begin.
    template <class Bus>
    explicit Display(Bus &bus) : bus_(bus) {}

    /// lcdkit_init.
    Status begin() { return lcdkit_init(lcd_, sizeof lcd_, Module::module(), bus_.open()); }

    /// lcdkit_init_later.
    Status beginLater() {
        return lcdkit_init_later(lcd_, sizeof lcd_, Module::module(), bus_.open());
    }

    /// After begin. Each set is an lcdkit_glyph_set, such as lcdkit::glyphs::CYRILLIC.
    template <size_t MostSets, class... Sets>
    Status useUnicode(Unicode<Module, MostSets> &unicode, const Sets &...sets) {
        static_assert(sizeof...(sets) <= MostSets,
                      "too many glyph sets: give their number, as in lcdkit::Unicode<Module, 8>");
        store(unicode.sets_, sets...);
        return lcdkit_use_unicode(lcd_, unicode.storage_, sizeof unicode.storage_, Module::rom(),
                                  unicode.sets_, sizeof...(sets));
    }

    // ---- Sending ----

    Status flush() { return lcdkit_flush(lcd_); }
    Status poll(uint32_t nowUs, uint32_t &againUs) { return lcdkit_poll(lcd_, nowUs, &againUs); }

    Status pollFor(uint32_t nowUs, uint32_t budgetUs, uint32_t &againUs) {
        return lcdkit_poll_for(lcd_, nowUs, budgetUs, &againUs);
    }

    Status recover() { return lcdkit_recover(lcd_); }
    Status recoverLater() { return lcdkit_recover_later(lcd_); }
    Status command(uint8_t instruction) { return lcdkit_command(lcd_, instruction); }

    Status check(Health &health) {
        auto found = static_cast<uint8_t>(Health::OutOfStep);
        const Status status = lcdkit_check(lcd_, &found);
        health = static_cast<Health>(found);
        return status;
    }

    // ---- The position ----

    Status clear() { return lcdkit_clear(lcd_); }
    Status setPosition(uint8_t row, uint8_t column) { return lcdkit_set_position(lcd_, row, column); }
    Status position(uint8_t &row, uint8_t &column) { return lcdkit_position(lcd_, &row, &column); }

    /// As setPosition, for a position that is checked when compiling.
    template <long Row, long Column>
    Status at() {
        this->template requirePosition<Row, Column>();
        return setPosition(Row, Column);
    }

    // ---- Text ----

    Status print(const char *text) { return lcdkit_print(lcd_, text); }
    Status printUtf8(const char *text, size_t length) { return lcdkit_print_utf8(lcd_, text, length); }
    Status printCodes(const uint8_t *codes, size_t count) { return lcdkit_print_codes(lcd_, codes, count); }

#ifndef LCDKIT_NO_PRINTF
    LCDKIT_METHOD_FORMAT_ Status printf(const char *format, ...) {
        va_list arguments;
        va_start(arguments, format);
        const Status status = lcdkit_vprintf(lcd_, format, arguments);
        va_end(arguments);
        return status;
    }
#endif

    Status printField(const char *text, uint8_t width, Align align = Align::Left) {
        return lcdkit_print_field(lcd_, text, width, static_cast<uint8_t>(align));
    }

    Status printBar(int32_t value, int32_t full, uint8_t width) {
        return lcdkit_print_bar(lcd_, value, full, width);
    }

    Status printUprightBar(int32_t value, int32_t full, uint8_t height) {
        return lcdkit_print_upright_bar(lcd_, value, full, height);
    }

    Status printSparkline(const int32_t *values, size_t count, int32_t full, uint8_t height) {
        return lcdkit_print_sparkline(lcd_, values, count, full, height);
    }

    Status printBig(const char *text, Big size) {
        return lcdkit_print_big(lcd_, text, static_cast<uint8_t>(size));
    }

    Status printWrapped(const char *text) { return lcdkit_print_wrapped(lcd_, text); }

    Status marquee(uint8_t row, const char *text, uint32_t step) {
        return lcdkit_marquee(lcd_, row, text, step);
    }

    Status substitutes(uint8_t &count) { return lcdkit_substitutes(lcd_, &count); }

    Status setOverflow(Overflow overflow) {
        return lcdkit_set_overflow(lcd_, static_cast<uint8_t>(overflow));
    }

    // ---- The screen ----

    Status shiftDisplay(Direction direction) {
        return lcdkit_shift_display(lcd_, static_cast<uint8_t>(direction));
    }

    Status setDisplay(bool on) { return lcdkit_set_display(lcd_, on); }
    Status setCursor(bool on) { return lcdkit_set_cursor(lcd_, on); }
    Status setBlink(bool on) { return lcdkit_set_blink(lcd_, on); }
    Status pinCursor(uint8_t row, uint8_t column) { return lcdkit_pin_cursor(lcd_, row, column); }
    Status unpinCursor() { return lcdkit_unpin_cursor(lcd_); }
    Status setBacklight(bool on) { return lcdkit_set_backlight(lcd_, on); }

    Status setContrast(uint8_t contrast) {
        this->requireContrast();
        return lcdkit_set_contrast(lcd_, contrast);
    }

    Status setBrightness(uint8_t brightness) {
        this->requireBrightness();
        return lcdkit_set_brightness(lcd_, brightness);
    }

    Status setColor(uint8_t red, uint8_t green, uint8_t blue) {
        this->requireColor();
        return lcdkit_set_color(lcd_, red, green, blue);
    }

    // ---- Glyph slots ----

    Status defineGlyph(uint8_t slot, const uint8_t rows[8]) { return lcdkit_define_glyph(lcd_, slot, rows); }
    Status releaseGlyph(uint8_t slot) { return lcdkit_release_glyph(lcd_, slot); }

    /// As defineGlyph, for a slot that is checked when compiling.
    template <long Slot>
    Status glyph(const uint8_t (&rows)[8]) {
        this->template requireSlot<Slot>();
        return defineGlyph(Slot, rows);
    }

    /// The display, for a function of lcdkit.h.
    lcdkit_lcd *handle() { return lcd_; }

private:
    static void store(lcdkit_glyph_set * /*to*/) {}

    template <class... Sets>
    static void store(lcdkit_glyph_set *to, lcdkit_glyph_set first, const Sets &...rest) {
        *to = first;
        store(to + 1, rest...);
    }

    detail::AnyBus<Module> bus_;
    lcdkit_lcd lcd_[LCDKIT_STORAGE_FOR(Module::rows * Module::columns)] = {};
};

}  // namespace lcdkit

#endif
