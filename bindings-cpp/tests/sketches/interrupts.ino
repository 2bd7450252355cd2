// The pins in a sketch that has an interrupt on their port, turns interrupts off, and speeds up the
// timer behind micros().
#include <lcdkit_arduino.h>

lcdkit::DualPins bus(12, 11, 10, 5, 4, 3, 2);
lcdkit::Lcd<lcdkit::JHB4004A> lcd(bus);

// Pin 13 shares a port with RS and the enables, on an Uno and a Mega.
uint8_t mask;
volatile uint16_t ticks, lost;

ISR(TIMER1_COMPA_vect) {
  if (((PORTB & mask) != 0) != (ticks & 1)) lost++;
  PORTB = ++ticks & 1 ? PORTB | mask : PORTB & ~mask;
}

void fill(char letter) {
  lcd.clear();
  for (uint8_t cell = 0; cell < 160; cell++) lcd.print(letter);
  lcd.flush();
}

void setup() {
  mask = digitalPinToBitMask(13);
  TCCR1A = 0;
  TCCR1B = _BV(WGM12) | _BV(CS10);
  OCR1A = 211;
  TIMSK1 = _BV(OCIE1A);
  lcd.begin();
  for (char letter = 'a'; letter < 'd'; letter++) fill(letter);
  TIMSK1 = 0;

  noInterrupts();
  lcd.command(0x02);  // Return Home, which outlasts a turn of the timer
  fill('e');
  interrupts();

  TCCR0B = _BV(CS00);
  fill('f');
  lcd.clear();
  lcd.print(ticks > 1000 ? F("lost ") : F("too few "));
  lcd.print(lost);
  lcd.marquee(3, F("from flash"), 0);
  lcd.setPosition(2, 0);
  lcd.printP(PSTR("PSTR, "));
  lcdkit_print_P(lcd.handle(), PSTR("in C too"));
  lcd.flush();
}

void loop() {}
