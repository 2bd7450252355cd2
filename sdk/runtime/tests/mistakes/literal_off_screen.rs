use lcdkit::{modules::JHD1804, text};

fn main() {
    text!(JHD1804, "seventeen letters");
    text!(JHD1804, 0, 14, "5°C");
    text!(JHD1804, 2, 0, "x");
}
