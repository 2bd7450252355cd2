/* Draws on a simulated 40x4, and prints what it shows. */
#include <stdio.h>

#include "lcdkit_sim.h"

#define PANEL JHB4004A

static lcdkit_lcd lcd[LCDKIT_STORAGE(PANEL)];
static lcdkit_unicode unicode[LCDKIT_UNICODE_STORAGE(PANEL)];

static const lcdkit_glyph glyphs[] = {LCDKIT_GLYPH_U20AC, LCDKIT_GLYPH_U2191};
static const lcdkit_glyph_set sets[] = {LCDKIT_GLYPH_SET(glyphs)};

int main(void) {
    lcdkit_sim *sim = LCDKIT_SIM_NEW(PANEL);
    lcdkit_port port = {.version = LCDKIT_PORT_VERSION, .bus = &lcdkit_bus_gpio4, .enables = 2};
    lcdkit_status status;
    uint8_t row;
    int good;

    lcdkit_sim_connect(sim, &port);
    lcdkit_init(lcd, sizeof lcd, LCDKIT_MODULE(PANEL), &port);
    lcdkit_use_unicode(lcd, unicode, sizeof unicode, LCDKIT_ROM(PANEL), sets, 1);

    lcdkit_print_field(lcd, "JHB4004A from C", LCDKIT_COLUMNS(PANEL), LCDKIT_ALIGN_CENTER);
    lcdkit_printf(lcd, "\nBoiler %d°C ↑\nTank   ", 68);
    lcdkit_print_bar(lcd, 72, 100, 30);
    lcdkit_set_position(lcd, LCDKIT_AT(PANEL, 3, 0));
    lcdkit_print(lcd, "Today  4.20 €");
    status = lcdkit_flush(lcd);

    for (row = 0; row < LCDKIT_ROWS(PANEL); row++) puts(lcdkit_sim_row_as_meant(sim, row));
    if (status != LCDKIT_OK) fprintf(stderr, "%s\n", lcdkit_status_name(status));
    good = status == LCDKIT_OK && lcdkit_sim_violation_count(sim) == 0;
    lcdkit_sim_free(sim);
    return good ? 0 : 1;
}
