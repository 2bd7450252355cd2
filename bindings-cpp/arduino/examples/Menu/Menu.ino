// A menu on two buttons, each from a pin to ground. It draws the whole screen every time: only what
// differs is sent, so nothing flickers.
#include <lcdkit_arduino.h>

lcdkit::Pins bus(12, 11, 5, 4, 3, 2);  // RS, E, D4 to D7
lcdkit::Lcd<lcdkit::Generic16x2> lcd(bus);

struct Button {
  uint8_t pin;
  bool wasDown;

  bool isPressed() {
    const bool before = wasDown;
    wasDown = digitalRead(pin) == LOW;
    return wasDown && !before;
  }
};

struct Item {
  const char *name;
  bool isOn;
};

Button next = {7, false}, change = {8, false};
Item items[] = {{"Pump", true}, {"Heater", false}, {"Fan", false}, {"Light", true}};
const uint8_t itemCount = sizeof items / sizeof items[0];
uint8_t chosen = 0;

void setup() {
  pinMode(next.pin, INPUT_PULLUP);
  pinMode(change.pin, INPUT_PULLUP);
  lcd.begin();
}

void loop() {
  if (next.isPressed()) chosen = (chosen + 1) % itemCount;
  if (change.isPressed()) items[chosen].isOn = !items[chosen].isOn;

  lcd.clear();
  const uint8_t top = chosen - chosen % lcd.rows();
  for (uint8_t index = top; index < top + lcd.rows() && index < itemCount; index++) {
    lcd.print(index == chosen ? '>' : ' ');
    lcd.printField(items[index].name, lcd.columns() - 4);
    lcd.printField(items[index].isOn ? "on" : "off", 3, lcdkit::Align::Right);
  }
  lcd.flush();
  delay(20);  // outlasts a button's bounce
}
