// The instruction level on eight data lines.
#include <lcdkit_arduino.h>

lcdkit::Pins8 bus(12, 11, 9, 8, 7, 6, 5, 4, 3, 2);
lcdkit::Direct<lcdkit::Generic16x2> lcd(bus);

void setup() {
  lcd.begin();
  lcd.print(F("gone"));
  lcd.clear();
  lcd.at<1, 2>();
  lcd.print(F("eight lines"));
}

void loop() {}
