// The Uno's piece of work under the old libraries' names. The benchmark defines ROWS and the wiring,
// and times from each odd mark to the next.
#ifdef BACKPACK
#include <lcdkit_LiquidCrystal_I2C.h>
LiquidCrystal_I2C lcd(0x27, 16, 2);
#else
#include <lcdkit_LiquidCrystal.h>
LiquidCrystal lcd(12, 11, 5, 4, 3, 2);
#endif

static void showNumber(const char *number) {
  lcd.setCursor(4, 1);
  lcd.print(number);
}

void setup() {
#ifdef BACKPACK
  lcd.init();
  lcd.backlight();
#else
  lcd.begin(16, 2);
#endif
  delayMicroseconds(5000);

  GPIOR0 = 1;
  static const char *const rows[] = {ROWS};
  for (uint8_t row = 0; row < 2; row++) {
    lcd.setCursor(0, row);
    lcd.print(rows[row]);
  }
  GPIOR0 = 2;

  showNumber("1234");
  delayMicroseconds(5000);
  GPIOR0 = 3;
  showNumber("1235");
  GPIOR0 = 4;
  GPIOR0 = 255;
}

void loop() {}
