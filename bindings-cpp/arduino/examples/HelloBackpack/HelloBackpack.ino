// A 20x4 with the common I2C backpack.
#include <Wire.h>
#include <lcdkit_arduino.h>

lcdkit::Backpack bus(Wire);  // looks for it; or give its address, as in bus(Wire, 0x27)
lcdkit::Lcd<lcdkit::Generic20x4> lcd(bus);

void setup() {
  Serial.begin(9600);
  if (lcd.begin() != LCDKIT_OK) Serial.println(F("No backpack answers. Check SDA and SCL."));
  lcd.println(F("Hello"));
  lcd.print(F("I am at 0x"));
  lcd.print(bus.address(), HEX);
  lcd.flush();
}

void loop() {}
