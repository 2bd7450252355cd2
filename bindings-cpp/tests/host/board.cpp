#include "board.h"

Board board;
TwoWire Wire;
SPIClass SPI;

void check(bool holds, const char *text, const char *file, int line) {
    if (holds) return;
    fprintf(stderr, "%s:%d: %s\n", file, line, text);
    exit(1);
}

void Board::plug(lcdkit_sim *module, const lcdkit_bus &bus, const lcdkit_adapter *adapter, uint8_t address) {
    lcdkit_sim_free(sim);
    *this = Board();
    Wire = TwoWire();
    SPI = SPIClass();
    sim = module;
    port.version = LCDKIT_PORT_VERSION;
    port.bus = &bus;
    port.adapter = adapter;
    port.address = address;
    OK(lcdkit_sim_connect(sim, &port));
}

static unsigned firstDataPin() {
    const lcdkit_bus *bus = board.port.bus;
    return bus == &lcdkit_bus_gpio8 ? D0 : D4;
}

void pinMode(uint8_t pin, PinMode mode) {
    board.outputs = (board.outputs & ~(1U << pin)) | static_cast<unsigned>(mode == OUTPUT) << pin;
    if (pin <= D7 && mode == INPUT) OK(lcdkit_sim_release_data(board.sim));
}

void digitalWrite(uint8_t pin, PinStatus level) {
    CHECK((board.outputs >> pin & 1) != 0);
    board.levels = (board.levels & ~(1U << pin)) | static_cast<unsigned>(level == HIGH) << pin;
    if (pin <= D7) {
        OK(lcdkit_sim_set_data(board.sim, static_cast<uint8_t>((board.levels & 0xFF) >> firstDataPin())));
    } else if (pin <= E2) {
        OK(lcdkit_sim_set_control(board.sim, board.levels >> RS & 0x0F));
    } else if (pin == SELECT && level == HIGH && SPI.count > 0) {
        CHECK(SPI.isStarted && SPI.settings.order == MSBFIRST);
        OK(board.port.adapter != nullptr ? lcdkit_sim_spi_write(board.sim, SPI.bytes[0])
                                         : board.port.spi_transfer(board.sim, SPI.bytes, SPI.count));
    }
}

PinStatus digitalRead(uint8_t pin) {
    uint8_t value = 0;
    OK(lcdkit_sim_read_data(board.sim, &value));
    return (value >> (pin - firstDataPin()) & 1) != 0 ? HIGH : LOW;
}

// It counts from the clock's last tick, and so returns almost a microsecond early.
void delayMicroseconds(unsigned int us) { lcdkit_sim_delay_ns(board.sim, us * 1000 - 999); }

unsigned long micros() { return lcdkit_sim_now_us(board.sim); }

uint8_t TwoWire::endTransmission() {
    CHECK(isStarted);
    return lcdkit_sim_i2c_write(board.sim, address, bytes, count) == LCDKIT_OK ? 0 : 2;
}

int main() {
    testClasses();
    testOldSketches();
    lcdkit_sim_free(board.sim);
}
