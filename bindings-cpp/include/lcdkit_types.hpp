// What the C++ displays share. Include lcdkit.hpp.
#ifndef LCDKIT_TYPES_HPP
#define LCDKIT_TYPES_HPP

#include "lcdkit.h"

#ifdef __GNUC__
#define LCDKIT_METHOD_FORMAT_ __attribute__((format(printf, 2, 3)))
#else
#define LCDKIT_METHOD_FORMAT_
#endif

namespace lcdkit {

/// LCDKIT_OK, which is 0, or one of LCDKIT_ERROR_*.
using Status = lcdkit_status;

/// Where text sits in a field.
enum class Align : uint8_t {
    Left = LCDKIT_ALIGN_LEFT,
    Center = LCDKIT_ALIGN_CENTER,
    Right = LCDKIT_ALIGN_RIGHT,
};

/// The height of big digits.
enum class Big : uint8_t { TwoRows = 2, FourRows = 4 };

/// Which way the display shifts or the position moves.
enum class Direction : uint8_t { Left = LCDKIT_DIRECTION_LEFT, Right = LCDKIT_DIRECTION_RIGHT };

/// What printing does at the end of a row: see LCDKIT_OVERFLOW_*.
enum class Overflow : uint8_t {
    Wrap = LCDKIT_OVERFLOW_WRAP,
    Clip = LCDKIT_OVERFLOW_CLIP,
    Scroll = LCDKIT_OVERFLOW_SCROLL,
};

/// What reading a display back found: see LCDKIT_HEALTH_*.
enum class Health : uint8_t {
    Good = LCDKIT_HEALTH_GOOD,
    OutOfStep = LCDKIT_HEALTH_OUT_OF_STEP,
    Damaged = LCDKIT_HEALTH_DAMAGED,
};

/// The line mode and font: see LCDKIT_FUNCTION_*.
enum class Function : uint8_t {
    OneLine = LCDKIT_FUNCTION_ONE_LINE,
    OneTallLine = LCDKIT_FUNCTION_ONE_TALL_LINE,
    TwoLines = LCDKIT_FUNCTION_TWO_LINES,
};

/// How slow a controller to allow for: see LCDKIT_TIMING_*.
enum class Timing : uint8_t {
    Safe = LCDKIT_TIMING_SAFE,
    Typical = LCDKIT_TIMING_TYPICAL,
    Wide = LCDKIT_TIMING_WIDE,
};

namespace detail {

/// A bus of any type: an lcdkit_port, or a class whose `open<Module>()` checks at compile time that
/// it fits the module, prepares the hardware and gives a port.
template <class Module>
class AnyBus {
public:
    template <class Bus>
    explicit AnyBus(Bus &bus) : bus_(&bus), open_(openAs<Bus>) {}

    const lcdkit_port *open() const { return open_(bus_); }

private:
    template <class Bus>
    static const lcdkit_port *openAs(const void *bus) {
        return portOf(*static_cast<Bus *>(const_cast<void *>(bus)));
    }

    static const lcdkit_port *portOf(const lcdkit_port &port) { return &port; }

    template <class Bus>
    static auto portOf(Bus &bus) -> decltype(bus.template open<Module>()) {
        return bus.template open<Module>();
    }

    const void *bus_;
    const lcdkit_port *(*open_)(const void *);
};

/// A module's size, and the checks that both kinds of display make of it.
template <class Module>
class Checked {
public:
    static constexpr uint8_t rows() { return Module::rows; }
    static constexpr uint8_t columns() { return Module::columns; }

    /// The C library's storage cannot be copied.
    Checked(const Checked &) = delete;
    Checked &operator=(const Checked &) = delete;

protected:
    Checked() = default;
    ~Checked() = default;

    template <long Row, long Column>
    static void requirePosition() {
        static_assert(Row >= 0 && Row < Module::rows, "this row is off the screen");
        static_assert(Column >= 0 && Column < Module::columns, "this column is off the screen");
    }

    template <long Slot>
    static void requireSlot() {
        static_assert(Slot >= 0 && Slot < Module::slots, "this module has no such glyph slot");
    }

    static void requireContrast() {
        static_assert(Module::hasContrast, "this module's contrast is not set by software");
    }

    static void requireBrightness() {
        static_assert(Module::hasBrightness, "this module's brightness is not set by software");
    }

    /// A backpack may bring a parallel module its colour.
    static void requireColor() {
        static_assert(Module::hasColor || Module::hasPins, "this module has no colour backlight");
    }
};

}  // namespace detail
}  // namespace lcdkit

#endif
