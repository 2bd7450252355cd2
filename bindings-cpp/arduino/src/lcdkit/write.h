// One write, as the runtime hands it to a bus: a byte, and the bits that say how it goes.
//
// A sketch for an old library may define any short word as a macro before it includes this. So here,
// and in the other headers of the old classes, a name of one word ends with an underscore.
#ifndef LCDKIT_ARDUINO_WRITE_H
#define LCDKIT_ARDUINO_WRITE_H

#include <Arduino.h>

#ifdef __AVR__
#define LCDKIT_IN_FLASH_ PROGMEM
#else
#define LCDKIT_IN_FLASH_
#endif

namespace lcdkit {
namespace detail {

/// The number of a pin that is not wired.
constexpr uint8_t noPin = 255;

constexpr uint8_t howRs = 0x01, howStrobe = 0x02, howE1 = 0x04, howE2 = 0x08, howNibble = 0x10;
/// Without a strobe, the bit of RS brings the lines to rest.
constexpr uint8_t howRest = howRs;

/// A write and the wait after it.
struct TimedWrite {
    uint8_t how_, byte_;
    uint16_t waitUs;
};

/// Reads one that is LCDKIT_IN_FLASH_.
inline TimedWrite readWrite(const TimedWrite *at_) {
#ifdef __AVR__
    return {pgm_read_byte(&at_->how_), pgm_read_byte(&at_->byte_), pgm_read_word(&at_->waitUs)};
#else
    return *at_;
#endif
}

/// The bit of each of a backpack's outputs, and whether the backlight's is active low.
struct Outputs {
    uint8_t rs_, rw_, e1_, e2_, data_[4], backlight_, backlightLow;
};

}  // namespace detail
}  // namespace lcdkit

#endif
