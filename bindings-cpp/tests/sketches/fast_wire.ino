// A sketch that speeds Wire up after begin, for another device, to twice what the display allows.
#include <Wire.h>
#include <lcdkit_arduino.h>

lcdkit::I2c bus(Wire);
lcdkit::Lcd<lcdkit::JHD1804> lcd(bus);

void setup() {
  lcd.begin();
  Wire.setClock(800000);
  lcd.println(F("Every character"));
  lcd.flush();
  lcd.print(TWBR);
  lcd.flush();
}

void loop() {}
