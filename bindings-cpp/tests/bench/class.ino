// The Uno's piece of work through the class. The benchmark defines MODULE, ROWS and the wiring, and
// times from each odd mark to the next.
#include <lcdkit_arduino.h>

#if defined(BACKPACK)
#include <Wire.h>
lcdkit::Backpack bus(Wire, 0x27);
#elif defined(DUAL_PINS)
lcdkit::DualPins bus(12, 11, 10, 5, 4, 3, 2);
#else
lcdkit::Pins bus(12, 11, 5, 4, 3, 2);
#endif

lcdkit::Lcd<lcdkit::MODULE> lcd(bus);

#ifdef UNICODE
lcdkit::Unicode<lcdkit::MODULE> unicode;
#endif

static void showNumber(const char *number) {
  lcd.setPosition(1, 4);
  lcd.print(number);
  lcd.flush();
}

void setup() {
  lcd.begin();
#ifdef UNICODE
  lcd.useUnicode(unicode, lcdkit::glyphs::CYRILLIC);
#endif
  delayMicroseconds(5000);

  GPIOR0 = 1;
  static const char *const rows[] = {ROWS};
  for (uint8_t row = 0; row < lcd.rows(); row++) {
    lcd.setPosition(row, 0);
    lcd.print(rows[row]);
  }
  lcd.flush();
  GPIOR0 = 2;

  showNumber("1234");
  delayMicroseconds(5000);
  GPIOR0 = 3;
  showNumber("1235");
  GPIOR0 = 4;
  GPIOR0 = 255;
}

void loop() {}
