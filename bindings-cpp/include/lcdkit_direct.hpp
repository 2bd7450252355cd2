// The instruction level in C++. Include lcdkit.hpp.
#ifndef LCDKIT_DIRECT_HPP
#define LCDKIT_DIRECT_HPP

#include "lcdkit_types.hpp"

namespace lcdkit {

/// A display with no buffer: each call goes straight to the bus. A method is the lcdkit_direct_
/// function of the same name.
template <class Module>
class DirectDisplay : public detail::Checked<Module> {
public:
    /// The bus must outlive the display. Nothing is sent until begin.
    template <class Bus>
    explicit DirectDisplay(Bus &bus) : bus_(bus) {}

    /// lcdkit_direct_init.
    Status begin() { return lcdkit_direct_init(lcd_, sizeof lcd_, Module::module(), bus_.open()); }

    /// lcdkit_direct_init_later.
    Status beginLater() {
        return lcdkit_direct_init_later(lcd_, sizeof lcd_, Module::module(), bus_.open());
    }

    Status reset() { return lcdkit_direct_reset(lcd_); }
    Status command(uint8_t instruction) { return lcdkit_direct_command(lcd_, instruction); }

    // ---- The position ----

    Status clear() { return lcdkit_direct_clear(lcd_); }
    Status home() { return lcdkit_direct_home(lcd_); }
    Status setPosition(uint8_t row, uint8_t column) { return lcdkit_direct_set_position(lcd_, row, column); }

    /// As setPosition, for a position that is checked when compiling.
    template <long Row, long Column>
    Status at() {
        this->template requirePosition<Row, Column>();
        return setPosition(Row, Column);
    }

    Status moveCursor(Direction direction) {
        return lcdkit_direct_move_cursor(lcd_, static_cast<uint8_t>(direction));
    }

    Status setCgramAddress(uint8_t address) { return lcdkit_direct_set_cgram_address(lcd_, address); }

    Status setDdramAddress(uint8_t controller, uint8_t address) {
        return lcdkit_direct_set_ddram_address(lcd_, controller, address);
    }

    // ---- Text and glyphs ----

    Status print(const char *text) { return lcdkit_direct_print(lcd_, text); }
    Status printUtf8(const char *text, size_t length) { return lcdkit_direct_print_utf8(lcd_, text, length); }
    Status printCodes(const uint8_t *codes, size_t count) { return lcdkit_direct_print_codes(lcd_, codes, count); }

#ifndef LCDKIT_NO_PRINTF
    LCDKIT_METHOD_FORMAT_ Status printf(const char *format, ...) {
        va_list arguments;
        va_start(arguments, format);
        const Status status = lcdkit_format_(lcdkit_direct_print_, format, arguments, lcd_);
        va_end(arguments);
        return status;
    }
#endif

    Status defineGlyph(uint8_t slot, const uint8_t rows[8]) { return lcdkit_direct_define_glyph(lcd_, slot, rows); }

    /// As defineGlyph, for a slot that is checked when compiling.
    template <long Slot>
    Status glyph(const uint8_t (&rows)[8]) {
        this->template requireSlot<Slot>();
        return defineGlyph(Slot, rows);
    }

    // ---- Modes ----

    Status setEntryMode(Direction direction, bool shift) {
        return lcdkit_direct_set_entry_mode(lcd_, static_cast<uint8_t>(direction), shift);
    }

    Status setFunction(Function function) {
        return lcdkit_direct_set_function(lcd_, static_cast<uint8_t>(function));
    }

    Status shiftDisplay(Direction direction) {
        return lcdkit_direct_shift_display(lcd_, static_cast<uint8_t>(direction));
    }

    Status setDisplay(bool on) { return lcdkit_direct_set_display(lcd_, on); }
    Status setCursor(bool on) { return lcdkit_direct_set_cursor(lcd_, on); }
    Status setBlink(bool on) { return lcdkit_direct_set_blink(lcd_, on); }
    Status setBacklight(bool on) { return lcdkit_direct_set_backlight(lcd_, on); }

    Status setContrast(uint8_t contrast) {
        this->requireContrast();
        return lcdkit_direct_set_contrast(lcd_, contrast);
    }

    Status setBrightness(uint8_t brightness) {
        this->requireBrightness();
        return lcdkit_direct_set_brightness(lcd_, brightness);
    }

    Status setColor(uint8_t red, uint8_t green, uint8_t blue) {
        this->requireColor();
        return lcdkit_direct_set_color(lcd_, red, green, blue);
    }

    // ---- Reading, which needs R/W ----

    Status isBusy(bool &busy) {
        uint8_t flag = 0;
        const Status status = lcdkit_direct_is_busy(lcd_, &flag);
        busy = flag != 0;
        return status;
    }

    Status readAddress(uint8_t &address) { return lcdkit_direct_read_address(lcd_, &address); }
    Status readCodes(uint8_t *codes, size_t count) { return lcdkit_direct_read_codes(lcd_, codes, count); }

    /// The display, for a function of lcdkit.h.
    lcdkit_direct *handle() { return lcd_; }

private:
    detail::AnyBus<Module> bus_;
    lcdkit_direct lcd_[LCDKIT_DIRECT_STORAGE] = {};
};

}  // namespace lcdkit

#endif
