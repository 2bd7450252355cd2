//! The descriptors built into lcdkit.
