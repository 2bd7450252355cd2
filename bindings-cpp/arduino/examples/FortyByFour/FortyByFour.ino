// A 40x4 has two controllers, and so two enables. It is drawn on as one screen.
#include <lcdkit_arduino.h>

lcdkit::DualPins bus(12, 11, 10, 5, 4, 3, 2);  // RS, E1, E2, D4 to D7
lcdkit::Lcd<lcdkit::JHB4004A> lcd(bus);

void setup() {
  lcd.begin();
  for (uint8_t row = 0; row < lcd.rows(); row++) {
    lcd.setPosition(row, 0);
    lcd.print(F("Tank "));
    lcd.print(row + 1);
    lcd.printField(250 * (row + 1), 32, lcdkit::Align::Right);
    lcd.print(F(" l"));
  }
  lcd.flush();
}

void loop() {}
