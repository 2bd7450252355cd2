//! The C++ headers with a stand-in for the core: run on the host, and linked for other boards.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::boards::{Place, USUAL};
use super::{manual, source};
use crate::tool::{self, Run};
use crate::{cross, dist};

const FLAGS: &str = "-std=c++11 -pedantic -Wall -Wextra -Wshadow -Wconversion -Werror \
                     -fno-exceptions -fno-rtti";

/// Makes the library take the host for one of its boards.
const AS_A_BOARD: &str = "-D__AVR_ATmega328P__";

const PINS: &str = "Pins bus(1, 2, 3, 4, 5, 6);";

/// A bus, a module, a statement, and what the one error must say.
const MISTAKES: &[(&str, &str, &str, &str)] = &[
    (PINS, "Generic16x2", "lcd.at<2, 0>();", "this row is off the screen"),
    (PINS, "Generic16x2", "lcd.at<0, 16>();", "this column is off the screen"),
    (PINS, "Generic16x2", "lcd.at<0, -1>();", "this column is off the screen"),
    (PINS, "Generic16x2", "lcd.glyph<8>({});", "no such glyph slot"),
    (PINS, "Generic16x2", "lcd.setCursor(0, 1);", "call setPosition(row, column)"),
    (PINS, "Generic16x2", "lcd.begin(16, 2);", "call begin()"),
    (PINS, "Generic16x2", "lcd.setContrast(1);", "contrast is not set by software"),
    (PINS, "Generic16x2", "lcd.setBrightness(1);", "brightness is not set by software"),
    (PINS, "JHB4004A", "", "use lcdkit::DualPins"),
    (PINS, "JHD1804", "", "no parallel pins"),
    ("I2c bus(Wire);", "JHD1804", "lcd.setColor(1, 2, 3);", "no colour backlight"),
    ("I2c bus(Wire);", "Generic16x2", "", "use lcdkit::Backpack"),
    ("Backpack bus(Wire);", "JHD1804", "", "no parallel pins for a backpack"),
    ("I2cBackpack<MCP23008> bus(Wire);", "JHB4004A", "", "only one enable"),
    ("I2cBackpack<HC595> bus(Wire);", "Generic16x2", "", "this backpack is on SPI"),
    ("Spi bus(SPI, 1);", "Generic16x2", "", "no SPI of its own"),
    ("Spi bus(SPI, 1);", "DOGM163", "", "use lcdkit::SpiWithRs"),
];

fn with_headers(mut compiler: Command, library: &Path) -> Command {
    compiler.args(FLAGS.split_whitespace());
    compiler.arg("-I").arg(library.join("src")).arg("-I").arg(source("tests/core"));
    compiler
}

pub fn on_the_host(library: &Path) -> Result<()> {
    let folder = tool::scratch("cpp")?;
    let native_libraries = dist::write(&cross::host()?, &folder)?;
    for descriptor in ["lcd.toml", "dogm163.toml"] {
        tool::cargo()
            .args(["run", "--quiet", "--package", "lcdkit-cli", "--", "generate", "--lang", "c"])
            .arg(source("tests/host").join(descriptor))
            .arg("--out")
            .arg(&folder)
            .read()?;
    }
    let compiler = || {
        let mut compiler = with_headers(tool::program("CXX", "g++"), library);
        compiler.current_dir(&folder).args(["-I.", "-Iinclude"]);
        compiler
    };
    let run = |mut compiler: Command| {
        compiler.args(["-fsanitize=address,undefined", "-fno-sanitize-recover", "-o", "program"]);
        compiler.args(["-Llib", "-llcdkit", "-llcdkit_sim"]);
        compiler.args(native_libraries.split_whitespace()).run()?;
        Command::new(folder.join("program")).run()
    };
    let tests =
        ["board", "classes", "old_sketches"].map(|it| source(&format!("tests/host/{it}.cpp")));
    let mut all = compiler();
    all.arg(AS_A_BOARD).args(&tests);
    run(all)?;
    for block in manual()?.iter().filter(|block| block.contains("int main()")) {
        fs::write(folder.join("manual.cpp"), block)?;
        let mut plain = tool::program("CXX", "g++");
        plain.current_dir(&folder).args(FLAGS.split_whitespace()).args(["-Iinclude", "manual.cpp"]);
        run(plain).context("the manual")?;
    }

    let refuses = |defines: &[&str], program: &str, cause: &str| {
        fs::write(folder.join("mistake.cpp"), program)?;
        let output =
            compiler().args(defines).args(["-w", "-fsyntax-only", "mistake.cpp"]).output()?;
        let complaint = String::from_utf8_lossy(&output.stderr);
        let errors: Vec<_> = complaint.lines().filter(|line| line.contains(" error: ")).collect();
        ensure!(matches!(errors[..], [one] if one.contains(cause)), "{program}\n{complaint}");
        Ok(())
    };
    let headers = "#include <Wire.h>\n#include <lcdkit_arduino_spi.h>\nusing namespace lcdkit;\n";
    for (bus, module, statement, cause) in MISTAKES {
        let program =
            format!("{headers}{bus}\nLcd<{module}> lcd(bus);\nvoid f() {{ {statement} }}");
        refuses(&[AS_A_BOARD], &program, cause)?;
    }
    refuses(&[], headers, "cargo xtask dist --arduino --target")?;

    let mut tidy = Command::new("clang-tidy");
    tidy.current_dir(&folder).arg("--quiet").arg(source("tests/link.cpp")).args(&tests).arg("--");
    with_headers(tidy, library).args(["-I.", "-Iinclude", AS_A_BOARD]).run()?;
    lint_for_avr(library)
}

/// What only an AVR compiles, which arduino-builder would do without warnings.
fn lint_for_avr(library: &Path) -> Result<()> {
    const CORE: &str = "/usr/share/arduino/hardware/arduino/avr";
    let lint = |mut tool: Command| {
        let board = "-x c++ -std=gnu++11 -Wall -Wextra -Werror -fno-exceptions -mmcu=atmega328p -Os \
                     -DF_CPU=16000000L -DARDUINO_ARCH_AVR -DDECIMAL_DIG=__DECIMAL_DIG__";
        tool.args(board.split_whitespace()).arg("-I").arg(library.join("src"));
        tool.args(["cores/arduino", "variants/standard"].map(|it| format!("-I{CORE}/{it}")));
        tool
    };
    let sketch = source("tests/sketches/interrupts.ino");
    lint(Command::new("avr-g++")).arg("-fsyntax-only").arg(&sketch).run()?;
    let mut tidy = Command::new("clang-tidy");
    tidy.arg("--quiet").arg(&sketch).args(["--", "--target=avr", "-isystem/usr/lib/avr/include"]);
    // Clang lacks these of GCC's.
    let lacking = ["-D__AVR_HAVE_LPMX__", "-D__builtin_avr_delay_cycles=delay", "-D__int24=long"];
    lint(tidy).args(lacking).run()
}

/// Links for each place that is not an AVR's, with the flags that its folder stands for. Gives
/// their number.
pub fn link(library: &Path, places: &[Place]) -> Result<usize> {
    let folder = tool::scratch("link")?;
    let mut count = 0;
    for (place, (_, target, _)) in places.iter().zip(USUAL).filter(|it| it.1.1.tools != "avr-") {
        let mut flags = Vec::from_iter(target.c_flags.split_whitespace().map(String::from));
        let (mcu, float) = place.folder.split_once('/').unwrap_or((&place.folder, ""));
        if mcu.starts_with("cortex") {
            flags.push(format!("-mcpu={mcu}"));
        } else if mcu.starts_with("esp32") {
            flags.push(format!("-D{}", place.sign));
        }
        if let Some((fpu, abi)) = float.rsplit_once('-') {
            flags.extend([format!("-mfpu={fpu}"), format!("-mfloat-abi={abi}")]);
        }
        let link = |more: &[&str]| {
            with_headers(Command::new(format!("{}gcc", target.tools)), library)
                .current_dir(&folder)
                .args(&flags)
                .args(more)
                .arg("-Wl,--gc-sections")
                .arg(source("tests/link.cpp"))
                .arg(library.join("src").join(&place.folder).join("liblcdkit.a"))
                .run()
                .context(place.folder.clone())
        };
        link(&[])?;
        // PlatformIO takes this one for either float ABI.
        if place.folder == "cortex-m4" {
            link(&["-mfpu=fpv4-sp-d16", "-mfloat-abi=hard"])?;
        }
        count += 1;
    }
    Ok(count)
}
