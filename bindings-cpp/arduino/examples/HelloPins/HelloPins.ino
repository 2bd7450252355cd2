// A 16x2 on six pins. Ground R/W, and give V0 a contrast potentiometer.
#include <lcdkit_arduino.h>

lcdkit::Pins bus(12, 11, 5, 4, 3, 2);  // RS, E, D4 to D7
lcdkit::Lcd<lcdkit::Generic16x2> lcd(bus);

void setup() {
  lcd.begin();
  lcd.print(F("Tank 1"));
  lcd.setPosition(1, 4);  // row, column; or lcd.at<1, 4>(), which is checked when compiling
  lcd.print(99.5);
  lcd.flush();  // sends what has changed
}

void loop() {}
