use lcdkit::{glyphs, modules::JHD1804, text};

fn main() {
    text!(JHD1804, "5 €");
    glyphs!("é漢");
}
