#ifndef SPI_H
#define SPI_H

#include "Arduino.h"

enum BitOrder { LSBFIRST, MSBFIRST };
enum SPIMode { SPI_MODE0, SPI_MODE1, SPI_MODE2, SPI_MODE3 };

struct SPISettings {
    SPISettings() = default;
    SPISettings(uint32_t clock, BitOrder first, SPIMode phase) : hertz(clock), order(first), mode(phase) {}

    uint32_t hertz;
    BitOrder order;
    SPIMode mode;
};

struct SPIClass {
    void begin() { isStarted = true; }
    void beginTransaction(SPISettings chosen) { settings = chosen; }
    void transfer(uint8_t byte) { bytes[count++] = byte; }
    void endTransaction() { count = 0; }

    bool isStarted;
    SPISettings settings;
    uint8_t count, bytes[8];
};

extern SPIClass SPI;

#endif
