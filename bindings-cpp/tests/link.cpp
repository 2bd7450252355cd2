// Each class on each bus, to be linked for a board that cannot be run here.
#include <lcdkit_LiquidCrystal.h>
#include <lcdkit_LiquidCrystal_I2C.h>
#include <lcdkit_arduino_spi.h>

TwoWire Wire;
SPIClass SPI;

void pinMode(uint8_t /*pin*/, PinMode /*mode*/) {}
void digitalWrite(uint8_t /*pin*/, PinStatus /*level*/) {}
PinStatus digitalRead(uint8_t /*pin*/) { return LOW; }
void delayMicroseconds(unsigned int /*us*/) {}
unsigned long micros() { return 0; }
uint8_t TwoWire::endTransmission() { return count = 0; }
extern "C" void __cxa_pure_virtual() {}

template <class Module, class Bus>
static void show(Bus bus) {
    lcdkit::Lcd<Module> lcd(bus);
    lcdkit::Unicode<Module> unicode;
    lcd.begin();
    lcd.useUnicode(unicode, lcdkit::glyphs::GREEK);
    lcd.print("Hello");
    lcd.poll();
    lcd.flush();
}

int main() {
    show<lcdkit::Generic16x2>(lcdkit::Pins(12, 11, 5, 4, 3, 2));
    show<lcdkit::JHB4004A>(lcdkit::DualPins(12, 11, 10, 5, 4, 3, 2));
    show<lcdkit::Generic20x4>(lcdkit::Backpack(Wire));
    show<lcdkit::JHD1804>(lcdkit::I2c(Wire));
    show<lcdkit::DOGM163>(lcdkit::SpiWithRs(SPI, 10, 9));
    show<lcdkit::Generic16x2>(lcdkit::SpiBackpack<lcdkit::HC595>(SPI, 10));
    LiquidCrystal(12, 11, 5, 4, 3, 2).print("Hello");
    LiquidCrystal_I2C(0x27, 16, 2).print("Hello");
}
