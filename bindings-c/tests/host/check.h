/* What the host tests share. */
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lcdkit_sim.h"

#define CHECK(holds) check(holds, #holds, __FILE__, __LINE__)
#define OK(call) CHECK((call) == LCDKIT_OK)
#define FAILS(error, call) CHECK((call) == LCDKIT_ERROR_##error)

static inline void check(int holds, const char *text, const char *file, int line) {
    if (holds) return;
    fprintf(stderr, "%s:%d: %s\n", file, line, text);
    exit(1);
}

/* The simulator's delay, which holds the library to the longest that the header states. */
static inline void checked_delay_ns(void *sim, uint32_t ns) {
    CHECK(ns <= 8400000);
    lcdkit_sim_delay_ns(sim, ns);
}

/* A display's surroundings. Its storage is on the heap, where a memory checker sees an overrun. */
struct rig {
    lcdkit_sim *sim;
    const lcdkit_module *module;
    lcdkit_port port;
    lcdkit_lcd *lcd;
    size_t size;
};

#define RIG(MODULE, bus, adapter) \
    rig_new(LCDKIT_SIM_NEW(MODULE), LCDKIT_MODULE(MODULE), LCDKIT_STORAGE(MODULE), bus, adapter)

static inline struct rig *rig_new(lcdkit_sim *sim, const lcdkit_module *module, size_t length,
                                  const lcdkit_bus *bus, const lcdkit_adapter *adapter) {
    struct rig *rig = calloc(1, sizeof *rig);
    rig->sim = sim;
    rig->module = module;
    rig->port.version = LCDKIT_PORT_VERSION;
    rig->port.bus = bus;
    rig->port.adapter = adapter;
    rig->port.enables = module->controllers;
    rig->size = length * sizeof(lcdkit_lcd);
    rig->lcd = calloc(1, rig->size);
    OK(lcdkit_sim_connect(sim, &rig->port));
    rig->port.delay_ns = checked_delay_ns;
    OK(lcdkit_sim_set_oscillator_khz(sim, 190));
    return rig;
}

static inline lcdkit_status rig_init(struct rig *rig) {
    return lcdkit_init(rig->lcd, rig->size, rig->module, &rig->port);
}

/* Flushes, and says whether the screen is then right. */
static inline int rig_shows(struct rig *rig, const char *rows) {
    return lcdkit_flush(rig->lcd) == LCDKIT_OK && lcdkit_sim_shows(rig->sim, rows);
}

static inline void rig_free(struct rig *rig) {
    lcdkit_sim_free(rig->sim);
    free(rig->lcd);
    free(rig);
}

#endif
