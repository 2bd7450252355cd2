// The strobes of one write on a board's own pins. The waits between writes are the caller's.
#ifndef LCDKIT_ARDUINO_STROBES_H
#define LCDKIT_ARDUINO_STROBES_H

#include "write.h"

namespace lcdkit {
namespace detail {

// Every AVR that has this register also flips an output whose input register is written.
#if defined(ARDUINO_ARCH_AVR) && defined(TCCR0B)
#define LCDKIT_AVR_PORTS_

/// An output, through its port's registers. A flip is one store, so a handler may use the same port.
class OutputPin {
public:
    constexpr OutputPin(uint8_t number_ = noPin) : mask_(number_) {}  // NOLINT(*-explicit-*)

    /// Makes it a low output. One that is not wired then changes nothing.
    void openLow() {
        OutputPin pin_ = *this;
        if (pin_.input_ == nullptr) {
            const uint8_t number_ = mask_ == noPin ? 0 : mask_;
            pin_.input_ = portInputRegister(digitalPinToPort(number_));
            pin_.mask_ = mask_ == noPin ? 0 : digitalPinToBitMask(number_);
        }
        *this = pin_;
        pin_.setTo(false);
        const uint8_t interrupts_ = SREG;
        cli();
        pin_.input_[1] |= pin_.mask_;
        SREG = interrupts_;
    }

    // A call would take as long again as either of these.
    __attribute__((always_inline)) void setTo(bool isHigh) const {
        volatile uint8_t *const at_ = input_;
        uint8_t flips_ = at_[2];
        if (isHigh) flips_ = static_cast<uint8_t>(~flips_);
        *at_ = flips_ & mask_;
    }

    template <class Module_>
    __attribute__((always_inline)) void pulseFor() const {
        const OutputPin pin_ = *this;
        // Setting the data lines, after RS and the last pulse, took 32 cycles or more.
        pauseFor<(Module_::setupNs > Module_::lowNs ? Module_::setupNs : Module_::lowNs), 32>();
        *pin_.input_ = pin_.mask_;
        pauseFor<Module_::highNs, 2>();
        *pin_.input_ = pin_.mask_;
    }

private:
    /// Waits for what is left of a time, of which these cycles pass anyway.
    template <uint32_t Ns_, uint8_t Passing_>
    __attribute__((always_inline)) static void pauseFor() {
        constexpr uint32_t cycles_ = (uint64_t{Ns_} * F_CPU + 999999999) / 1000000000;
        __builtin_avr_delay_cycles(cycles_ > Passing_ ? cycles_ - Passing_ : 0);
    }

    /// The registers of the direction and of the output follow it.
    volatile uint8_t *input_ = nullptr;
    /// Until it is opened, the pin's number.
    uint8_t mask_;
};

#else

/// An output, through digitalWrite.
class OutputPin {
public:
    constexpr OutputPin(uint8_t pin_ = noPin) : number_(pin_) {}  // NOLINT(*-explicit-*)

    void openLow() const {
        if (number_ != noPin) pinMode(number_, OUTPUT);
        setTo(false);
    }

    void setTo(bool isHigh) const {
        if (number_ != noPin) digitalWrite(number_, isHigh ? HIGH : LOW);
    }

    /// Some cores count from their clock's last tick, and so return a microsecond early.
    template <class Module_>
    void pulseFor() const {
        delayMicroseconds((Module_::setupNs + 999) / 1000 + 1);
        setTo(true);
        delayMicroseconds((Module_::highNs + 999) / 1000 + 1);
        setTo(false);
        delayMicroseconds((Module_::lowNs + 999) / 1000 + 1);
    }

private:
    uint8_t number_;
};

#endif

/// Puts a byte's high nibble on four lines. A loop would take twice as long.
__attribute__((noinline)) inline void setNibble(const OutputPin *lines_, uint8_t byte_) {
    lines_[0].setTo((byte_ & 0x10) != 0);
    lines_[1].setTo((byte_ & 0x20) != 0);
    lines_[2].setTo((byte_ & 0x40) != 0);
    lines_[3].setTo((byte_ & 0x80) != 0);
}

/// RS, the enables, the data lines, and any pins that only stay low.
template <uint8_t Enables_, uint8_t Width_, uint8_t Idle_ = 0>
class Strobes {
public:
    template <class... Numbers_>
    constexpr explicit Strobes(Numbers_... numbers_) : pins_{OutputPin(numbers_)...} {}

    void openPins() {
        for (OutputPin &pin_ : pins_) pin_.openLow();
    }

    /// The part of a strobe that may come while a controller is busy.
    void setLines(uint8_t how_, uint8_t byte_) const {
        pins_[0].setTo((how_ & howRs) != 0);
        if (Width_ == 8) setNibble(highLines() - 4, static_cast<uint8_t>(byte_ << 4));
        setNibble(highLines(), byte_);
    }

    /// The rest of it. Unless it `isWide`, only D4 to D7 are wired.
    template <class Module_>
    void pulseEnables(uint8_t how_, uint8_t byte_, bool isWide = Width_ == 8) const {
        for (bool isLast = isWide || (how_ & howNibble) != 0;; isLast = true) {
            if (Enables_ == 1 || (how_ & howE1) != 0) pins_[1].template pulseFor<Module_>();
            if (Enables_ == 2 && (how_ & howE2) != 0) pins_[2].template pulseFor<Module_>();
            if (isLast) return;
            setNibble(highLines(), static_cast<uint8_t>(byte_ << 4));
        }
    }

private:
    const OutputPin *highLines() const { return pins_ + 1 + Enables_ + Width_ - 4; }

    OutputPin pins_[1 + Enables_ + Width_ + Idle_];
};

}  // namespace detail
}  // namespace lcdkit

#endif
