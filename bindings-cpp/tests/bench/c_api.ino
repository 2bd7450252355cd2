// The Uno's piece of work through the plain C API. The benchmark defines PANEL, ROWS and the
// wiring, and times from each odd mark to the next.
#include <lcdkit.h>
#include <util/delay_basic.h>

#ifdef BACKPACK
#include <Wire.h>

static lcdkit_status i2c_write(void *, uint8_t address, const uint8_t *bytes, size_t count) {
  Wire.beginTransmission(address);
  Wire.write(bytes, count);
  return Wire.endTransmission();
}
#else
// RS is PB4, E1 is PB3 and E2 is PB2.
static lcdkit_status set_control(void *, uint8_t bits) {
  uint8_t levels = PORTB & ~0x1C;
  if (bits & LCDKIT_RS) levels |= 0x10;
  if (bits & LCDKIT_E1) levels |= 0x08;
  if (bits & LCDKIT_E2) levels |= 0x04;
  PORTB = levels;
  return LCDKIT_OK;
}

// D4 to D7 are PD5 down to PD2.
static lcdkit_status set_data(void *, uint8_t value) {
  uint8_t levels = PORTD & ~0x3C;
  if (value & 1) levels |= 0x20;
  if (value & 2) levels |= 0x10;
  if (value & 4) levels |= 0x08;
  if (value & 8) levels |= 0x04;
  PORTD = levels;
  return LCDKIT_OK;
}
#endif

// A turn of the loop takes 250 ns. 1/256 + 1/8192 is more than 1/250, and needs no division.
static void delay_ns(void *, uint32_t ns) {
  const uint8_t turns = ns >> 8;
  _delay_loop_2(turns + turns / 32 + 2);
  for (uint16_t laps = ns >> 16; laps > 0; laps--) _delay_loop_2(263);
}

static lcdkit_port port;
static lcdkit_lcd lcd[LCDKIT_STORAGE(PANEL)];

static void show_number(const char *number) {
  lcdkit_set_position(lcd, 1, 4);
  lcdkit_print(lcd, number);
  lcdkit_flush(lcd);
}

void setup() {
  port.version = LCDKIT_PORT_VERSION;
  port.delay_ns = delay_ns;
#ifdef BACKPACK
  Wire.begin();
  port.bus = &lcdkit_bus_i2c_backpack;
  port.adapter = &lcdkit_adapter_pcf8574;
  port.clock_khz = 100;
  port.i2c_write = i2c_write;
#else
  DDRB |= 0x1C;
  DDRD |= 0x3C;
  port.bus = &lcdkit_bus_gpio4;
  port.enables = LCDKIT_ROWS(PANEL) / 2;
  port.call_ns = 1000;  // 16 cycles: a callback's instructions, its return, and the next call
  port.set_control = set_control;
  port.set_data = set_data;
#endif
  lcdkit_init(lcd, sizeof lcd, LCDKIT_MODULE(PANEL), &port);
  delayMicroseconds(5000);

  GPIOR0 = 1;
  static const char *const rows[] = {ROWS};
  for (uint8_t row = 0; row < LCDKIT_ROWS(PANEL); row++) {
    lcdkit_set_position(lcd, row, 0);
    lcdkit_print(lcd, rows[row]);
  }
  lcdkit_flush(lcd);
  GPIOR0 = 2;

  show_number("1234");
  delayMicroseconds(5000);
  GPIOR0 = 3;
  show_number("1235");
  GPIOR0 = 4;

  // The size counts these too.
  lcdkit_set_cursor(lcd, 1);
  lcdkit_define_glyph(lcd, 0, reinterpret_cast<const uint8_t *>(rows[0]));
  lcdkit_shift_display(lcd, LCDKIT_DIRECTION_LEFT);
  GPIOR0 = 255;
}

void loop() {}
