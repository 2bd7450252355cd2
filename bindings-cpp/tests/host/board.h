// A board whose pins, Wire and SPI reach the simulator.
#ifndef BOARD_H
#define BOARD_H

#include <SPI.h>
#include <Wire.h>
#include <lcdkit_sim.h>
#include <stdlib.h>

#define CHECK(holds) check(holds, #holds, __FILE__, __LINE__)
#define OK(call) CHECK((call) == LCDKIT_OK)
#define SHOWS(rows) CHECK(lcdkit_sim_shows(board.sim, rows))

enum Pin : uint8_t { D0, D1, D2, D3, D4, D5, D6, D7, RS, RW, E1, E2, SELECT, LIGHT };

struct Board {
    /// Takes a new simulator in place of the last, wired for this bus.
    void plug(lcdkit_sim *module, const lcdkit_bus &bus, const lcdkit_adapter *adapter = nullptr,
              uint8_t address = 0);

    bool isHigh(Pin pin) const { return (levels >> pin & 1) != 0; }

    lcdkit_sim *sim;
    lcdkit_port port;
    unsigned levels, outputs;
};

extern Board board;

void check(bool holds, const char *text, const char *file, int line);

void testClasses();
void testOldSketches();

#endif
