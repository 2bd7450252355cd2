// lcdkit for Arduino, with the buses on SPI.
#ifndef LCDKIT_ARDUINO_SPI_H
#define LCDKIT_ARDUINO_SPI_H

#include <SPI.h>

#include "lcdkit_arduino.h"

namespace lcdkit {
namespace detail {

/// Each transfer is a transaction, so the bus can be shared. `Device` gives its clock and mode.
class SpiBus : public Bus {
protected:
    SpiBus(SPIClass &spi, uint8_t select) : spi_(&spi), select_(select) {}

    lcdkit_port &openSpi(const lcdkit_bus &kind) {
        openPin(select_, true);
        spi_->begin();
        return openPort(kind);
    }

    template <class Device>
    static Status transfer(void *user, const uint8_t *bytes, size_t count) {
        const SpiBus &bus = self<SpiBus>(user);
        constexpr auto mode = Device::spiMode == 0   ? SPI_MODE0
                              : Device::spiMode == 1 ? SPI_MODE1
                              : Device::spiMode == 2 ? SPI_MODE2
                                                     : SPI_MODE3;
        bus.spi_->beginTransaction(SPISettings(uint32_t{Device::spiKhz} * 1000, MSBFIRST, mode));
        writePin(bus.select_, false);
        for (size_t index = 0; index < count; index++) bus.spi_->transfer(bytes[index]);
        // A fast core would end the selection sooner after the last clock than a controller allows.
        delayMicroseconds(2);
        writePin(bus.select_, true);
        bus.spi_->endTransaction();
        return LCDKIT_OK;
    }

private:
    SPIClass *spi_;
    uint8_t select_;
};

}  // namespace detail

/// A module that speaks SPI itself, with RS in each transfer.
class Spi : public detail::SpiBus {
public:
    Spi(SPIClass &spi, uint8_t select) : SpiBus(spi, select) {}

    template <class Module>
    const lcdkit_port *open() {
        static_assert(Module::hasSpi, "this module has no SPI of its own: use lcdkit::SpiBackpack");
        static_assert(!Module::spiHasRs, "this module's RS needs a pin: use lcdkit::SpiWithRs");
        lcdkit_port &port = openSpi(lcdkit_bus_spi);
        port.spi_transfer = transfer<Module>;
        return &port;
    }
};

/// A module that speaks SPI itself, with RS on a pin.
class SpiWithRs : public detail::SpiBus {
public:
    SpiWithRs(SPIClass &spi, uint8_t select, uint8_t rs) : SpiBus(spi, select), rs_(rs) {}

    template <class Module>
    const lcdkit_port *open() {
        static_assert(Module::hasSpi, "this module has no SPI of its own: use lcdkit::SpiBackpack");
        static_assert(!Module::hasSpi || Module::spiHasRs, "this module has no RS pin on SPI: use lcdkit::Spi");
        detail::openPin(rs_, false);
        lcdkit_port &port = openSpi(lcdkit_bus_spi);
        port.spi_transfer = transfer<Module>;
        port.set_control = setControl;
        return &port;
    }

private:
    static Status setControl(void *user, uint8_t bits) {
        detail::writePin(self<SpiWithRs>(user).rs_, (bits & LCDKIT_RS) != 0);
        return LCDKIT_OK;
    }

    uint8_t rs_;
};

/// A parallel module behind a shift register, such as SpiBackpack<lcdkit::HC595>.
template <class Adapter>
class SpiBackpack : public detail::SpiBus {
    static_assert(Adapter::address == 0, "this backpack is on I2C: use lcdkit::I2cBackpack");

public:
    SpiBackpack(SPIClass &spi, uint8_t latch) : SpiBus(spi, latch) {}

    template <class Module>
    const lcdkit_port *open() {
        detail::requireBackpackFits<Module, Adapter>();
        lcdkit_port &port = openSpi(lcdkit_bus_spi_backpack);
        port.adapter = Adapter::adapter();
        port.spi_write = write;
        return &port;
    }

private:
    static Status write(void *user, uint8_t byte) { return transfer<Adapter>(user, &byte, 1); }
};

}  // namespace lcdkit

#endif
