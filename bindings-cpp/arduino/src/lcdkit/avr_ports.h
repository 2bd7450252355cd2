// The parallel lines through an AVR's port registers.
#ifndef LCDKIT_ARDUINO_AVR_PORTS_H
#define LCDKIT_ARDUINO_AVR_PORTS_H

#include "bus.h"

namespace lcdkit {
namespace detail {

/// One output. Interrupts must be off while it changes, since a handler may use the same port.
class PortPin {
public:
    explicit PortPin(uint8_t number) : number_(number) {}

    /// Makes it a low output.
    void open() {
        const uint8_t port = digitalPinToPort(number_);
        output_ = portOutputRegister(port);
        mask_ = digitalPinToBitMask(number_);
        const uint8_t interrupts = SREG;
        cli();
        *output_ &= static_cast<uint8_t>(~mask_);
        *portModeRegister(port) |= mask_;
        SREG = interrupts;
    }

    /// A call would take as long again.
    __attribute__((always_inline)) void set(bool high) const {
        volatile uint8_t *const output = output_;
        const uint8_t mask = mask_;
        const uint8_t raised = *output | mask;
        *output = high ? raised : raised ^ mask;
    }

    /// Raises a low pin for `during` and two cycles.
    template <class During>
    __attribute__((always_inline)) void pulse(During during) const {
        const uint8_t low = *output_;
        *output_ = low | mask_;
        during();
        *output_ = low;
    }

private:
    volatile uint8_t *output_ = nullptr;
    uint8_t mask_ = 0;
    uint8_t number_;
};

/// When a controller will be free. It reads the timer behind micros(), which is far quicker than that
/// call and also runs while interrupts are off. Less time may be counted than has passed, never more.
class Deadline {
public:
    /// The longest that it can wait.
    static constexpr uint32_t mostNs = 16000000;

    /// What `start` takes. Part of a tick will have passed already.
    static uint16_t timeOf(uint32_t ns) { return static_cast<uint16_t>(ns >> 8) + 1 + perTick; }

    void start(uint16_t time) {
        since_ = TCNT0;
        left_ = time;
        if (isLong()) noteMicroseconds();
    }

    __attribute__((always_inline)) void wait() {
        if (!isTimerUsual() || static_cast<uint8_t>(TCNT0 - since_) * perTick < left_) waitOut();
    }

private:
    /// Time is counted in 256 ns, so that nothing needs dividing.
    static constexpr uint16_t perTick = 64 * 1000000000ULL / F_CPU / 256;

    /// A sketch may have changed the timer's speed, or stopped it.
    static bool isTimerUsual() { return TCCR0B == (_BV(CS01) | _BV(CS00)) && (TCCR0A & _BV(WGM01)) != 0; }

    /// Whether the timer may wrap within the wait, which a polling sketch lets pass unseen.
    bool isLong() const { return left_ > 2047; }

    // The functions that call micros() stay apart, so that a write need not save their registers.
    __attribute__((noinline)) void noteMicroseconds() { sinceUs_ = micros(); }

    __attribute__((noinline)) void waitOut() {
        if (!isTimerUsual()) return delayMicroseconds(left_ / 4 + left_ / 128);
        if (isLong()) countMicroseconds();
        uint8_t last = since_;
        for (uint16_t left = left_;;) {
            const uint8_t ticks = TCNT0 - last;
            if (ticks * perTick >= left) break;
            left -= ticks * perTick;
            last += ticks;
        }
    }

    __attribute__((noinline)) void countMicroseconds() {
        const auto us = static_cast<int32_t>(micros() - sinceUs_);
        // A unit is a little over a quarter of a microsecond, and the rest is waited from now.
        if (us >= static_cast<int16_t>(left_ / 4)) {
            since_ = TCNT0;
            left_ = left_ / 32 + perTick;
        }
    }

    uint8_t since_ = 0;
    uint16_t left_ = 0;
    uint32_t sinceUs_ = 0;
};

/// Takes a byte at a time from the driver, and waits only for the controllers that it strobes. So
/// the driver's own work, and the sketch's, count towards each wait.
template <uint8_t Enables, uint8_t Width>
class AvrPorts : public Bus {
public:
    /// RS, the enables and the data lines.
    template <class... Numbers>
    explicit AvrPorts(Numbers... numbers) : pins_{PortPin(numbers)...} {}

protected:
    template <class Module>
    lcdkit_port &openPorts() {
        for (PortPin &pin : pins_) pin.open();
        // A start's longer waits are the driver's in any case.
        lcdkit_port &port = openPort(Module::longestNs <= Deadline::mostNs
                                         ? (Width == 4 ? lcdkit_bus_own4_waiting : lcdkit_bus_own8_waiting)
                                         : (Width == 4 ? lcdkit_bus_own4 : lcdkit_bus_own8));
        port.enables = Enables;
        port.write = write<Module>;
        return port;
    }

private:
    template <class Module>
    static Status write(void *user, uint8_t control, uint8_t byte, uint32_t busyNs) {
        AvrPorts &bus = self<AvrPorts>(user);
        const uint16_t time = Deadline::timeOf(busyNs);
        if ((control & LCDKIT_E1) != 0) bus.send<Module>(0, control, byte, time);
        if (Enables == 2 && (control & LCDKIT_E2) != 0) bus.send<Module>(1, control, byte, time);
        return LCDKIT_OK;
    }

    /// The lines may change while a controller is busy, so only its enable waits.
    template <class Module>
    __attribute__((always_inline)) void send(uint8_t side, uint8_t control, uint8_t byte, uint16_t time) {
        const uint8_t interrupts = SREG;
        cli();
        pins_[0].set((control & LCDKIT_RS) != 0);
        setData(pins_ + 1 + Enables, byte);
        SREG = interrupts;
        deadlines_[side].wait();
        cli();
        pulse<Module>(pins_[1 + side]);
        if (Width == 4 && (control & LCDKIT_NIBBLE) == 0) {
            setData(pins_ + 1 + Enables, static_cast<uint8_t>(byte << 4));
            pulse<Module>(pins_[1 + side]);
        }
        SREG = interrupts;
        deadlines_[side].start(time);
    }

    template <class Module>
    __attribute__((always_inline)) static void pulse(PortPin enable) {
        // Setting the data lines, after RS and the last pulse, took 32 cycles or more.
        pause<(Module::setupNs > Module::lowNs ? Module::setupNs : Module::lowNs), 32>();
        enable.pulse([] { pause<Module::highNs, 2>(); });
    }

    /// Puts the byte's top bits on the data lines, four at a time: a loop would take twice as long.
    __attribute__((noinline)) static void setData(const PortPin *lines, uint8_t byte) {
        for (uint8_t top = Width; top > 0; top -= 4, byte <<= 4) {
            lines[top - 1].set((byte & 0x80) != 0);
            lines[top - 2].set((byte & 0x40) != 0);
            lines[top - 3].set((byte & 0x20) != 0);
            lines[top - 4].set((byte & 0x10) != 0);
        }
    }

    /// Waits for what is left of a time, of which these cycles pass anyway.
    template <uint32_t Ns, uint8_t Passing>
    static void pause() {
        constexpr uint32_t cycles = (uint64_t{Ns} * F_CPU + 999999999) / 1000000000;
        __builtin_avr_delay_cycles(cycles > Passing ? cycles - Passing : 0);
    }

    PortPin pins_[1 + Enables + Width];
    Deadline deadlines_[Enables];
};

}  // namespace detail
}  // namespace lcdkit

#endif
