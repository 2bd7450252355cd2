// For a sketch that was written for <LiquidCrystal_I2C.h>: include this in its place.
#ifndef LCDKIT_LIQUIDCRYSTAL_I2C_H
#define LCDKIT_LIQUIDCRYSTAL_I2C_H

#include <Wire.h>

#include "lcdkit/classic.h"
#include "lcdkit/i2c.h"

/// A display behind the common backpack. On a 40x4, E2 takes the place of R/W.
class LiquidCrystal_I2C : public lcdkit::detail::Classic {
public:
    LiquidCrystal_I2C(uint8_t address, uint8_t columns, uint8_t rows, uint8_t font = LCD_5x8DOTS)
        : bus_(Wire, address), columns_(columns), rows_(rows), font_(font) {}

    /// The backlight stays off until the sketch switches it on.
    void init() { begin(columns_, rows_, font_); }

    void begin(uint8_t columns, uint8_t rows, uint8_t font = LCD_5x8DOTS) {
        const int cellsOfOneController = 80;
        start(bus_.open<lcdkit::Generic40x2>(), columns * rows > cellsOfOneController, rows, font);
        setUsualRowOffsets(20);
        setBacklight(isLit_);
    }

    /// As init, with the backlight on.
    void begin() {
        isLit_ = true;
        init();
    }

    void backlight() { setBacklight(1); }
    void noBacklight() { setBacklight(0); }
    bool getBacklight() const { return isLit_; }

    void setBacklight(uint8_t on) {
        isLit_ = on != 0;
        keep(lcdkit_direct_set_backlight(lcd(), on));
    }

    void printstr(const char text[]) { print(text); }
    void load_custom_character(uint8_t slot, const uint8_t *rows) { createChar(slot, rows); }
    void cursor_on() { cursor(); }
    void cursor_off() { noCursor(); }
    void blink_on() { blink(); }
    void blink_off() { noBlink(); }

private:
    void beginAnyway() override { init(); }

    lcdkit::Backpack bus_;
    uint8_t columns_, rows_, font_;
    bool isLit_ = false;
};

#endif
