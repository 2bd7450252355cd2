// The buses on I2C. They take Wire, Wire1 or any object with the same methods.
#ifndef LCDKIT_ARDUINO_I2C_H
#define LCDKIT_ARDUINO_I2C_H

#include "bus.h"

#if defined(ARDUINO_ARCH_AVR) && defined(TWBR) && !defined(TWCR1)
#define LCDKIT_AVR_WIRE_
class TwoWire;
#endif

namespace lcdkit {
namespace detail {

/// A master whose clock is unknown, unless the sketch states it.
template <class I2cMaster>
struct Clock {
    static constexpr uint16_t usualKhz = 0;
    static uint8_t endTransmission(I2cMaster &wire, uint8_t /*divider*/) { return wire.endTransmission(); }
    static uint8_t divider() { return 0; }
};

#ifdef LCDKIT_AVR_WIRE_
/// An AVR's Wire starts at 100 kHz, which the driver counts on. Should the sketch then speed it up
/// for another device, the display's own transfers keep their clock.
template <>
struct Clock<TwoWire> {
    static constexpr uint16_t usualKhz = 100;

    template <class I2cMaster>
    static uint8_t endTransmission(I2cMaster &wire, uint8_t divider) {
        const uint8_t theirs = TWBR;
        if (theirs < divider) TWBR = divider;
        const uint8_t error = wire.endTransmission();
        TWBR = theirs;
        return error;
    }

    static uint8_t divider() { return TWBR; }
};
#endif

class WireBus : public Bus {
public:
    /// Before begin: sets the bus's clock, and lets the driver count on the time that bytes take.
    /// The sketch must not make the clock faster afterwards.
    void setClock(uint32_t hertz) { port_.clock_khz = static_cast<uint16_t>((hertz + 999) / 1000); }

protected:
    template <class I2cMaster>
    WireBus(I2cMaster &wire, uint8_t address) : wire_(&wire), start_(start<I2cMaster>) {
        port_.address = address;
        port_.i2c_write = send<I2cMaster>;
    }

    lcdkit_port &openWire(const lcdkit_bus &kind) {
        start_(*this);
        return openPort(kind);
    }

    template <class I2cMaster>
    static Status send(void *user, uint8_t address, const uint8_t *bytes, size_t count) {
        const WireBus &bus = self<WireBus>(user);
        I2cMaster &wire = *static_cast<I2cMaster *>(bus.wire_);
        wire.beginTransmission(address);
        wire.write(bytes, count);
        return Clock<I2cMaster>::endTransmission(wire, bus.divider_) == 0 ? LCDKIT_OK : LCDKIT_ERROR_BUS;
    }

private:
    template <class I2cMaster>
    static void start(WireBus &bus) {
        I2cMaster &wire = *static_cast<I2cMaster *>(bus.wire_);
        wire.begin();
        if (bus.port_.clock_khz != 0) {
            wire.setClock(uint32_t{bus.port_.clock_khz} * 1000);
        } else {
            bus.port_.clock_khz = Clock<I2cMaster>::usualKhz;
        }
        bus.divider_ = Clock<I2cMaster>::divider();
    }

    void *wire_;
    void (*start_)(WireBus &bus);
    uint8_t divider_ = 0;
};

}  // namespace detail

/// A module that speaks I2C itself.
class I2c : public detail::WireBus {
public:
    /// Without an address, the descriptor's is used.
    template <class I2cMaster>
    explicit I2c(I2cMaster &wire, uint8_t address = 0) : WireBus(wire, address) {}

    template <class Module>
    const lcdkit_port *open() {
        static_assert(Module::hasI2c, "this module has no I2C of its own: use lcdkit::Backpack");
        return &openWire(lcdkit_bus_i2c);
    }
};

/// A parallel module behind an I2C expander, such as I2cBackpack<lcdkit::MCP23008>.
template <class Adapter>
class I2cBackpack : public detail::WireBus {
    static_assert(Adapter::address != 0, "this backpack is on SPI: use lcdkit::SpiBackpack");

public:
    template <class I2cMaster>
    I2cBackpack(I2cMaster &wire, uint8_t address) : WireBus(wire, address), address_(address) {}

    /// Takes the first device that answers at an address that the backpack can have. Until one
    /// does, each flush looks again.
    template <class I2cMaster>
    explicit I2cBackpack(I2cMaster &wire) : I2cBackpack(wire, 0) {
        port_.i2c_write = findAndSend<I2cMaster>;
    }

    explicit I2cBackpack(int address) = delete;  // give the bus first: Backpack bus(Wire, 0x27)

    /// The address that was given or found, or else 0.
    uint8_t address() const { return address_; }

    template <class Module>
    const lcdkit_port *open() {
        detail::requireBackpackFits<Module, Adapter>();
        lcdkit_port &port = openWire(isPlain(Adapter::adapter()) ? lcdkit_bus_plain_backpack_ : lcdkit_bus_i2c_backpack);
        port.adapter = Adapter::adapter();
        return &port;
    }

private:
    /// Whether the compiler can see that it has only its outputs, so that less code is linked.
    __attribute__((always_inline)) static bool isPlain(const lcdkit_adapter *adapter) {
        const bool isIt = adapter->version == 1 && adapter->has_register == 0 && adapter->setup_count == 0;
        return __builtin_constant_p(isIt) != 0 && isIt;
    }

    template <class I2cMaster>
    static Status findAndSend(void *user, uint8_t /*usual*/, const uint8_t *bytes, size_t count) {
        uint8_t &found = self<I2cBackpack>(user).address_;
        // The usual addresses come first, and then what three jumpers make of them.
        for (uint8_t attempt = 0; attempt < 16 && found == 0; attempt++) {
            const uint8_t usual = attempt % 2 == 0 ? uint8_t{Adapter::address} : uint8_t{Adapter::otherAddress};
            const auto candidate = static_cast<uint8_t>(usual ^ attempt / 2);
            if (usual != 0 && send<I2cMaster>(user, candidate, bytes, 0) == LCDKIT_OK) found = candidate;
        }
        if (found == 0) return LCDKIT_ERROR_BUS;
        return send<I2cMaster>(user, found, bytes, count);
    }

    uint8_t address_;
};

/// The common backpack.
using Backpack = I2cBackpack<PCF8574>;

}  // namespace lcdkit

#endif
