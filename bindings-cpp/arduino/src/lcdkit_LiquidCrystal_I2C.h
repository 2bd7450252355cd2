// For a sketch that was written for <LiquidCrystal_I2C.h>, be it that library's or
// NewLiquidCrystal's: include this in its place.
#ifndef LCDKIT_LIQUIDCRYSTAL_I2C_H
#define LCDKIT_LIQUIDCRYSTAL_I2C_H

#include <Wire.h>

#include "lcdkit/boards.h"
#include "lcdkit/classic.h"

#define LCD_BACKLIGHT 0x08
#define LCD_NOBACKLIGHT 0x00
#ifndef BACKLIGHT_ON
#define BACKLIGHT_ON 255
#define BACKLIGHT_OFF 0
#endif

#if !defined(POSITIVE) && !defined(NEGATIVE)
/// The level that lights a backlight.
enum t_backlighPol { POSITIVE, NEGATIVE };
#endif

// A sketch's macros may break lcdkit.h, which has this too. NOLINTNEXTLINE(*-redundant-declaration)
extern "C" uint8_t lcdkit_frame_(const uint8_t outputs_[10], uint8_t how_, uint8_t byte_, uint8_t bytes_[8]);

/// A display behind a PCF8574. A failed transfer is kept for getWriteError.
class LiquidCrystal_I2C : public lcdkit::detail::Classic<LiquidCrystal_I2C> {
public:
    /// The common backpack. On a 40x4, E2 takes the place of R/W.
    LiquidCrystal_I2C(uint8_t address_, uint8_t columns_, uint8_t rows_, uint8_t font_ = LCD_5x8DOTS)
        : outputs_(lcdkit::detail::ClassicModule::usualOutputs()), at_(address_), width_(columns_),
          height_(rows_), dots_(font_) {}

    /// NewLiquidCrystal's own wiring.
    LiquidCrystal_I2C(uint8_t address_) : LiquidCrystal_I2C(address_, 6, 5, 4, 0, 1, 2, 3) {}  // NOLINT(*-explicit-*)

    /// NewLiquidCrystal's form, with the number of the expander's output for each line.
    LiquidCrystal_I2C(uint8_t address_, uint8_t e_, uint8_t rw_, uint8_t rs_, uint8_t d4_, uint8_t d5_,
                      uint8_t d6_, uint8_t d7_, uint8_t light_ = lcdkit::detail::noPin, int polarity_ = 0)
        : outputs_{bitOf(rs_), bitOf(rw_), bitOf(e_), 0, {bitOf(d4_), bitOf(d5_), bitOf(d6_), bitOf(d7_)},
                   bitOf(light_), polarity_ != 0},
          at_(address_), isFork_(true) {}

    /// Starts Wire too. The backlight stays off until the sketch switches it on.
    void init() {
        Wire.begin();
        hasWire_ = true;
        begin(width_, height_, dots_);
    }

    void oled_init() { init(); }

    /// As init, with the backlight on.
    void begin() {
        isLit_ = true;
        begin(width_, height_, dots_);
    }

    /// Leaves Wire and its clock alone, if they have been started.
    void begin(uint8_t columns_, uint8_t rows_, uint8_t font_ = LCD_5x8DOTS) {
        using namespace lcdkit::detail;
        constexpr int cellsOfOneController = 80;
        openWire();
        width_ = columns_;
        height_ = rows_;
        isLit_ = isLit_ || isFork_;
        // Without a supply, nothing would answer.
        waitFor(ClassicModule::powerOnUs);
        startWith(columns_ * rows_ > cellsOfOneController && !isFork_ ? howE1 | howE2 : howE1, false, rows_, font_);
    }

    /// The column comes first. A row past the last is the last, but for the next one, which only
    /// NewLiquidCrystal refuses.
    void setCursor(uint8_t column_, uint8_t row_) {
        if (row_ + isFork_ > begun_().height_) row_ = static_cast<uint8_t>(height_ - 1);
        const uint8_t third_ = enables_ != lcdkit::detail::howE1 ? 0 : isFork_ && width_ == 16 ? 16 : 20;
        goTo(static_cast<uint8_t>(column_ + ((row_ & 1) != 0 ? 0x40 : 0) + ((row_ & 2) != 0 ? third_ : 0)), row_);
    }

    using Classic::createChar;
    using Classic::write;

    /// These dots are in flash.
    void createChar(uint8_t slot_, const char *stored_) {
        uint8_t rows_[8];
#ifdef PROGMEM
        memcpy_P(rows_, stored_, sizeof rows_);
#else
        memcpy(rows_, stored_, sizeof rows_);
#endif
        createChar(slot_, rows_);
    }

    /// Each byte goes through `write`, which a subclass may have. All but the first find RS set.
    size_t write(const uint8_t *codes_, size_t count_) override {
        size_t sent_ = 0;
        while (sent_ < count_ && write(codes_[sent_]) != 0) {
            sent_++;
            isSelected_ = true;
        }
        isSelected_ = false;
        return sent_;
    }

    void backlight() { setBacklight(1); }
    void noBacklight() { setBacklight(0); }
    bool getBacklight() const { return isLit_; }

    void setBacklight(uint8_t on_) {
        isLit_ = on_ != 0;
        // NewLiquidCrystal's sketches may do this first, when it only says how to begin.
        if (isBegun_ || !isFork_) sendWrite(lcdkit::detail::howRest | begun_().enables_, 0, 0);
    }

    /// Says which of the expander's outputs switches the backlight, and switches it off.
    void setBacklightPin(uint8_t output_, int polarity_ = 0) {
        outputs_.backlight_ = bitOf(output_);
        outputs_.backlightLow = polarity_ != 0;
        noBacklight();
    }

    /// NewLiquidCrystal's switch the display and its backlight. The other library's do nothing.
    void on() {
        if (isFork_) display(), backlight();
    }

    void off() {
        if (isFork_) noBacklight(), noDisplay();
    }

    void moveCursorLeft() { command(LCD_CURSORSHIFT | LCD_MOVELEFT); }
    void moveCursorRight() { command(LCD_CURSORSHIFT | LCD_MOVERIGHT); }

    /// A backpack's contrast is a potentiometer, so this does nothing.
    void setContrast(uint8_t /*contrast*/) {}

    void printstr(const char text_[]) { print(text_); }
    void load_custom_character(uint8_t slot_, const uint8_t *rows_) { createChar(slot_, rows_); }
    void cursor_on() { cursor(); }
    void cursor_off() { noCursor(); }
    void blink_on() { blink(); }
    void blink_off() { noBlink(); }

private:
    friend class lcdkit::detail::Classic<LiquidCrystal_I2C>;

    /// Tells a copy from the object that a sketch is to begin, or has moved.
    struct Origin {
        Origin() = default;
        Origin(const Origin & /*other*/) : isCopy(true) {}
        Origin(Origin &&) = default;
        Origin &operator=(Origin &&) = default;
        Origin &operator=(const Origin & /*other*/) { return *this = Origin(*this); }  // NOLINT(*-self-assignment,cert-oop54-cpp)

        bool isCopy = false;
    };

    static constexpr uint8_t bitOf(uint8_t output_) { return static_cast<uint8_t>(output_ < 8 ? 1 << output_ : 0); }

    /// A copy that was made before begin must not start the display again.
    void beginAnyway() {
        if (!origin_.isCopy) begin(width_, height_, dots_);
    }

    void openWire() {
#if defined(ARDUINO_ARCH_AVR) && defined(TWCR)
        hasWire_ = (TWCR & _BV(TWEN)) != 0;
#endif
        if (!hasWire_) Wire.begin();
        hasWire_ = true;
    }

    /// Whether the address and the first byte of the next transfer are known to outlast a write.
    static bool isWireSlow() {
#if defined(ARDUINO_ARCH_AVR) && defined(TWBR)
        // They have 18 bits, of 16 cycles each and twice the divider.
        return TWBR >= lcdkit::detail::ClassicModule::dataUs * (F_CPU / 1000000) / 36;
#else
        return false;
#endif
    }

    bool sendWrite(uint8_t how_, uint8_t byte_, uint16_t us_) {
        using namespace lcdkit::detail;
        constexpr uint8_t howLit = 0x20, howSelected = 0x40;
        isSelected_ = isSelected_ && (how_ & (howStrobe | howRs)) == (howStrobe | howRs);
        uint8_t bytes_[8];
        const uint8_t count_ = lcdkit_frame_(reinterpret_cast<const uint8_t *>(&outputs_),
                                             how_ | (isLit_ ? howLit : 0) | (isSelected_ ? howSelected : 0), byte_, bytes_);
        Wire.beginTransmission(at_);
        Wire.write(bytes_, count_);
        if (Wire.endTransmission() != 0) {
            setWriteError(LCDKIT_ERROR_BUS);
            return false;
        }
        if (us_ > ClassicModule::dataUs || !isWireSlow()) waitFor(us_);
        return true;
    }

    lcdkit::detail::Outputs outputs_;
    uint8_t at_, width_ = 16, height_ = 2, dots_ = LCD_5x8DOTS;
    bool isFork_ = false, isLit_ = false, isSelected_ = false, hasWire_ = false;
    Origin origin_;
};

#endif
