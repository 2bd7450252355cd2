// What every Arduino bus has: a port, a delay, the timing and a backlight's pin.
#ifndef LCDKIT_ARDUINO_BUS_H
#define LCDKIT_ARDUINO_BUS_H

#include <Arduino.h>

#include "../lcdkit.hpp"
#include "boards.h"
#include "write.h"

namespace lcdkit {
namespace detail {

inline void writePin(uint8_t pin, bool high) { digitalWrite(pin, high ? HIGH : LOW); }

inline void openPin(uint8_t pin, bool high) {
    pinMode(pin, OUTPUT);
    writePin(pin, high);
}

class Bus {
public:
    /// Before begin: how slow a controller to allow for. The default is the slowest.
    void setTiming(Timing timing) { port_.timing = static_cast<uint8_t>(timing); }

    /// Before begin: the pin that setBacklight switches, and the level that lights it.
    void setBacklightPin(uint8_t pin, bool litWhenHigh = true) {
        backlightPin_ = pin;
        port_.set_backlight = litWhenHigh ? setBacklight<true> : setBacklight<false>;
        openPin(pin, litWhenHigh);
    }

protected:
    /// The port, with all but the callbacks of this kind of bus.
    lcdkit_port &openPort(const lcdkit_bus &kind, bool delays = true) {
        port_.version = LCDKIT_PORT_VERSION;
        port_.bus = &kind;
        port_.user = this;
        if (delays) port_.delay_ns = delayNs;
        return port_;
    }

    /// The bus that a callback belongs to.
    template <class Derived>
    static Derived &self(void *user) {
        return *static_cast<Derived *>(static_cast<Bus *>(user));
    }

    lcdkit_port port_ = {};

private:
    static void delayNs(void * /*user*/, uint32_t ns) {
#ifdef __AVR__
        // A division would take 40 us. 1/1024 + 1/32768 is more than 1/1000.
        const uint16_t coarse = static_cast<uint16_t>(ns >> 8);
        delayMicroseconds(coarse / 4 + coarse / 128 + 2);
#else
        // Some cores count from their clock's last tick, and so return a microsecond early.
        delayMicroseconds((ns + 999) / 1000 + 1);
#endif
    }

    template <bool LitWhenHigh>
    static Status setBacklight(void *user, uint8_t on) {
        writePin(self<Bus>(user).backlightPin_, (on != 0) == LitWhenHigh);
        return LCDKIT_OK;
    }

    uint8_t backlightPin_ = 0;
};

/// Fails to compile unless a backpack can drive the module.
template <class Module, class Adapter>
void requireBackpackFits() {
    static_assert(Module::hasPins,
                  "this module has no parallel pins for a backpack: use lcdkit::I2c or lcdkit::Spi");
    static_assert(Module::controllers <= Adapter::enables,
                  "this module has two controllers, and this backpack has only one enable");
}

}  // namespace detail
}  // namespace lcdkit

#endif
