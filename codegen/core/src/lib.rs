//! Turns lcdkit descriptors into Rust, C and Markdown.
