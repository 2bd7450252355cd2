// A slow loop that polls through the start and a recovery. The timer wraps between its polls, and
// still none of them may sit out a wait of 2 or 4 ms.
#include <lcdkit_arduino.h>

lcdkit::Pins bus(12, 11, 5, 4, 3, 2);
lcdkit::Lcd<lcdkit::Generic16x2> lcd(bus);

void setup() {
  lcd.beginLater();
  lcd.println(F("polled"));
  unsigned long longest = 0;
  for (int turn = 0; turn < 200; turn++) {
    if (turn == 70) lcd.recoverLater();
    const unsigned long before = micros();
    lcd.poll();
    const unsigned long spent = micros() - before;
    if (spent > longest) longest = spent;
    delayMicroseconds(2100);
  }
  if (longest < 1000) {
    lcd.print(F("within 1 ms"));
  } else {
    lcd.print(longest);
  }
}

void loop() { lcd.poll(); }
