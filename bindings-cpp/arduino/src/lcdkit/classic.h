// What LiquidCrystal and LiquidCrystal_I2C share. Each of their methods is one instruction.
#ifndef LCDKIT_ARDUINO_CLASSIC_H
#define LCDKIT_ARDUINO_CLASSIC_H

#include "figures.h"

// What getWriteError gives, as in lcdkit.h.
#define LCDKIT_OK 0
#define LCDKIT_ERROR_BUS 1

// The names that sketches pass to begin and command.
#define LCD_CLEARDISPLAY 0x01
#define LCD_RETURNHOME 0x02
#define LCD_ENTRYMODESET 0x04
#define LCD_DISPLAYCONTROL 0x08
#define LCD_CURSORSHIFT 0x10
#define LCD_FUNCTIONSET 0x20
#define LCD_SETCGRAMADDR 0x40
#define LCD_SETDDRAMADDR 0x80
#define LCD_ENTRYRIGHT 0x00
#define LCD_ENTRYLEFT 0x02
#define LCD_ENTRYSHIFTINCREMENT 0x01
#define LCD_ENTRYSHIFTDECREMENT 0x00
#define LCD_DISPLAYON 0x04
#define LCD_DISPLAYOFF 0x00
#define LCD_CURSORON 0x02
#define LCD_CURSOROFF 0x00
#define LCD_BLINKON 0x01
#define LCD_BLINKOFF 0x00
#define LCD_DISPLAYMOVE 0x08
#define LCD_CURSORMOVE 0x00
#define LCD_MOVERIGHT 0x04
#define LCD_MOVELEFT 0x00
#define LCD_8BITMODE 0x10
#define LCD_4BITMODE 0x00
#define LCD_2LINE 0x08
#define LCD_1LINE 0x00
#define LCD_5x10DOTS 0x04
#define LCD_5x8DOTS 0x00

namespace lcdkit {
namespace detail {

/// Sends at once, and keeps the habits that sketches rely on.
///
/// Sketches pass these objects by value. So each call waits until the display is free again, and an
/// object holds no pointer: any copy drives the same display. `Derived_` has `sendWrite`, and a
/// `beginAnyway` for a sketch that sends something before it begins.
template <class Derived_>
class Classic : public Print {
public:
    void clear() { rewind_(LCD_CLEARDISPLAY); }
    void home() { rewind_(LCD_RETURNHOME); }

    /// Bytes are the ROM's own codes. Any integer converts to one.
    size_t write(uint8_t code_) override {
        const uint8_t to_ = begun_().addressed_;
        if (!send_(howStrobe | howRs | to_, code_, ClassicModule::dataUs)) return 0;
        // The half of a 40x4 that was not written scrolls too.
        if (to_ != enables_ && (entry_ & LCD_ENTRYSHIFTINCREMENT) != 0) {
            const uint8_t way_ = (entry_ & LCD_ENTRYLEFT) != 0 ? LCD_MOVELEFT : LCD_MOVERIGHT;
            tell_(enables_ ^ to_, LCD_CURSORSHIFT | LCD_DISPLAYMOVE | way_);
        }
        return 1;
    }

    /// As a template, this leaves `write(0)` to the one above.
    template <class Character_>
    size_t write(const Character_ *text_) {
        return Print::write(text_);
    }

    size_t write(const uint8_t *codes_, size_t count_) override { return Print::write(codes_, count_); }
    size_t write(const char *text_, size_t count_) { return write(reinterpret_cast<const uint8_t *>(text_), count_); }

    void command(uint8_t instruction_) { tell_(begun_().enables_, instruction_); }

    /// Leaves the address in CGRAM, so setCursor, home or clear comes next.
    void createChar(uint8_t slot_, const uint8_t dots_[]) {
        command(static_cast<uint8_t>(LCD_SETCGRAMADDR | (slot_ & 7) << 3));
        addressed_ = enables_;
        for (uint8_t row_ = 0; row_ < 8; row_++) write(dots_[row_]);
    }

    void display() { setControl(LCD_DISPLAYON, LCD_DISPLAYON); }
    void noDisplay() { setControl(LCD_DISPLAYON, 0); }
    void cursor() { setControl(LCD_CURSORON, LCD_CURSORON); }
    void noCursor() { setControl(LCD_CURSORON, 0); }
    void blink() { setControl(LCD_BLINKON, LCD_BLINKON); }
    void noBlink() { setControl(LCD_BLINKON, 0); }

    void scrollDisplayLeft() { command(LCD_CURSORSHIFT | LCD_DISPLAYMOVE | LCD_MOVELEFT); }
    void scrollDisplayRight() { command(LCD_CURSORSHIFT | LCD_DISPLAYMOVE | LCD_MOVERIGHT); }

    void leftToRight() { setEntry(LCD_ENTRYLEFT, LCD_ENTRYLEFT); }
    void rightToLeft() { setEntry(LCD_ENTRYLEFT, 0); }
    void autoscroll() { setEntry(LCD_ENTRYSHIFTINCREMENT, LCD_ENTRYSHIFTINCREMENT); }
    void noAutoscroll() { setEntry(LCD_ENTRYSHIFTINCREMENT, 0); }

protected:
    /// Initialises the controllers with these enables.
    void startWith(uint8_t all_, bool isWide, uint8_t lines_, uint8_t font_) {
        isBegun_ = true;
        enables_ = all_;
        addressed_ = howE1;
        entry_ = LCD_ENTRYMODESET | LCD_ENTRYLEFT;
        control_ = LCD_DISPLAYCONTROL | LCD_DISPLAYON;
        for (const TimedWrite *at_ = ClassicModule::startWrites(isWide);; at_++) {
            const TimedWrite next_ = readWrite(at_);
            if (next_.how_ == 0) break;
            send_(next_.how_ | all_, next_.byte_, next_.waitUs);
        }
        if (lines_ <= 1 && all_ == howE1) {
            tell_(all_, LCD_FUNCTIONSET | (isWide ? LCD_8BITMODE : 0) | (font_ != LCD_5x8DOTS ? LCD_5x10DOTS : 0));
        }
        tell_(all_, control_);
    }

    /// Sends an address as it is. The last two rows of a 40x4 have a controller of their own.
    void goTo(uint8_t address_, uint8_t row_) {
        const uint8_t to_ = row_ >= 2 && enables_ != howE1 ? howE2 : howE1;
        tell_(to_, LCD_SETDDRAMADDR | address_);
        activate_(to_);
    }

    Derived_ &begun_() {
        Derived_ &self_ = *static_cast<Derived_ *>(this);
        if (!isBegun_) self_.beginAnyway();
        return self_;
    }

    /// Waits at least this long. An AVR's delay wraps above 16 ms, and some return a microsecond early.
    static void waitFor(uint16_t us_) {
        constexpr uint16_t most_ = 8192;
        for (; us_ > most_; us_ -= most_) delayMicroseconds(most_ + 1);
        delayMicroseconds(us_ + 1U);
    }

    uint8_t enables_ = howE1;
    bool isBegun_ = false;

private:
    bool send_(uint8_t how_, uint8_t byte_, uint16_t us_) {
        return static_cast<Derived_ *>(this)->sendWrite(how_, byte_, us_);
    }

    void tell_(uint8_t to_, uint8_t instruction_) {
        const bool isLong = instruction_ < LCD_ENTRYMODESET;
        send_(howStrobe | to_, instruction_, isLong ? +ClassicModule::clearUs : +ClassicModule::instructionUs);
    }

    void rewind_(uint8_t instruction_) {
        command(instruction_);
        activate_(howE1);
    }

    /// Hands text and the cursor to one controller.
    void activate_(uint8_t to_) {
        const bool moves_ = to_ != addressed_ && (control_ & (LCD_CURSORON | LCD_BLINKON)) != 0;
        addressed_ = to_;
        if (moves_) setControl(0, 0);
    }

    void setControl(uint8_t mask_, uint8_t bits_) {
        const uint8_t to_ = begun_().addressed_ == howE2 ? howE2 : howE1;
        control_ = static_cast<uint8_t>((control_ & ~mask_) | bits_);
        if (to_ != enables_) tell_(enables_ ^ to_, control_ & (LCD_DISPLAYCONTROL | LCD_DISPLAYON));
        tell_(to_, control_);
    }

    void setEntry(uint8_t mask_, uint8_t bits_) {
        begun_();
        entry_ = static_cast<uint8_t>((entry_ & ~mask_) | bits_);
        command(entry_);
    }

    /// The enables that data goes to.
    uint8_t addressed_ = howE1;
    uint8_t entry_ = 0, control_ = 0;
};

}  // namespace detail
}  // namespace lcdkit

#endif
