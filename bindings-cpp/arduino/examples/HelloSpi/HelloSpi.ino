// A module that speaks SPI itself: a DOGM163 at 3.3 V.
#include <lcdkit_arduino_spi.h>

lcdkit::SpiWithRs bus(SPI, 10, 9);  // chip select, RS
lcdkit::Lcd<lcdkit::DOGM163> lcd(bus);

void setup() {
  lcd.begin();
  lcd.print(F("Hello, SPI"));
  lcd.flush();
}

void loop() {}
