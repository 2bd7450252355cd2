// A 16x2 behind a 74HC595, as on Adafruit's backpack.
#include <lcdkit_arduino_spi.h>

lcdkit::SpiBackpack<lcdkit::HC595> bus(SPI, 10);  // the latch
lcdkit::Lcd<lcdkit::Generic16x2> lcd(bus);

void setup() {
  lcd.begin();
  lcd.print(F("Hello, 74HC595"));
  lcd.flush();
}

void loop() {}
