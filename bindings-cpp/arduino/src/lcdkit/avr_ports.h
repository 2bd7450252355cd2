// The bus on an AVR's own pins, which keeps the account of time by a timer.
#ifndef LCDKIT_ARDUINO_AVR_PORTS_H
#define LCDKIT_ARDUINO_AVR_PORTS_H

#include "bus.h"
#include "strobes.h"

namespace lcdkit {
namespace detail {

/// When a controller will be free. It reads the timer behind micros(), which is far quicker than that
/// call and also runs while interrupts are off. Less time may be counted than has passed, never more.
class Deadline {
public:
    /// In 256 ns, so that nothing needs dividing.
    using Time = __int24;

    Deadline() = default;
    explicit Deadline(Time time) : since_(TCNT0), time_(time) {}

    __attribute__((noinline)) void wait() const {
        uint8_t last = since_;
        // Part of the first tick had passed already.
        for (Time left = time_ + perTick; left >= 0;) {
            uint8_t ticks = TCNT0 - last;
            // A sketch may have changed the timer's speed, or stopped it.
            if (TCCR0B != (_BV(CS01) | _BV(CS00)) || (TCCR0A & _BV(WGM01)) == 0) {
                __builtin_avr_delay_cycles(cyclesPerTick);
                ticks = 1;
            }
            last += ticks;
            left -= static_cast<uint16_t>(ticks * perTick);
        }
    }

private:
    static constexpr uint8_t cyclesPerTick = 64;
    static constexpr uint16_t perTick = cyclesPerTick * 1000000000ULL / F_CPU / 256;

    uint8_t since_ = 0;
    Time time_ = 0;
};

/// Takes each write as the planner gives it, and waits only for the controllers that it strobes. So
/// the driver's own work, and the sketch's, count towards each wait.
template <uint8_t Enables, uint8_t Width>
class AvrPorts : public Bus {
public:
    /// RS, the enables and the data lines.
    template <class... Numbers>
    explicit AvrPorts(Numbers... numbers) : strobes_(numbers...) {}

protected:
    template <class Module>
    lcdkit_port &openPorts() {
        strobes_.openPins();
        port_.write = write<Module>;
        return openPort(Width == 4 ? lcdkit_bus_timed4_ : lcdkit_bus_timed8_, false);
    }

private:
    /// `isDue` says that polls have let the wait pass. The timer may have wrapped meanwhile, and
    /// would not show that.
    template <class Module>
    static Status write(void *user, uint8_t how, uint8_t byte, uint32_t isDue) {
        AvrPorts &bus = self<AvrPorts>(user);
        constexpr bool isDual = Enables == 2 && Module::controllers == 2;
        if ((how & (howE1 | howE2)) == 0) how |= howE1 | howE2;
        const bool hasFirst = !isDual || (how & howE1) != 0, hasSecond = isDual && (how & howE2) != 0;
        // A pause makes the last write's wait a little over so many milliseconds.
        const bool isPause = (how & (howRs | howStrobe | howNibble)) == 0;
        bus.strobes_.setLines(how, byte);
        if (static_cast<uint8_t>(isDue) == 0 && !isPause) {
            if (hasFirst) bus.deadlines_[0].wait();
            if (hasSecond) bus.deadlines_[Enables - 1].wait();
        }
        if ((how & howStrobe) != 0) bus.strobes_.template pulseEnables<Module>(isDual ? how : (how | howE1) & ~howE2, byte);
        const auto offset = static_cast<uint8_t>(bus.port_.timing << 5 | (how >> 3 & 0x1C));
        const auto *const wait = reinterpret_cast<const uint8_t *>(Module::module()->waits) + offset;
        const Deadline deadline(isPause ? Deadline::Time{static_cast<uint16_t>(byte << 4)} << 8 : pgm_read_dword(wait) >> 8);
        if (hasFirst) bus.deadlines_[0] = deadline;
        if (hasSecond) bus.deadlines_[Enables - 1] = deadline;
        return LCDKIT_OK;
    }

    Deadline deadlines_[Enables];
    Strobes<Enables, Width> strobes_;
};

}  // namespace detail
}  // namespace lcdkit

#endif
