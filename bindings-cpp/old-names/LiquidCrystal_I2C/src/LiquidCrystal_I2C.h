// lcdkit, under the old header's name.
#include <lcdkit_LiquidCrystal_I2C.h>
