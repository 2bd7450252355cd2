#ifndef WIRE_H
#define WIRE_H

#include "Arduino.h"

struct TwoWire {
    void begin() { isStarted = true; }
    void setClock(uint32_t clock) { hertz = clock; }

    void beginTransmission(uint8_t to) {
        address = to;
        count = 0;
    }

    size_t write(const uint8_t *from, size_t length) {
        for (size_t index = 0; index < length; index++) bytes[count++] = from[index];
        return length;
    }

    uint8_t endTransmission();

    bool isStarted;
    uint32_t hertz;
    uint8_t address, count, bytes[32];
};

extern TwoWire Wire;

#endif
