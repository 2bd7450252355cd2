// lcdkit's own classes, on each bus.
#include <lcdkit_arduino_spi.h>

#include "board.h"
#include "dogm163.h"
#include "lcd.h"

using namespace lcdkit;

static const uint8_t bell[8] = {4, 14, 14, 14, 31, 0, 4, 0};

static lcdkit_sim *slowest(lcdkit_sim *sim) {
    OK(lcdkit_sim_set_oscillator_khz(sim, 190));
    return sim;
}

#define SLOW(MODULE) slowest(LCDKIT_SIM_NEW(MODULE))

template <class Module, class Bus>
static void greet(Bus &&bus) {
    Lcd<Module> lcd(bus);
    OK(lcd.begin());
    lcd.println("Tank 1");
    lcd.print(99);
    OK(lcd.tryFlush());
    SHOWS("Tank 1\n99");
}

static void eachBus() {
    board.plug(SLOW(GENERIC_16X2), lcdkit_bus_gpio4);
    greet<Generic16x2>(Pins(RS, E1, D4, D5, D6, D7));
    board.plug(SLOW(GENERIC_16X2), lcdkit_bus_gpio8);
    greet<Generic16x2>(Pins8(RS, E1, D0, D1, D2, D3, D4, D5, D6, D7));
    board.plug(SLOW(JHB4004A), lcdkit_bus_gpio4);
    greet<JHB4004A>(DualPins(RS, E1, E2, D4, D5, D6, D7));
    board.plug(SLOW(JHB4004A), lcdkit_bus_gpio8);
    greet<JHB4004A>(DualPins8(RS, E1, E2, D0, D1, D2, D3, D4, D5, D6, D7));
    board.plug(SLOW(JHD1804), lcdkit_bus_i2c);
    greet<JHD1804>(I2c(Wire));
    board.plug(SLOW(GENERIC_16X2), lcdkit_bus_i2c_backpack, &lcdkit_adapter_mcp23008);
    greet<Generic16x2>(I2cBackpack<MCP23008>(Wire));
    board.plug(SLOW(GENERIC_16X2), lcdkit_bus_spi_backpack, &lcdkit_adapter_hc595);
    greet<Generic16x2>(SpiBackpack<HC595>(SPI, SELECT));
    CHECK(SPI.settings.mode == SPI_MODE0);
    board.plug(LCDKIT_SIM_NEW(DOGM162), lcdkit_bus_spi);
    greet<DOGM162>(SpiWithRs(SPI, SELECT, RS));
    board.plug(LCDKIT_SIM_NEW(NHD0420CW), lcdkit_bus_spi);
    greet<NHD0420CW>(Spi(SPI, SELECT));
    CHECK(SPI.settings.mode == SPI_MODE3 && SPI.settings.hertz == 1000000);
}

static void colours() {
    board.plug(LCDKIT_SIM_NEW(JHD1313), lcdkit_bus_i2c);
    I2c bus(Wire);
    Lcd<JHD1313> grove(bus);
    OK(grove.begin());
    OK(grove.setColor(0x12, 0x34, 0x56));
    OK(grove.tryFlush());
    CHECK(lcdkit_sim_color(board.sim) == 0x123456);

    board.plug(SLOW(GENERIC_16X2), lcdkit_bus_i2c_backpack, &lcdkit_adapter_adafruit_rgb_shield);
    I2cBackpack<AdafruitRGBShield> shield(Wire);
    Direct<Generic16x2> direct(shield);
    OK(direct.begin());
    OK(direct.setColor(255, 0, 255));
    CHECK(lcdkit_sim_color(board.sim) == 0xFF00FF);
}

static void ownDescriptors() {
    // One is named as a class of the library, and the other as a built-in module.
    board.plug(SLOW(LCD), lcdkit_bus_gpio4);
    greet<Lcd_>(Pins(RS, E1, D4, D5, D6, D7));
    static_assert(lcdkit::DOGM163::rows == 2 && built_in::DOGM163::rows == 3, "the user's wins");
}

static void withoutArduino() {
    board.plug(SLOW(JHD1804), lcdkit_bus_i2c);
    Display<JHD1804> lcd(board.port);
    CHECK(lcd.print("early") == LCDKIT_ERROR_NOT_INITIALISED);
    OK(lcd.begin());
    OK((lcd.at<1, 13>()));
    OK(lcd.printf("%03d", 7));
    CHECK(lcd.setPosition(2, 0) == LCDKIT_ERROR_OFF_SCREEN);
    OK(lcd.flush());
    SHOWS("\n             007");
}

static void aBackpackIsLookedFor() {
    const uint8_t addresses[] = {0x27, 0x3F, 0x20, 0x3A};
    for (const uint8_t address : addresses) {
        board.plug(SLOW(GENERIC_16X2), lcdkit_bus_i2c_backpack, &lcdkit_adapter_pcf8574, address);
        Backpack bus(Wire);
        greet<Generic16x2>(bus);
        CHECK(bus.address() == address);
    }

    // One that is plugged in late.
    board.plug(SLOW(GENERIC_16X2), lcdkit_bus_i2c_backpack, &lcdkit_adapter_pcf8574, 0x3F);
    OK(lcdkit_sim_schedule(board.sim, LCDKIT_SIM_NO_ACKNOWLEDGE, 0, 0));
    Backpack bus(Wire);
    bus.setClock(400000);
    Lcd<Generic16x2> lcd(bus);
    CHECK(lcd.begin() == LCDKIT_ERROR_BUS && bus.address() == 0 && Wire.hertz == 400000);
    lcd.print("late");
    lcd.flush();
    CHECK(lcd.getWriteError() == LCDKIT_ERROR_BUS);
    OK(lcdkit_sim_clear_faults(board.sim));
    OK(lcd.tryFlush());
    SHOWS("late");
    CHECK(lcd.setPosition(256, 0) == LCDKIT_ERROR_OFF_SCREEN && lcd.getWriteError() == LCDKIT_ERROR_OFF_SCREEN);
    CHECK(lcd.printBar(1, 2, 4) == LCDKIT_ERROR_NO_UNICODE && lcd.getWriteError() == LCDKIT_ERROR_NO_UNICODE);
}

static void drawing() {
    board.plug(SLOW(GENERIC_20X4), lcdkit_bus_gpio4);
    Pins bus(RS, E1, D4, D5, D6, D7);
    bus.setBacklightPin(LIGHT, false);
    Lcd<Generic20x4> lcd(bus);
    Unicode<Generic20x4> unicode;
    OK(lcd.begin());
    OK(lcd.useUnicode(unicode, glyphs::CYRILLIC, glyphs::GREEK));
    OK(lcd.glyph<0>(bell));
    lcd.write(0);
    lcd.print(F("Жλ"));
    lcd.print(String("°"));
    OK(lcd.printField(-12, 6, Align::Right));
    OK(lcd.printField(F("Ж"), 5, Align::Center));
    OK(lcd.printField("abcdefgh", 5));
    OK(lcd.marquee(1, F("the quick brown fox jumps"), 4));
    OK(lcd.setPosition(2, 0));
    OK(lcd.printBar(1, 2, 4));
    CHECK(!board.isHigh(LIGHT));
    OK(lcd.setBacklight(false));
    lcd.flush();
    SHOWS("⓪Жλ°   -12  Ж  abcde\nquick brown fox jump\n██");
    CHECK(board.isHigh(LIGHT) && lcd.getWriteError() == 0);
}

static void layouts() {
    board.plug(SLOW(GENERIC_20X4), lcdkit_bus_gpio4);
    Pins bus(RS, E1, D4, D5, D6, D7);
    Lcd<Generic20x4> lcd(bus);
    Unicode<Generic20x4> unicode;
    OK(lcd.begin());
    OK(lcd.printWrapped("The pump "));
    OK(lcd.printWrapped(F("runs at ")));
    OK(lcd.printWrapped(1450));
    lcd.flush();
    SHOWS("The pump runs at\n1450");

    const int32_t history[] = {1, 4, 8};
    OK(lcd.useUnicode(unicode));
    OK(lcd.clear());
    OK(lcd.printBig(4, Big::FourRows));
    OK(lcd.printSparkline(history, 3, 8, 1));
    OK(lcd.printUprightBar(3, 4, 2));
    OK(lcd.printBig("-", Big::TwoRows));
    OK(lcd.setCursor(true));
    OK(lcd.pinCursor(2, 1));
    lcd.flush();
    SHOWS("█ █▁▄█▄▂▂▂\n█▄█   █\n  █\n  █");
    CHECK(lcdkit_sim_cursor(board.sim, 2, 1) == LCDKIT_SIM_UNDERLINE);
    OK(lcd.unpinCursor());
    lcd.flush();
    CHECK(lcdkit_sim_cursor(board.sim, 0, 10) == LCDKIT_SIM_UNDERLINE);
}

static void polling() {
    board.plug(SLOW(GENERIC_16X2), lcdkit_bus_gpio4);
    Pins bus(RS, E1, D4, D5, D6, D7);
    Lcd<Generic16x2> lcd(bus);
    OK(lcd.beginLater());
    lcd.print("polled");
    for (int turn = 0; turn < 1000; turn++) {
        const unsigned long before = micros();
        OK(turn % 2 == 0 ? lcd.poll() : lcd.pollFor(50));
        CHECK(micros() - before <= 60);
        delayMicroseconds(100);
    }
    SHOWS("polled");
}

static void reading() {
    board.plug(SLOW(JHB4004A), lcdkit_bus_gpio4);
    ReadablePins<2> bus(RS, RW, E1, E2, D4, D5, D6, D7);
    bus.useBusyFlag();
    Lcd<JHB4004A> lcd(bus);
    Health health = Health::Damaged;
    OK(lcd.begin());
    lcd.print("\n\n\nread");
    OK(lcd.check(health));
    CHECK(health == Health::Good);
    SHOWS("\n\n\nread");

    board.plug(SLOW(GENERIC_16X2), lcdkit_bus_gpio8);
    ReadablePins<> wide(RS, RW, E1, D0, D1, D2, D3, D4, D5, D6, D7);
    Direct<Generic16x2> direct(wide);
    uint8_t codes[3] = {}, address = 0;
    OK(direct.beginLater());
    OK((direct.at<1, 2>()));
    direct.print(42);
    OK(direct.readAddress(address));
    OK(direct.setDdramAddress(0, 0x42));
    OK(direct.readCodes(codes, 2));
    CHECK(address == 0x44 && memcmp(codes, "42", 3) == 0);
    SHOWS("\n  42");
}

void testClasses() {
    eachBus();
    colours();
    ownDescriptors();
    withoutArduino();
    aBackpackIsLookedFor();
    drawing();
    layouts();
    polling();
    reading();
}
