//! The descriptors built into lcdkit.
#![no_std]

/// Each descriptor's path, such as `roms/a00.toml`, and its contents, ordered by path.
pub static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/files.rs"));
