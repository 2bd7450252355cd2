// NewLiquidCrystal's sketches include this beside LiquidCrystal_I2C.h.
#include <lcdkit_LiquidCrystal_I2C.h>
