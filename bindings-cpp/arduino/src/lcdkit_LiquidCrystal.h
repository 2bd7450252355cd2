// For a sketch that was written for <LiquidCrystal.h>: include this in its place.
#ifndef LCDKIT_LIQUIDCRYSTAL_H
#define LCDKIT_LIQUIDCRYSTAL_H

#include "lcdkit/classic.h"
#include "lcdkit/lines.h"

/// Where there is an `rw`, it is held low; 255 says that it is grounded.
class LiquidCrystal : public lcdkit::detail::Classic {
public:
    LiquidCrystal(uint8_t rs, uint8_t e, uint8_t d4, uint8_t d5, uint8_t d6, uint8_t d7)
        : LiquidCrystal(rs, lcdkit::detail::noPin, e, d4, d5, d6, d7) {}

    LiquidCrystal(uint8_t rs, uint8_t rw, uint8_t e, uint8_t d4, uint8_t d5, uint8_t d6, uint8_t d7)
        : LiquidCrystal(rs, rw, e, lcdkit::detail::noPin, d4, d5, d6, d7) {}

    /// A 40x4, which has two enables.
    LiquidCrystal(uint8_t rs, uint8_t rw, uint8_t e1, uint8_t e2, uint8_t d4, uint8_t d5,
                  uint8_t d6, uint8_t d7)
        : lines_(rs, rw, e1, e2, d4, d5, d6, d7), kind_(&lcdkit_bus_gpio4) {}

    LiquidCrystal(uint8_t rs, uint8_t e, uint8_t d0, uint8_t d1, uint8_t d2, uint8_t d3, uint8_t d4,
                  uint8_t d5, uint8_t d6, uint8_t d7)
        : LiquidCrystal(rs, lcdkit::detail::noPin, e, d0, d1, d2, d3, d4, d5, d6, d7) {}

    LiquidCrystal(uint8_t rs, uint8_t rw, uint8_t e, uint8_t d0, uint8_t d1, uint8_t d2, uint8_t d3,
                  uint8_t d4, uint8_t d5, uint8_t d6, uint8_t d7)
        : lines_(rs, rw, e, lcdkit::detail::noPin, d0, d1, d2, d3, d4, d5, d6, d7),
          kind_(&lcdkit_bus_gpio8) {}

    void begin(uint8_t columns, uint8_t rows, uint8_t font = LCD_5x8DOTS) {
        start(&lines_.openLines(*kind_), lines_.hasTwoEnables(), rows, font);
        setUsualRowOffsets(columns);
    }

    using Classic::setRowOffsets;

private:
    void beginAnyway() override { begin(16, lines_.hasTwoEnables() ? 4 : 1); }

    lcdkit::detail::Lines lines_;
    const lcdkit_bus *kind_;
};

#endif
