//! Turns an lcdkit descriptor into a checked type.
