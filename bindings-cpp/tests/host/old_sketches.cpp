// What sketches for LiquidCrystal and LiquidCrystal_I2C rely on. The screens follow from the
// HD44780's datasheet and the instructions that those libraries send.
#include <lcdkit_LiquidCrystal.h>
#include <lcdkit_LiquidCrystal_I2C.h>

#include "board.h"

static const uint8_t bell[8] = {4, 14, 14, 14, 31, 0, 4, 0};

static void plug(lcdkit_sim *sim, const lcdkit_bus &bus) {
    const bool isBackpack = &bus == &lcdkit_bus_i2c_backpack;
    board.plug(sim, bus, isBackpack ? &lcdkit_adapter_pcf8574 : nullptr);
    OK(lcdkit_sim_set_oscillator_khz(sim, 190));
}

template <class Lcd>
static void on16x2(Lcd &lcd) {
    lcd.createChar(9, bell);
    lcd.begin(16, 2);
    lcd.write(1);
    lcd.print("21\xDF" "C, and so on and on");
    lcd.setCursor(2, 7);
    lcd.print("last");
    SHOWS("①21°C, and so on\n  last");
    uint8_t dots[8] = {};
    OK(lcdkit_sim_dots(board.sim, 0, 0, dots));
    CHECK(memcmp(dots, bell, 8) == 0);

    // Positions are addresses, whatever the shift is.
    for (int step = 0; step < 7; step++) lcd.scrollDisplayLeft();
    lcd.setCursor(20, 1);
    lcd.print("far");
    SHOWS("and so on and on\n             far");
    lcd.scrollDisplayRight();
    lcd.home();
    lcd.cursor();
    lcd.blink();
    CHECK(lcdkit_sim_cursor(board.sim, 0, 0) == (LCDKIT_SIM_UNDERLINE | LCDKIT_SIM_BLINK));
    lcd.noBlink();
    lcd.noCursor();
    CHECK(lcdkit_sim_cursor(board.sim, 0, 0) == 0);
    lcd.noDisplay();
    SHOWS("");
    lcd.display();

    lcd.clear();
    lcd.setCursor(16, 1);
    lcd.autoscroll();
    lcd.print("123");
    lcd.noAutoscroll();
    SHOWS("\n             123");

    lcd.clear();
    lcd.setCursor(5, 0);
    lcd.rightToLeft();
    lcd.print("abc");
    SHOWS("   cba");
    lcd.clear();
    lcd.print("abc");
    lcd.leftToRight();
    lcd.command(LCD_SETDDRAMADDR | 0x41);
    Lcd copy = lcd;
    copy.print("copy");
    SHOWS("abc\n copy");
    CHECK(lcd.getWriteError() == 0);
}

template <class Lcd>
static void fourRows(Lcd &lcd) {
    for (uint8_t row = 0; row < 4; row++) {
        lcd.setCursor(row, row);
        lcd.print(row);
    }
    SHOWS("0\n 1\n  2\n   3");
}

static void onPins() {
    plug(LCDKIT_SIM_NEW(GENERIC_16X2), lcdkit_bus_gpio4);
    LiquidCrystal four = LiquidCrystal(RS, E1, D4, D5, D6, D7);
    on16x2(four);
    plug(LCDKIT_SIM_NEW(GENERIC_16X2), lcdkit_bus_gpio8);
    LiquidCrystal eight(RS, RW, E1, D0, D1, D2, D3, D4, D5, D6, D7);
    on16x2(eight);

    plug(LCDKIT_SIM_NEW(GENERIC_16X4), lcdkit_bus_gpio4);
    LiquidCrystal narrow(RS, RW, E1, D4, D5, D6, D7);
    narrow.begin(16, 4);
    fourRows(narrow);
    narrow.setRowOffsets(0x50, 0, 0, 0);
    narrow.setCursor(0, 0);
    narrow.print("x");
    SHOWS("0\n 1\n  2\nx  3");

    // Without begin, there is one line.
    plug(LCDKIT_SIM_NEW(GENERIC_16X1), lcdkit_bus_gpio8);
    LiquidCrystal single(RS, E1, D0, D1, D2, D3, D4, D5, D6, D7);
    single.setCursor(3, 1);
    single.print("one");
    SHOWS("   one");
}

static void on40x4() {
    plug(LCDKIT_SIM_NEW(JHB4004A), lcdkit_bus_gpio4);
    LiquidCrystal whole(RS, 255, E1, E2, D4, D5, D6, D7);
    whole.begin(40, 4);
    fourRows(whole);

    plug(LCDKIT_SIM_NEW(JHB4004A), lcdkit_bus_gpio4);
    LiquidCrystal top(RS, E1, D4, D5, D6, D7), bottom(RS, E2, D4, D5, D6, D7);
    top.begin(40, 2);
    bottom.begin(40, 2);
    top.print("to");
    bottom.setCursor(0, 1);
    top.print("p");
    bottom.print("bottom");
    SHOWS("top\n\n\nbottom");

    plug(LCDKIT_SIM_NEW(JHB4004A), lcdkit_bus_i2c_backpack);
    LiquidCrystal_I2C serial(0x27, 40, 4);
    serial.init();
    fourRows(serial);
}

static void onABackpack() {
    plug(LCDKIT_SIM_NEW(GENERIC_16X2), lcdkit_bus_i2c_backpack);
    LiquidCrystal_I2C small(0x27, 16, 2);
    on16x2(small);

    plug(LCDKIT_SIM_NEW(GENERIC_20X4), lcdkit_bus_i2c_backpack);
    LiquidCrystal_I2C large(0x27, 20, 4);
    large.init();
    CHECK(lcdkit_sim_backlight(board.sim) == 0);
    large.backlight();
    fourRows(large);
    CHECK(lcdkit_sim_backlight(board.sim) == 1);
    large.noBacklight();
    CHECK(lcdkit_sim_backlight(board.sim) == 0);
    large.begin();
    large.load_custom_character(0, bell);
    large.home();
    large.write(0);
    large.printstr("Twenty letters here, and on");
    large.cursor_on();
    large.blink_on();
    large.blink_off();
    SHOWS("⓪Twenty letters here\n\n, and on");
    CHECK(lcdkit_sim_backlight(board.sim) == 1 && lcdkit_sim_cursor(board.sim, 2, 8) == LCDKIT_SIM_UNDERLINE);

    LiquidCrystal_I2C absent(0x3F, 16, 2);
    absent.init();
    CHECK(absent.print("lost") == 0 && absent.getWriteError() == LCDKIT_ERROR_BUS);
}

static void asNewLiquidCrystal() {
    plug(LCDKIT_SIM_NEW(GENERIC_16X2), lcdkit_bus_i2c_backpack);
    LiquidCrystal_I2C usual(0x27, 2, 1, 0, 4, 5, 6, 7, 3, POSITIVE);
    usual.begin(16, 2);
    usual.print("lit?");
    SHOWS("lit?");
    CHECK(lcdkit_sim_backlight(board.sim) == 1);
    usual.off();
    SHOWS("");
    CHECK(lcdkit_sim_backlight(board.sim) == 0);

    // Another map, whose backlight is lit by a low level.
    board.plug(LCDKIT_SIM_NEW(GENERIC_16X2), lcdkit_bus_i2c_backpack, &lcdkit_adapter_pcf8574_mjkdz);
    LiquidCrystal_I2C other(0x20, 4, 5, 6, 0, 1, 2, 3, 7, NEGATIVE);
    other.begin(16, 2);
    other.createChar(2, "\x1F\x11\x11\x11\x11\x11\x11\x1F");
    other.setCursor(1, 1);
    other.write(2L);
    uint8_t dots[8] = {};
    OK(lcdkit_sim_dots(board.sim, 1, 1, dots));
    CHECK(dots[0] == 31 && dots[1] == 17 && dots[7] == 31 && lcdkit_sim_backlight(board.sim) == 1);
    other.noBacklight();
    CHECK(lcdkit_sim_backlight(board.sim) == 0);
}

void testOldSketches() {
    onPins();
    on40x4();
    onABackpack();
    asNewLiquidCrystal();
}
