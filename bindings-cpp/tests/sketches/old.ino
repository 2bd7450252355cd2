// A sketch in the style of those for LiquidCrystal, or with BACKPACK for LiquidCrystal_I2C.
#ifdef BACKPACK
#include <lcdkit_LiquidCrystal_I2C.h>
LiquidCrystal_I2C lcd = LiquidCrystal_I2C(0x27, 16, 2);
#else
#include <lcdkit_LiquidCrystal.h>
const int rs = 12, en = 11, d4 = 5, d5 = 4, d6 = 3, d7 = 2;
LiquidCrystal lcd(rs, en, d4, d5, d6, d7);
#endif

byte bell[8] = {B00100, B01110, B01110, B01110, B11111, B00000, B00100};

void setup() {
  lcd.createChar(1, bell);
  lcd.begin(16, 2);
#ifdef BACKPACK
  lcd.backlight();
  Wire.setClock(400000);
#endif
  lcd.print(F("  hello, world, again"));
  lcd.setCursor(2, 3);
  lcd.print(21.5, 1);
  lcd.print((char)223);
  lcd.print(String("C "));
  lcd.write(byte(1));
  lcd.scrollDisplayLeft();
  lcd.scrollDisplayLeft();
}

void loop() {}
