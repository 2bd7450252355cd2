// What LiquidCrystal and LiquidCrystal_I2C share, on lcdkit's instruction level.
#ifndef LCDKIT_ARDUINO_CLASSIC_H
#define LCDKIT_ARDUINO_CLASSIC_H

#include "bus.h"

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

/// Sends at once, and keeps the habits that sketches rely on. A failure is kept for getWriteError.
///
/// Sketches pass these objects by value. A copy that is made after begin drives the same display,
/// for as long as the original lives.
class Classic : public Print {
public:
    void clear() {
        // Clear itself turns the direction rightwards, until a sketch next sets the entry mode.
        if (direction_ != LCDKIT_DIRECTION_RIGHT) {
            keep(lcdkit_direct_set_entry_mode(lcd(), LCDKIT_DIRECTION_RIGHT, autoscroll_));
        }
        keep(lcdkit_direct_clear(lcd()));
    }

    void home() { keep(lcdkit_direct_home(lcd())); }

    /// The column comes first. A row past the last is the last.
    void setCursor(uint8_t column, uint8_t row) {
        lcdkit_direct *const display = lcd();
        if (row > lastRow_) row = lastRow_;
        const uint8_t address = static_cast<uint8_t>(rowOffsets_[row] + column) & 0x7F;
        keep(lcdkit_direct_set_ddram_address(display, isDual_ && row >= 2 ? 1 : 0, address));
    }

    using Print::write;

    /// Bytes are the ROM's own codes.
    size_t write(uint8_t code) override { return Classic::write(&code, 1); }

    size_t write(const uint8_t *codes, size_t count) override {
        return keep(lcdkit_direct_print_codes(lcd(), codes, count)) ? count : 0;
    }

    size_t write(int code) { return Classic::write(static_cast<uint8_t>(code)); }

    void command(uint8_t instruction) { keep(lcdkit_direct_command(lcd(), instruction)); }

    /// Leaves the address in CGRAM, so setCursor, home or clear comes next.
    void createChar(uint8_t slot, const uint8_t rows[]) {
        keep(lcdkit_direct_set_cgram_address(lcd(), static_cast<uint8_t>(slot % 8 * 8)));
        Classic::write(rows, 8);
    }

    void display() { keep(lcdkit_direct_set_display(lcd(), 1)); }
    void noDisplay() { keep(lcdkit_direct_set_display(lcd(), 0)); }
    void cursor() { keep(lcdkit_direct_set_cursor(lcd(), 1)); }
    void noCursor() { keep(lcdkit_direct_set_cursor(lcd(), 0)); }
    void blink() { keep(lcdkit_direct_set_blink(lcd(), 1)); }
    void noBlink() { keep(lcdkit_direct_set_blink(lcd(), 0)); }

    void scrollDisplayLeft() { keep(lcdkit_direct_shift_display(lcd(), LCDKIT_DIRECTION_LEFT)); }
    void scrollDisplayRight() { keep(lcdkit_direct_shift_display(lcd(), LCDKIT_DIRECTION_RIGHT)); }

    void leftToRight() { setEntryMode(LCDKIT_DIRECTION_RIGHT, autoscroll_); }
    void rightToLeft() { setEntryMode(LCDKIT_DIRECTION_LEFT, autoscroll_); }
    void autoscroll() { setEntryMode(direction_, true); }
    void noAutoscroll() { setEntryMode(direction_, false); }

protected:
    /// Called in place of begin, if a sketch sends something first.
    virtual void beginAnyway() = 0;

    /// `isDual` is for a module with two controllers.
    void start(const lcdkit_port *port, bool isDual, uint8_t rows, uint8_t font) {
        isDual_ = isDual;
        lastRow_ = rows > 4 ? 3 : rows > 0 ? static_cast<uint8_t>(rows - 1) : 0;
        direction_ = LCDKIT_DIRECTION_RIGHT;
        autoscroll_ = false;
        lcd_ = storage_;
        // Any module with all of DDRAM will do, and these two have the slowest strobes.
        const lcdkit_module *module = isDual ? JHD404A::module() : Generic40x2::module();
        keep(lcdkit_direct_init(storage_, sizeof storage_, module, port));
        if (rows <= 1 && !isDual) {
            const bool isTall = font != LCD_5x8DOTS;
            keep(lcdkit_direct_set_function(lcd_, isTall ? LCDKIT_FUNCTION_ONE_TALL_LINE : LCDKIT_FUNCTION_ONE_LINE));
        }
    }

    /// The third row is `third` addresses after the first, unless it has a controller of its own.
    void setUsualRowOffsets(uint8_t third) {
        if (isDual_) third = 0;
        setRowOffsets(0, 0x40, third, 0x40 + third);
    }

    void setRowOffsets(int row0, int row1, int row2, int row3) {
        rowOffsets_[0] = static_cast<uint8_t>(row0);
        rowOffsets_[1] = static_cast<uint8_t>(row1);
        rowOffsets_[2] = static_cast<uint8_t>(row2);
        rowOffsets_[3] = static_cast<uint8_t>(row3);
    }

    lcdkit_direct *lcd() {
        if (lcd_ == nullptr) beginAnyway();
        return lcd_;
    }

    /// Gives whether it is a success.
    bool keep(Status status) {
        if (status != LCDKIT_OK) setWriteError(status);
        return status == LCDKIT_OK;
    }

private:
    void setEntryMode(uint8_t direction, bool autoscroll) {
        keep(lcdkit_direct_set_entry_mode(lcd(), direction, autoscroll));
        direction_ = direction;
        autoscroll_ = autoscroll;
    }

    lcdkit_direct *lcd_ = nullptr;
    lcdkit_direct storage_[LCDKIT_DIRECT_STORAGE] = {};
    uint8_t rowOffsets_[4] = {};
    uint8_t lastRow_ = 0;
    uint8_t direction_ = LCDKIT_DIRECTION_RIGHT;
    bool autoscroll_ = false;
    bool isDual_ = false;
};

}  // namespace detail
}  // namespace lcdkit

#endif
