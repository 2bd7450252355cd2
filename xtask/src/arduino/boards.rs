//! The boards that the Arduino library has archives for.

use anyhow::{Result, bail, ensure};

use crate::cross::{
    ATMEGA328P, ATMEGA2560, CORTEX_M0, CORTEX_M4, CORTEX_M4_HARD, CORTEX_M33_HARD, RV32IMAFC,
    RV32IMC, Target, Toolchain,
};

/// Where the Arduino builder looks for one kind of board's archive.
pub struct Place {
    /// Under `src/`: the board's `build.mcu`, and then its FPU and float ABI if it states them.
    pub folder: String,
    /// What `cargo xtask dist --target` builds it for.
    pub target: String,
    /// A macro that the board's compiler or core defines.
    pub sign: String,
}

const V6: &str = "__ARM_ARCH_6M__";
const V7: &str = "__ARM_ARCH_7M__";
const V7E: &str = "__ARM_ARCH_7EM__";
const V8: &str = "__ARM_ARCH_8M_MAIN__";

/// A Cortex-M0's code runs on every Cortex-M, and an ATmega328P's on an ATmega32U4.
pub const USUAL: &[(&str, &Target, &str)] = &[
    ("atmega328p", &ATMEGA328P, "__AVR_ATmega328P__"),
    ("atmega32u4", &ATMEGA328P, "__AVR_ATmega32U4__"),
    ("atmega2560", &ATMEGA2560, "__AVR_ATmega2560__"),
    ("cortex-m0", &CORTEX_M0, V6),
    ("cortex-m0plus", &CORTEX_M0, V6),
    ("cortex-m3", &CORTEX_M0, V7),
    ("cortex-m4", &CORTEX_M4, V7E),
    ("cortex-m4/fpv4-sp-d16-softfp", &CORTEX_M4, V7E),
    ("cortex-m4/fpv4-sp-d16-hard", &CORTEX_M4_HARD, V7E),
    ("cortex-m7", &CORTEX_M4, V7E),
    ("cortex-m7/fpv5-d16-softfp", &CORTEX_M4, V7E),
    ("cortex-m7/fpv4-sp-d16-hard", &CORTEX_M4_HARD, V7E),
    ("cortex-m7/fpv5-sp-d16-hard", &CORTEX_M4_HARD, V7E),
    ("cortex-m7/fpv5-d16-hard", &CORTEX_M4_HARD, V7E),
    ("cortex-m33", &CORTEX_M0, V8),
    ("cortex-m33/fpv5-sp-d16-softfp", &CORTEX_M0, V8),
    ("cortex-m33/fpv4-sp-d16-hard", &CORTEX_M33_HARD, V8),
    ("cortex-m33/fpv5-sp-d16-hard", &CORTEX_M33_HARD, V8),
    // A Teensy 4 goes by its chip.
    ("imxrt1062", &CORTEX_M4_HARD, V7E),
    ("esp32c2", &RV32IMC, "CONFIG_IDF_TARGET_ESP32C2"),
    ("esp32c3", &RV32IMC, "CONFIG_IDF_TARGET_ESP32C3"),
    ("esp32c5", &RV32IMC, "CONFIG_IDF_TARGET_ESP32C5"),
    ("esp32c6", &RV32IMC, "CONFIG_IDF_TARGET_ESP32C6"),
    ("esp32h2", &RV32IMC, "CONFIG_IDF_TARGET_ESP32H2"),
    ("esp32p4", &RV32IMAFC, "CONFIG_IDF_TARGET_ESP32P4"),
];

/// The start of a triple, and what its C compiler defines.
const ARCHITECTURES: [(&str, &str); 4] =
    [("thumb", "__arm__"), ("arm", "__arm__"), ("riscv", "__riscv"), ("xtensa", "__XTENSA__")];

pub fn usual() -> Vec<Place> {
    let place = |&(folder, target, sign): &(&str, &Target, &str)| Place {
        folder: folder.into(),
        target: target.triple.into(),
        sign: sign.into(),
    };
    USUAL.iter().map(place).collect()
}

/// The places for one target's archive alone.
pub fn of_target(target: &str, mcu: Option<&str>) -> Result<Vec<Place>> {
    let place = |folder: &str, sign: String| {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_".contains(c);
        let shown = folder.escape_debug();
        ensure!(
            !folder.is_empty() && folder.chars().all(is_plain),
            "`{shown}` is no `build.mcu`: one has only letters, digits, `-` and `_`"
        );
        Ok(vec![Place { folder: folder.into(), target: target.into(), sign }])
    };
    if let Some(avr) = Toolchain::find(target)?.avr() {
        return place(mcu.unwrap_or(avr), avr_sign(avr));
    }
    let Some((_, sign)) = ARCHITECTURES.iter().find(|(start, _)| target.starts_with(start)) else {
        bail!("`{target}` is no target of an Arduino board");
    };
    if let Some(mcu) = mcu {
        return place(mcu, (*sign).into());
    }
    let places: Vec<_> = usual().into_iter().filter(|place| place.target == target).collect();
    ensure!(!places.is_empty(), "give `--mcu` too, with the `build.mcu` in the board's boards.txt");
    Ok(places)
}

fn avr_sign(avr: &str) -> String {
    let families = ["xmega", "mega", "tiny"].into_iter();
    let name = families.fold(avr.to_uppercase(), |name, it| name.replace(&it.to_uppercase(), it));
    format!("__AVR_{name}__")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_avr_has_the_macro_that_gcc_gives_it() {
        assert_eq!(
            ["atmega1284p", "attiny85", "at90usb1286", "atxmega128a1"].map(avr_sign),
            [
                "__AVR_ATmega1284P__",
                "__AVR_ATtiny85__",
                "__AVR_AT90USB1286__",
                "__AVR_ATxmega128A1__"
            ]
        );
    }
}
