// A sketch written against the second release. Only the first display is wired.
#include <Wire.h>
#include <lcdkit_LiquidCrystal.h>
#include <lcdkit_LiquidCrystal_I2C.h>
#include <lcdkit_arduino.h>
#include <lcdkit_arduino_spi.h>

lcdkit::Pins bus(12, 11, 5, 4, 3, 2);
lcdkit::Lcd<lcdkit::Generic16x2> lcd(bus);

// This has to compile, and is never called.
void theOthers() {
  lcdkit::DualPins dual(12, 11, 10, 5, 4, 3, 2);
  lcdkit::Backpack backpack(Wire, 0x27);
  lcdkit::I2cBackpack<lcdkit::MCP23008> found(Wire);
  lcdkit::I2c i2c(Wire);
  lcdkit::SpiWithRs spi(SPI, 10, 9);
  lcdkit::SpiBackpack<lcdkit::HC595> shifted(SPI, 10);
  backpack.setClock(400000);
  dual.setBacklightPin(9, false);

  lcdkit::Lcd<lcdkit::JHB4004A> large(dual);
  lcdkit::Unicode<lcdkit::JHB4004A> unicode;
  large.beginLater();
  large.useUnicode(unicode, lcdkit::glyphs::CYRILLIC);
  large.pollFor(500);
  lcdkit::Lcd<lcdkit::JHD1313>(i2c).setColor(1, 2, 3);
  lcdkit::Lcd<lcdkit::DOGM163>(spi).setContrast(1);
  lcdkit::Direct<lcdkit::Generic20x4>(backpack).begin();
  LiquidCrystal(12, 11, 5, 4, 3, 2).begin(16, 2);
  LiquidCrystal_I2C(0x27, 16, 2).init();
}

void setup() {
  bus.setTiming(lcdkit::Timing::Safe);
  if (lcd.begin() != LCDKIT_OK) return;
  lcd.print(F("Tank 1"));
  lcd.setPosition(1, 4);
  lcd.print(99.5);
  lcd.at<0, 15>();
  lcd.print('!');
  lcd.flush();
}

void loop() {}
