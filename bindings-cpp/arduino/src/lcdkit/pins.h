// The buses on plain pins.
#ifndef LCDKIT_ARDUINO_PINS_H
#define LCDKIT_ARDUINO_PINS_H

#include "lines.h"
#include "strobes.h"

#ifdef LCDKIT_AVR_PORTS_
#include "avr_ports.h"
#endif

namespace lcdkit {
namespace detail {

template <class Module, uint8_t Enables>
void requirePinsFit() {
    static_assert(Module::hasPins,
                  "this module has no parallel pins: use lcdkit::I2c or lcdkit::Spi");
    static_assert(Module::controllers <= Enables,
                  "this module has two controllers: use lcdkit::DualPins, with RS, E1, E2 and the data pins");
}

/// Lines from pins in the order in which a sketch gives them, which has E2 only if there is one.
template <uint8_t Enables>
struct LinesWith : Lines {
    template <class... Data>
    LinesWith(uint8_t rs, uint8_t rw, uint8_t e, Data... data) : Lines(rs, rw, e, noPin, data...) {}
};

template <>
struct LinesWith<2> : Lines {
    using Lines::Lines;
};

/// RS, the enables and the data lines. R/W is grounded.
template <uint8_t Enables, uint8_t Width>
class WriteOnlyPins
#ifdef LCDKIT_AVR_PORTS_
    : public AvrPorts<Enables, Width> {
public:
    template <class... Rest>
    explicit WriteOnlyPins(uint8_t rs, Rest... rest) : AvrPorts<Enables, Width>(rs, rest...) {}

    template <class Module>
    const lcdkit_port *open() {
        requirePinsFit<Module, Enables>();
        return &this->template openPorts<Module>();
    }
};
#else
    : public LinesWith<Enables> {
public:
    template <class... Rest>
    explicit WriteOnlyPins(uint8_t rs, Rest... rest) : LinesWith<Enables>(rs, noPin, rest...) {}

    template <class Module>
    const lcdkit_port *open() {
        requirePinsFit<Module, Enables>();
        return &this->openLines(Width == 4 ? lcdkit_bus_gpio4 : lcdkit_bus_gpio8);
    }
};
#endif

}  // namespace detail

/// A module on six pins, with R/W grounded.
struct Pins : detail::WriteOnlyPins<1, 4> {
    Pins(uint8_t rs, uint8_t e, uint8_t d4, uint8_t d5, uint8_t d6, uint8_t d7)
        : WriteOnlyPins(rs, e, d4, d5, d6, d7) {}
};

/// A module with two controllers, such as a 40x4.
struct DualPins : detail::WriteOnlyPins<2, 4> {
    DualPins(uint8_t rs, uint8_t e1, uint8_t e2, uint8_t d4, uint8_t d5, uint8_t d6, uint8_t d7)
        : WriteOnlyPins(rs, e1, e2, d4, d5, d6, d7) {}
};

/// As Pins, with eight data lines.
struct Pins8 : detail::WriteOnlyPins<1, 8> {
    Pins8(uint8_t rs, uint8_t e, uint8_t d0, uint8_t d1, uint8_t d2, uint8_t d3, uint8_t d4,
          uint8_t d5, uint8_t d6, uint8_t d7)
        : WriteOnlyPins(rs, e, d0, d1, d2, d3, d4, d5, d6, d7) {}
};

/// As DualPins, with eight data lines.
struct DualPins8 : detail::WriteOnlyPins<2, 8> {
    DualPins8(uint8_t rs, uint8_t e1, uint8_t e2, uint8_t d0, uint8_t d1, uint8_t d2, uint8_t d3,
              uint8_t d4, uint8_t d5, uint8_t d6, uint8_t d7)
        : WriteOnlyPins(rs, e1, e2, d0, d1, d2, d3, d4, d5, d6, d7) {}
};

/// Pins with R/W wired, so that the display can be read back. It uses digitalWrite on every board.
template <uint8_t Enables = 1>
class ReadablePins : public detail::LinesWith<Enables> {
    static_assert(Enables == 1 || Enables == 2, "a module has one enable or two");

public:
    /// After R/W come the enables, and then D4 to D7 or D0 to D7.
    template <class... Rest>
    ReadablePins(uint8_t rs, uint8_t rw, Rest... rest)
        : detail::LinesWith<Enables>(rs, rw, static_cast<uint8_t>(rest)...),
          isWide_(sizeof...(rest) == Enables + 8),
          kind_(sizeof...(rest) == Enables + 8 ? &lcdkit_bus_gpio8 : &lcdkit_bus_gpio4) {
        static_assert(sizeof...(rest) == Enables + 4 || sizeof...(rest) == Enables + 8,
                      "give RS, R/W, the enables, and four or eight data pins");
    }

    /// Before begin: waits by the busy flag, not by the datasheet's times.
    void useBusyFlag() {
        kind_ = isWide_ ? &lcdkit_bus_gpio8_busy_flag : &lcdkit_bus_gpio4_busy_flag;
    }

    template <class Module>
    const lcdkit_port *open() {
        detail::requirePinsFit<Module, Enables>();
        return &this->openReadableLines(*kind_);
    }

private:
    bool isWide_;
    const lcdkit_bus *kind_;
};

}  // namespace lcdkit

#endif
