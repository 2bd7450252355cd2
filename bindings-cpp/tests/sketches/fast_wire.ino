// A sketch that speeds Wire up after begin, for another device. At that clock this controller would
// lose characters that were timed for 100 kHz.
#include <Wire.h>
#include <lcdkit_arduino.h>

lcdkit::I2c bus(Wire);
lcdkit::Lcd<lcdkit::JHD1804> lcd(bus);

void setup() {
  lcd.begin();
  Wire.setClock(400000);
  lcd.println(F("Every character"));
  lcd.flush();
  lcd.print(TWBR);
  lcd.flush();
}

void loop() {}
