//! The `lcdkit` command.

fn main() {}
