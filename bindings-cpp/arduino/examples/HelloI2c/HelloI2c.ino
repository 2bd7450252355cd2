// A module that speaks I2C itself: the Grove 16x2.
#include <Wire.h>
#include <lcdkit_arduino.h>

lcdkit::I2c bus(Wire);
lcdkit::Lcd<lcdkit::JHD1804> lcd(bus);

void setup() {
  lcd.begin();
  lcd.print(F("Hello, I2C"));
  lcd.flush();
}

void loop() {}
