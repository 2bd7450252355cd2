//! The targets, and a Rust toolchain for each.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, bail};

use crate::tool::{self, Run};

/// What differs between the microcontrollers that `cargo xtask firmware` checks.
pub struct Target {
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

pub const TARGETS: [Target; 5] = [
    CORTEX_M0,
    Target {
        triple: "thumbv7em-none-eabi",
        c_flags: "-mcpu=cortex-m4 -mthumb --specs=nano.specs --specs=nosys.specs",
        ..CORTEX_M0
    },
    Target {
        triple: "thumbv7em-none-eabihf",
        c_flags: "-mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 \
                  --specs=nano.specs --specs=nosys.specs",
        ..CORTEX_M0
    },
    Target {
        triple: "riscv32imc-unknown-none-elf",
        tools: "riscv64-unknown-elf-",
        c_flags: "-march=rv32imc -mabi=ilp32 --specs=picolibc.specs",
    },
    ATMEGA328P,
];

/// The start of the names of the GNU tools for any target without an operating system.
pub fn bare_metal_tools(triple: &str) -> Option<&'static str> {
    let family = |triple: &str| triple.get(..3).map(str::to_owned);
    let like = TARGETS.iter().find(|target| family(target.triple) == family(triple));
    like.filter(|_| triple.contains("-none")).map(|target| target.tools)
}

/// The triple of this machine.
pub fn host() -> Result<String> {
    Ok(tool::program("RUSTC", "rustc").args(["--print", "host-tuple"]).read()?.trim().into())
}

/// A toolchain that can build for one target.
pub struct Toolchain {
    triple: String,
    /// The compiler, if `core` has to be built from its source.
    from_source: Option<PathBuf>,
}

impl Toolchain {
    /// The usual toolchain if it has the target, or else one that has the source of `core`.
    pub fn find(triple: &str) -> Result<Self> {
        let print = |mut rustc: Command, what: &[&str]| {
            let output = rustc.arg("--print").args(what).output().ok()?;
            let path = String::from_utf8(output.stdout).ok()?;
            output.status.success().then(|| PathBuf::from(path.trim()))
        };
        let usual = || tool::program("RUSTC", "rustc");
        let known = usual().args(["--print", "target-list"]).read()?;
        if !known.lines().any(|known| known == triple) {
            let tested = TARGETS.map(|target| target.triple).join(", ");
            bail!("Rust has no target `{}`; these are tested: {tested}", triple.escape_debug());
        }
        let is_avr = triple == ATMEGA328P.triple;
        if print(usual(), &["target-libdir", "--target", triple]).is_some_and(|path| path.exists())
        {
            return Ok(Self { triple: triple.into(), from_source: None });
        }
        for rustc in [usual(), Command::new("/usr/bin/rustc")] {
            let Some(sysroot) = print(rustc, &["sysroot"]) else { continue };
            if sysroot.join("lib/rustlib/src/rust/library/core").exists() {
                return Ok(Self { triple: triple.into(), from_source: Some(sysroot.join("bin")) });
            }
        }
        let mend =
            if is_avr { "component add rust-src".into() } else { format!("target add {triple}") };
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
            if let Some(tools) = bare_metal_tools(&self.triple).filter(|_| !self.is_avr()) {
                let triple = self.triple.to_uppercase().replace(['-', '.'], "_");
                cargo.env(format!("CARGO_TARGET_{triple}_LINKER"), format!("{tools}ld"));
            }
        }
        if self.is_avr() {
            cargo.env("CARGO_ENCODED_RUSTFLAGS", "-Ctarget-cpu=atmega328p");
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
        self.triple == ATMEGA328P.triple
    }

    fn target_folder(&self) -> PathBuf {
        tool::target_folder().join(if self.from_source.is_some() { "from-source" } else { "cross" })
    }
}
