// lcdkit for Arduino.
//
//     lcdkit::Pins bus(12, 11, 5, 4, 3, 2);  // RS, E, D4 to D7
//     lcdkit::Lcd<lcdkit::Generic16x2> lcd(bus);
//
//     lcd.begin();
//     lcd.print(F("Hello"));
//     lcd.flush();
//
// A sketch on I2C includes <Wire.h> itself, so that the others do not link it. The buses on SPI are
// in <lcdkit_arduino_spi.h>. lcdkit.hpp has the methods that need no Arduino.
#ifndef LCDKIT_ARDUINO_H
#define LCDKIT_ARDUINO_H

#include <Arduino.h>

#include "lcdkit.hpp"
#include "lcdkit/i2c.h"
#include "lcdkit/pins.h"

namespace lcdkit {
namespace detail {

/// Makes a display a Print. A failure is kept for getWriteError. The virtual methods lack
/// `override`, since not every core's Print has them all.
template <class Base>
class Printing : public Print, public Base {
public:
    template <class Bus>
    explicit Printing(Bus &bus) : Base(bus) {}

    using Print::print;
    using Print::write;
#ifndef LCDKIT_NO_PRINTF
    using Base::printf;
#endif
    using Base::begin;
    using Base::setCursor;

    /// Bytes are UTF-8, and 0 to 7 are the glyph slots. printCodes takes the ROM's own codes.
    size_t write(uint8_t byte) { return Printing::write(&byte, 1); }

    /// An integer of any other type.
    template <class Integer>
    auto write(Integer byte) -> decltype(static_cast<size_t>(byte % 1)) {
        return Printing::write(static_cast<uint8_t>(byte));
    }

    size_t write(const uint8_t *bytes, size_t count) {
        return keep(this->printUtf8(reinterpret_cast<const char *>(bytes), count)) == LCDKIT_OK ? count : 0;
    }

    /// Prints text that is in flash, such as a PSTR.
    size_t printP(const char *text) {
        return print(reinterpret_cast<const __FlashStringHelper *>(text));
    }

    /// A position that is refused leaves the old one.
    Status setPosition(unsigned row, unsigned column) {
        return keep(Base::setPosition(narrow(row), narrow(column)));
    }

    template <class Columns, class Rows>
    void begin(Columns /*columns*/, Rows /*rows*/) {
        static_assert(sizeof(Rows) == 0, "the size is in the module's type: call begin()");
    }

    template <class Column, class Row>
    void setCursor(Column /*column*/, Row /*row*/) {
        static_assert(sizeof(Row) == 0,
                      "setCursor shows the underline; to move, call setPosition(row, column)");
    }

protected:
    Status keep(Status status) {
        if (status != LCDKIT_OK) setWriteError(status);
        return status;
    }

private:
    static uint8_t narrow(unsigned number) { return number > 255 ? 255 : static_cast<uint8_t>(number); }
};

/// Keeps as much as fits of what is printed to it.
template <size_t Size>
class Line : public Print {
public:
    size_t write(uint8_t byte) override {
        if (length_ == Size) return 0;
        text_[length_++] = static_cast<char>(byte);
        return 1;
    }

    /// It ends with a NUL.
    const char *text() const { return text_; }
    size_t length() const { return length_; }

private:
    char text_[Size + 1] = {};
    size_t length_ = 0;
};

/// Gives what is printed to it to a display's word wrap.
class Wrapping : public Print {
public:
    explicit Wrapping(lcdkit_lcd *lcd) : lcd_(lcd) {}

    size_t write(uint8_t byte) override {
        const auto character = static_cast<char>(byte);
        status_ = lcdkit_print_wrapped_utf8(lcd_, &character, 1);
        return status_ == LCDKIT_OK ? 1 : 0;
    }

    Status status() const { return status_; }

private:
    lcdkit_lcd *lcd_;
    Status status_ = LCDKIT_OK;
};

}  // namespace detail

/// A buffered display. Drawing changes only the buffer, and flush or poll sends what differs.
template <class Module>
class Lcd : public detail::Printing<Display<Module>> {
    using Base = Display<Module>;

public:
    /// The bus must outlive the display. Nothing is sent until begin.
    template <class Bus>
    explicit Lcd(Bus &bus) : detail::Printing<Base>(bus) {}

    using Base::marquee;
    using Base::poll;
    using Base::pollFor;
    using Base::printField;
    using Base::printWrapped;

    /// Sends what has changed. Print's flush has no result, so getWriteError tells of a failure.
    void flush() { this->keep(tryFlush()); }

    /// As flush, with its status.
    Status tryFlush() { return Base::flush(); }

    /// Does a little of what flush does, and never waits for the display. Call it in every loop.
    Status poll() {
        uint32_t againUs = 0;
        return poll(static_cast<uint32_t>(micros()), againUs);
    }

    /// As poll, and sends what fits in the budget.
    Status pollFor(uint32_t budgetUs) {
        uint32_t againUs = 0;
        return pollFor(static_cast<uint32_t>(micros()), budgetUs, againUs);
    }

    Status defineGlyph(uint8_t slot, const uint8_t rows[8]) { return this->keep(Base::defineGlyph(slot, rows)); }

    /// This, the other bars and big digits need useUnicode.
    Status printBar(int32_t value, int32_t full, uint8_t width) {
        return this->keep(Base::printBar(value, full, width));
    }

    Status printUprightBar(int32_t value, int32_t full, uint8_t height) {
        return this->keep(Base::printUprightBar(value, full, height));
    }

    Status printSparkline(const int32_t *values, size_t count, int32_t full, uint8_t height) {
        return this->keep(Base::printSparkline(values, count, full, height));
    }

    /// As for text, with anything that print takes: a number, a String or F("...").
    template <class Value>
    Status printField(const Value &value, uint8_t width, Align align = Align::Left) {
        detail::Line<4 * size_t{Module::columns}> line;  // UTF-8 has up to four bytes a character
        line.print(value);
        return lcdkit_print_field_utf8(this->handle(), line.text(), line.length(), width,
                                       static_cast<uint8_t>(align));
    }

    /// As for text, with anything that print takes.
    template <class Value>
    Status printWrapped(const Value &value) {
        detail::Wrapping wrapping(this->handle());
        wrapping.print(value);
        return wrapping.status();
    }

    /// As for text, with anything that print takes.
    template <class Value>
    Status printBig(const Value &value, Big size) {
        detail::Line<Module::columns> line;
        line.print(value);
        return this->keep(Base::printBig(line.text(), size));
    }

    Status marquee(uint8_t row, const String &text, uint32_t step) {
        return marquee(row, text.c_str(), step);
    }

    Status marquee(uint8_t row, const __FlashStringHelper *text, uint32_t step) {
        const char *start = reinterpret_cast<const char *>(text);
#ifdef __AVR__
        if (start != nullptr) {
            start = strcpy_P(static_cast<char *>(__builtin_alloca(strlen_P(start) + 1)), start);
        }
#endif
        return marquee(row, start, step);
    }
};

/// A display with no buffer, for the least RAM: each call goes straight to the bus.
template <class Module>
using Direct = detail::Printing<DirectDisplay<Module>>;

}  // namespace lcdkit

#endif
