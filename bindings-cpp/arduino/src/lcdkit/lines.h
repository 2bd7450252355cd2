// The parallel lines through digitalWrite, on any board.
#ifndef LCDKIT_ARDUINO_LINES_H
#define LCDKIT_ARDUINO_LINES_H

#include "bus.h"

namespace lcdkit {
namespace detail {

/// The driver times each strobe, by the module's descriptor.
class Lines : public Bus {
public:
    /// Four or eight data pins. R/W and E2 may be noPin.
    template <class... Data>
    Lines(uint8_t rs, uint8_t rw, uint8_t e1, uint8_t e2, Data... data)
        : control_{rs, rw, e1, e2}, data_{data...}, width_(sizeof...(data)) {}

    bool hasTwoEnables() const { return control_[3] != noPin; }

    lcdkit_port &openLines(const lcdkit_bus &kind) {
        for (const uint8_t pin : control_) {
            if (pin != noPin) openPin(pin, false);
        }
        levels_ = 0;
        driving_ = false;
        lcdkit_port &port = openPort(kind);
        port.enables = hasTwoEnables() ? 2 : 1;
        port.set_control = setControl;
        port.set_data = setData;
        return port;
    }

    /// With the callbacks that need R/W.
    lcdkit_port &openReadableLines(const lcdkit_bus &kind) {
        lcdkit_port &port = openLines(kind);
        port.release_data = releaseData;
        port.read_data = readData;
        return port;
    }

private:
    static Status setControl(void *user, uint8_t bits) {
        Lines &lines = self<Lines>(user);
        // Another display may share RS and R/W, so only the enables are taken to be as they were.
        uint8_t changed = LCDKIT_RS | LCDKIT_RW | (bits ^ lines.levels_);
        lines.levels_ = bits;
        for (const uint8_t pin : lines.control_) {
            if (pin != noPin && (changed & 1) != 0) writePin(pin, (bits & 1) != 0);
            changed >>= 1;
            bits >>= 1;
        }
        return LCDKIT_OK;
    }

    static Status setData(void *user, uint8_t value) {
        Lines &lines = self<Lines>(user);
        for (uint8_t line = 0; line < lines.width_; line++, value >>= 1) {
            if (!lines.driving_) pinMode(lines.data_[line], OUTPUT);
            writePin(lines.data_[line], (value & 1) != 0);
        }
        lines.driving_ = true;
        return LCDKIT_OK;
    }

    static Status releaseData(void *user) {
        Lines &lines = self<Lines>(user);
        for (uint8_t line = 0; line < lines.width_; line++) pinMode(lines.data_[line], INPUT);
        lines.driving_ = false;
        return LCDKIT_OK;
    }

    static Status readData(void *user, uint8_t *value) {
        const Lines &lines = self<Lines>(user);
        *value = 0;
        for (uint8_t line = 0; line < lines.width_; line++) {
            if (digitalRead(lines.data_[line]) == HIGH) *value |= static_cast<uint8_t>(1 << line);
        }
        return LCDKIT_OK;
    }

    /// In the order of set_control's bits.
    uint8_t control_[4];
    uint8_t data_[8];
    uint8_t width_;
    uint8_t levels_ = 0;
    bool driving_ = false;
};

}  // namespace detail
}  // namespace lcdkit

#endif
