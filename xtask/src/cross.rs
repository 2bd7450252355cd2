//! The targets, and a Rust toolchain for each.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, bail};

use crate::tool::{self, Run};

/// What differs between the microcontrollers that `cargo xtask firmware` checks.
pub struct Target {
    /// What `cargo xtask dist --target` takes: Rust's name for it, or an AVR's own.
    pub triple: &'static str,
    /// The start of the names of its GNU tools.
    pub tools: &'static str,
    /// What its C compiler needs in order to compile and link.
    pub c_flags: &'static str,
}

pub const CORTEX_M0: Target = Target {
    triple: "thumbv6m-none-eabi",
    tools: "arm-none-eabi-",
    c_flags: "-mcpu=cortex-m0 -mthumb --specs=nano.specs --specs=nosys.specs",
};

pub const ATMEGA328P: Target =
    Target { triple: "avr-none", tools: "avr-", c_flags: "-mmcu=atmega328p" };

pub const ATMEGA2560: Target =
    Target { triple: "atmega2560", c_flags: "-mmcu=atmega2560", ..ATMEGA328P };

pub const CORTEX_M4: Target = Target {
    triple: "thumbv7em-none-eabi",
    c_flags: "-mcpu=cortex-m4 -mthumb --specs=nano.specs --specs=nosys.specs",
    ..CORTEX_M0
};

pub const CORTEX_M4_HARD: Target = Target {
    triple: "thumbv7em-none-eabihf",
    c_flags: "-mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 \
              --specs=nano.specs --specs=nosys.specs",
    ..CORTEX_M0
};

pub const CORTEX_M33_HARD: Target = Target {
    triple: "thumbv8m.main-none-eabihf",
    c_flags: "-mcpu=cortex-m33 -mthumb -mfloat-abi=hard -mfpu=fpv5-sp-d16 \
              --specs=nano.specs --specs=nosys.specs",
    ..CORTEX_M0
};

pub const RV32IMC: Target = Target {
    triple: "riscv32imc-unknown-none-elf",
    tools: "riscv64-unknown-elf-",
    c_flags: "-march=rv32imc -mabi=ilp32 --specs=picolibc.specs",
};

pub const RV32IMAFC: Target = Target {
    triple: "riscv32imafc-unknown-none-elf",
    c_flags: "-march=rv32imafc -mabi=ilp32f --specs=picolibc.specs",
    ..RV32IMC
};

/// One of each instruction set and way of passing arguments, with which the others share the rest.
pub const FAMILIES: [Target; 5] = [CORTEX_M0, CORTEX_M4, CORTEX_M4_HARD, RV32IMC, ATMEGA328P];

pub const VARIANTS: [Target; 3] = [CORTEX_M33_HARD, RV32IMAFC, ATMEGA2560];

/// The AVR that `avr-none` stands for.
const USUAL_AVR: &str = "atmega328p";

/// The start of the names of the GNU tools for any target without an operating system.
fn bare_metal_tools(triple: &str) -> Option<&'static str> {
    let family = |triple: &str| triple.get(..3).map(str::to_owned);
    let like = FAMILIES.iter().find(|target| family(target.triple) == family(triple));
    like.filter(|_| triple.contains("-none")).map(|target| target.tools)
}

/// The triple of this machine.
pub fn host() -> Result<String> {
    Ok(tool::program("RUSTC", "rustc").args(["--print", "host-tuple"]).read()?.trim().into())
}

/// A toolchain that can build for one target.
pub struct Toolchain {
    triple: String,
    /// The chip, if it is an AVR.
    avr: Option<String>,
    /// The compiler, if `core` has to be built from its source.
    from_source: Option<PathBuf>,
}

impl Toolchain {
    /// The usual toolchain if it has the target, or else one that has the source of `core`. A target
    /// is a triple, or an AVR's name.
    pub fn find(target: &str) -> Result<Self> {
        let print = |mut rustc: Command, what: &[&str]| {
            let output = rustc.arg("--print").args(what).output().ok()?;
            let text = String::from_utf8(output.stdout).ok()?;
            output.status.success().then(|| text.trim().to_owned())
        };
        let usual = || tool::program("RUSTC", "rustc");
        let lists_target =
            |list: &str| list.lines().any(|line| line.split_whitespace().next() == Some(target));
        let avrs = || print(usual(), &["target-cpus", "--target", ATMEGA328P.triple]);
        let (triple, avr) = if target == ATMEGA328P.triple {
            (target, Some(USUAL_AVR))
        } else if lists_target(&usual().args(["--print", "target-list"]).read()?) {
            (target, None)
        } else if target.starts_with("at") && avrs().is_some_and(|avrs| lists_target(&avrs)) {
            (ATMEGA328P.triple, Some(target))
        } else {
            let tested = Vec::from_iter(FAMILIES.iter().chain(&VARIANTS).map(|it| it.triple));
            let (target, tested) = (target.escape_debug(), tested.join(", "));
            bail!(
                "Rust has no target `{target}`, and no AVR of that name; these are tested: {tested}"
            );
        };
        let found =
            |from_source| Self { triple: triple.into(), avr: avr.map(Into::into), from_source };
        let libraries = print(usual(), &["target-libdir", "--target", triple]);
        if libraries.is_some_and(|path| Path::new(&path).exists()) {
            return Ok(found(None));
        }
        for rustc in [usual(), Command::new("/usr/bin/rustc")] {
            let Some(sysroot) = print(rustc, &["sysroot"]).map(PathBuf::from) else { continue };
            if sysroot.join("lib/rustlib/src/rust/library/core").exists() {
                return Ok(found(Some(sysroot.join("bin"))));
            }
        }
        let mend = if avr.is_some() {
            "component add rust-src".into()
        } else {
            format!("target add {triple}")
        };
        bail!(
            "Rust's `core` for {triple} is missing; run `rustup {mend}`, \
             or on Debian 12: apt-get install rustc-web cargo-web rust-web-src"
        )
    }

    /// `cargo SUBCOMMAND` for the target, at the top of the repository.
    pub fn cargo(&self, subcommand: &str) -> Command {
        let mut cargo = match &self.from_source {
            None => tool::cargo(),
            // Through cargo, the first clippy on the path would run, which may be another Rust's.
            Some(bin) if subcommand == "clippy" => Command::new(bin.join("cargo-clippy")),
            Some(bin) => Command::new(bin.join("cargo")),
        };
        cargo.current_dir(crate::root()).args([subcommand, "--quiet", "--target", &self.triple]);
        cargo.arg("--target-dir").arg(self.target_folder());
        if let Some(bin) = &self.from_source {
            cargo
                .arg("-Zbuild-std=core")
                .env("RUSTC_BOOTSTRAP", "1")
                .env("CARGO", bin.join("cargo"))
                .env("RUSTC", bin.join("rustc"));
            // Debian's Rust comes without the linker that it would choose.
            if let Some(tools) = self.tools().filter(|_| !self.is_avr()) {
                let triple = self.triple.to_uppercase().replace(['-', '.'], "_");
                cargo.env(format!("CARGO_TARGET_{triple}_LINKER"), format!("{tools}ld"));
            }
        }
        if let Some(avr) = &self.avr {
            cargo.env("CARGO_ENCODED_RUSTFLAGS", format!("-Ctarget-cpu={avr}"));
        }
        cargo
    }

    /// The compiler's name and version number.
    pub fn version(&self) -> Result<String> {
        let usual = || tool::program("RUSTC", "rustc");
        let mut rustc =
            self.from_source.as_ref().map_or_else(usual, |bin| Command::new(bin.join("rustc")));
        Ok(rustc.arg("--version").read()?.split_whitespace().take(2).collect::<Vec<_>>().join(" "))
    }

    /// Where a profile's products go.
    pub fn products(&self, profile: impl AsRef<Path>) -> PathBuf {
        self.target_folder().join(&self.triple).join(profile)
    }

    pub fn is_avr(&self) -> bool {
        self.avr.is_some()
    }

    /// The chip, if it is an AVR.
    pub fn avr(&self) -> Option<&str> {
        self.avr.as_deref()
    }

    /// The start of the names of its GNU tools, unless it has an operating system.
    pub fn tools(&self) -> Option<&'static str> {
        bare_metal_tools(&self.triple)
    }

    /// AVRs share a triple, so each has a folder to itself.
    fn target_folder(&self) -> PathBuf {
        let kind = if self.from_source.is_some() { "from-source" } else { "cross" };
        tool::target_folder().join(self.avr().unwrap_or(kind))
    }
}
