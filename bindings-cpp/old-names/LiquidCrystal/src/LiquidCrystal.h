// lcdkit, under the old header's name.
#include <lcdkit_LiquidCrystal.h>
