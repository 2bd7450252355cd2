// For a sketch that was written for <LiquidCrystal.h>: include this in its place.
#ifndef LCDKIT_LIQUIDCRYSTAL_H
#define LCDKIT_LIQUIDCRYSTAL_H

#include "lcdkit/classic.h"
#include "lcdkit/strobes.h"

/// Where there is an `rw`, it is held low; 255 says that it is grounded.
class LiquidCrystal : public lcdkit::detail::Classic<LiquidCrystal> {
public:
    LiquidCrystal(uint8_t rs_, uint8_t e_, uint8_t d4_, uint8_t d5_, uint8_t d6_, uint8_t d7_)
        : LiquidCrystal(rs_, none_, e_, none_, d4_, d5_, d6_, d7_) {}

    LiquidCrystal(uint8_t rs_, uint8_t rw_, uint8_t e_, uint8_t d4_, uint8_t d5_, uint8_t d6_, uint8_t d7_)
        : LiquidCrystal(rs_, rw_, e_, none_, d4_, d5_, d6_, d7_) {}

    /// A 40x4, which has two enables.
    LiquidCrystal(uint8_t rs_, uint8_t rw_, uint8_t e1_, uint8_t e2_, uint8_t d4_, uint8_t d5_,
                  uint8_t d6_, uint8_t d7_)
        : strobes_(rs_, e1_, e2_, none_, none_, none_, none_, d4_, d5_, d6_, d7_, rw_) {
        if (e2_ != none_) enables_ |= lcdkit::detail::howE2;
    }

    LiquidCrystal(uint8_t rs_, uint8_t e_, uint8_t d0_, uint8_t d1_, uint8_t d2_, uint8_t d3_,
                  uint8_t d4_, uint8_t d5_, uint8_t d6_, uint8_t d7_)
        : LiquidCrystal(rs_, none_, e_, d0_, d1_, d2_, d3_, d4_, d5_, d6_, d7_) {}

    LiquidCrystal(uint8_t rs_, uint8_t rw_, uint8_t e_, uint8_t d0_, uint8_t d1_, uint8_t d2_,
                  uint8_t d3_, uint8_t d4_, uint8_t d5_, uint8_t d6_, uint8_t d7_)
        : strobes_(rs_, e_, none_, d0_, d1_, d2_, d3_, d4_, d5_, d6_, d7_, rw_), isWide_(true) {}

    /// The old library begins as it is constructed. This one does before it is copied, so that the
    /// copy never starts the display again.
    LiquidCrystal(const LiquidCrystal &other_) : LiquidCrystal(static_cast<LiquidCrystal &&>(begunOf(other_))) {}
    LiquidCrystal(LiquidCrystal &&) = default;
    LiquidCrystal &operator=(LiquidCrystal &&) = default;

    LiquidCrystal &operator=(const LiquidCrystal &other_) {  // NOLINT(*-self-assignment,cert-oop54-cpp)
        return *this = static_cast<LiquidCrystal &&>(begunOf(other_));
    }

    void begin(uint8_t columns_, uint8_t rows_, uint8_t font_ = LCD_5x8DOTS) {
        const uint8_t third_ = enables_ == lcdkit::detail::howE1 ? columns_ : 0;
        setRowOffsets(0, 0x40, third_, 0x40 + third_);
        lastRow_ = rows_ > 4 ? 3 : static_cast<uint8_t>((rows_ - 1) & 3);
        strobes_.openPins();
        startWith(enables_, isWide_, rows_, font_);
    }

    /// The column comes first. A row past the last is the last.
    void setCursor(uint8_t column_, uint8_t row_) {
        if (row_ > begun_().lastRow_) row_ = lastRow_;
        goTo(static_cast<uint8_t>(rowOffsets_[row_] + column_), row_);
    }

    void setRowOffsets(int row0_, int row1_, int row2_, int row3_) {
        rowOffsets_[0] = static_cast<uint8_t>(row0_);
        rowOffsets_[1] = static_cast<uint8_t>(row1_);
        rowOffsets_[2] = static_cast<uint8_t>(row2_);
        rowOffsets_[3] = static_cast<uint8_t>(row3_);
    }

private:
    friend class lcdkit::detail::Classic<LiquidCrystal>;

    static constexpr uint8_t none_ = lcdkit::detail::noPin;

    static LiquidCrystal &begunOf(const LiquidCrystal &lcd_) { return const_cast<LiquidCrystal &>(lcd_).begun_(); }

    void beginAnyway() { begin(16, enables_ == lcdkit::detail::howE1 ? 1 : 4); }

    bool sendWrite(uint8_t how_, uint8_t byte_, uint16_t us_) const {
        if ((how_ & lcdkit::detail::howStrobe) != 0) {
            strobes_.setLines(how_, byte_);
            strobes_.pulseEnables<lcdkit::detail::ClassicModule>(how_, byte_, isWide_);
        }
        waitFor(us_);
        return true;
    }

    lcdkit::detail::Strobes<2, 8, 1> strobes_;
    uint8_t rowOffsets_[4] = {}, lastRow_ = 0;
    bool isWide_ = false;
};

#endif
