// Text beyond ASCII. What the module's ROM lacks is drawn into its eight glyph slots.
#include <lcdkit_arduino.h>

lcdkit::Pins bus(12, 11, 5, 4, 3, 2);  // RS, E, D4 to D7
lcdkit::Lcd<lcdkit::Generic16x2> lcd(bus);
lcdkit::Unicode<lcdkit::Generic16x2> unicode;

void setup() {
  lcd.begin();
  lcd.useUnicode(unicode, lcdkit::glyphs::CYRILLIC);
  lcd.println(F("Жизнь"));
  lcd.print(21);
  lcd.print(F("°C"));
  lcd.flush();
}

void loop() {}
