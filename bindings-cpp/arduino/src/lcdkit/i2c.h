// The buses on I2C. They take Wire, Wire1 or any object with the same methods.
#ifndef LCDKIT_ARDUINO_I2C_H
#define LCDKIT_ARDUINO_I2C_H

#include "bus.h"

namespace lcdkit {
namespace detail {

class WireBus : public Bus {
public:
    /// Before begin: sets the bus's clock, and lets the driver count on the time that bytes take.
    /// The sketch must not make the clock faster afterwards.
    void setClock(uint32_t hertz) {
        khz_ = static_cast<uint16_t>((hertz + 999) / 1000);
        setClock_ = true;
    }

protected:
    template <class I2cMaster>
    WireBus(I2cMaster &wire, uint8_t address)
        : wire_(&wire), start_(start<I2cMaster>), send_(send<I2cMaster>), address_(address) {}

    lcdkit_port &openWire(const lcdkit_bus &kind) {
        start_(wire_, setClock_ ? khz_ : 0);
        lcdkit_port &port = openPort(kind);
        port.address = address_;
        port.clock_khz = khz_;
        port.i2c_write = send_;
        return port;
    }

    void *wire_;
    void (*start_)(void *wire, uint16_t khz);
    Status (*send_)(void *user, uint8_t address, const uint8_t *bytes, size_t count);
    uint8_t address_;

private:
    template <class I2cMaster>
    static void start(void *wire, uint16_t khz) {
        static_cast<I2cMaster *>(wire)->begin();
        if (khz != 0) static_cast<I2cMaster *>(wire)->setClock(uint32_t{khz} * 1000);
    }

    template <class I2cMaster>
    static Status send(void *user, uint8_t address, const uint8_t *bytes, size_t count) {
        I2cMaster &wire = *static_cast<I2cMaster *>(self<WireBus>(user).wire_);
        wire.beginTransmission(address);
        wire.write(bytes, count);
        return wire.endTransmission() == 0 ? LCDKIT_OK : LCDKIT_ERROR_BUS;
    }

    uint16_t khz_ = 0;
    bool setClock_ = false;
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
    I2cBackpack(I2cMaster &wire, uint8_t address) : WireBus(wire, address) {}

    /// Takes the first device that answers at an address that the backpack can have. Until one
    /// does, each flush looks again.
    template <class I2cMaster>
    explicit I2cBackpack(I2cMaster &wire) : WireBus(wire, 0), sendTo_(send_) {
        send_ = findAndSend;
    }

    /// The address that was given or found, or else 0.
    uint8_t address() const { return address_; }

    template <class Module>
    const lcdkit_port *open() {
        detail::requireBackpackFits<Module, Adapter>();
        lcdkit_port &port = openWire(lcdkit_bus_i2c_backpack);
        port.adapter = Adapter::adapter();
        return &port;
    }

private:
    static Status findAndSend(void *user, uint8_t /*usual*/, const uint8_t *bytes, size_t count) {
        I2cBackpack &bus = self<I2cBackpack>(user);
        // The usual addresses come first, and then what three jumpers make of them.
        for (uint8_t jumpers = 0; jumpers < 8 && bus.address_ == 0; jumpers++) {
            bus.probe(Adapter::address ^ jumpers);
            if (Adapter::otherAddress != 0) bus.probe(Adapter::otherAddress ^ jumpers);
        }
        if (bus.address_ == 0) return LCDKIT_ERROR_BUS;
        return bus.sendTo_(user, bus.address_, bytes, count);
    }

    void probe(uint8_t address) {
        if (address_ == 0 && sendTo_(static_cast<Bus *>(this), address, &address, 0) == LCDKIT_OK) {
            address_ = address;
        }
    }

    decltype(send_) sendTo_ = nullptr;
};

/// The common backpack.
using Backpack = I2cBackpack<PCF8574>;

}  // namespace lcdkit

#endif
