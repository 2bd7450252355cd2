// A loop that never waits for the display, not even while that starts.
#include <lcdkit_arduino.h>

lcdkit::Pins bus(12, 11, 5, 4, 3, 2);  // RS, E, D4 to D7
lcdkit::Lcd<lcdkit::Generic16x2> lcd(bus);

unsigned long shown = 0;

void setup() {
  lcd.beginLater();
  lcd.print(F("Tenths:"));
}

void loop() {
  const unsigned long tenths = millis() / 100;
  if (tenths != shown) {
    shown = tenths;
    lcd.at<0, 8>();
    lcd.printField(tenths, 8, lcdkit::Align::Right);
    if (tenths % 50 == 0) lcd.recoverLater();  // mends what noise has done, with no flicker
  }
  lcd.poll();  // sends a little

  // Your own work goes here.
}
