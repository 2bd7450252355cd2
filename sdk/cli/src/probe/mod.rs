//! `lcdkit probe`: finding out what an unknown display is.

mod draft;
mod glass;
mod pin_map;
mod scan;
mod talk;

use std::collections::BTreeMap;
use std::process::ExitCode;

use anyhow::{Result, bail};
use lcdkit::{AnyModule, adapters, modules};

use crate::bus::Bus;
use crate::descriptor::Module;
use crate::device::{Connection, Display, Fault, Settings, Turn};
use crate::write::Store;
use draft::Draft;
use pin_map::PinMap;
use scan::Answer;
use talk::{Unanswered, confirm, draw, say};

/// What is taken for a parallel module until its shape is known.
const ANY_PARALLEL: &str = "generic-16x2";
/// It fits the smallest display.
const GREETING: &str = "lcdkit";

#[derive(clap::Args)]
pub struct Args {
    /// What you think it is: a built-in module, or the path of a descriptor
    #[arg(long)]
    module: Option<String>,
    #[command(flatten)]
    connection: Connection,
}

/// A connection that is being tried.
#[derive(Clone)]
struct Bench {
    connection: Connection,
}

impl Bench {
    /// Shows a test screen. What it gives holds the GPIO lines and the turn, and is kept while the
    /// user looks.
    fn show<'a>(
        &self,
        module: &'a Module,
        print: impl FnOnce(&mut dyn Display),
    ) -> Result<(Box<dyn Display + 'a>, Turn)> {
        // A bus lives as long as its display, and a run has few.
        let bus = Box::leak(Box::new(Bus::load(self.connection.bus_name(module), module)?));
        let settings = Settings { clear: true, ..Settings::default() };
        self.connection.check(module.any(), bus, settings)?;
        let turn = self.connection.turn(bus, || true)?;
        Store::new(self.connection.display_name(module, bus)).disturb();
        let mut display = self.connection.open(module, bus, settings)?;
        print(&mut *display);
        display.flush()?;
        Ok((display, turn))
    }

    fn on(&self, bus: &str) -> Self {
        let mut bench = self.clone();
        bench.connection.bus = Some(bus.into());
        bench
    }

    /// Whether the display shows text when it is taken for this module.
    fn greets(&self, base: &str, trying: &str) -> Result<bool> {
        let module = Module::load(base)?;
        say(format!("\nTrying {trying}."))?;
        let _display = self.show(&module, |display| display.print(GREETING.as_bytes()))?;
        draw(&[format!("{GREETING:16}"), format!("{:16}", "")])?;
        confirm("Does it start with this word, at the top left?")
    }
}

/// A way to get text onto the display.
struct Found {
    bench: Bench,
    base: String,
    /// A backpack that needs a descriptor.
    pin_map: Option<PinMap>,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let named = args.module.as_deref().map(Module::load).transpose()?;
    let bench = Bench { connection: args.connection.clone() };
    let found = match args.connection.is_i2c() {
        true => on_i2c(args, named.as_ref().map(Module::any), &bench)?,
        false => {
            let base = args.module.as_deref().unwrap_or(ANY_PARALLEL);
            say(CONTRAST)?;
            if !bench.greets(base, base)? {
                bail!("{NO_TEXT}");
            }
            Some(Found { bench, base: base.into(), pin_map: None })
        }
    };
    let Some(Found { mut bench, base, pin_map }) = found else {
        say("Nothing was written.")?;
        return Ok(ExitCode::SUCCESS);
    };
    let adapter = pin_map.as_ref().map(|map| draft::temporary(&map.text("probed"))).transpose()?;
    if let Some(adapter) = &adapter {
        bench = bench.on(&adapter.path().to_string_lossy());
    }

    say("")?;
    let mut draft = glass::geometry(&bench, &Draft::of(&base), named.is_some())?;
    say("")?;
    draft.rom = glass::rom(&bench, &draft)?;
    say("")?;
    let module = draft.load()?;
    let bus = match pin_map {
        Some(map) => draft::save("backpack", "my-backpack", |name| map.text(name))?,
        None => bench.connection.bus_name(&module).into(),
    };
    let name = if draft.is_plain() {
        say(format!("The display works as {}.", draft.base))?;
        draft.base
    } else {
        let usual = format!("my-{}x{}", module.any().spec().columns, module.any().spec().rows);
        draft::save("module", &usual, |name| draft.text(name, &draft.base))?
    };
    say(format!(
        "Use it with:\n  lcdkit write {name} Hello --bus {bus} {}",
        bench.connection.flags()
    ))?;
    Ok(ExitCode::SUCCESS)
}

const CONTRAST: &str =
    "If the display has a contrast potentiometer, turn it until the cells just show.";
const NO_TEXT: &str = "no test screen showed. Check the contrast, the wires and that the module has its 5 V. \
                       A controller that needs a start of its own must be named, with `--module`";

/// Lists the addresses, and tries each that the user allows. `None` if that is none.
fn on_i2c(args: &Args, named: Option<AnyModule>, bench: &Bench) -> Result<Option<Found>> {
    let Connection { device, address: given, .. } = &args.connection;
    let own = named.map(|module| [module.spec().i2c_address, module.dialect().color_address]);
    let more: Vec<_> = given.iter().copied().chain(own.into_iter().flatten()).collect();
    let answers = scan::scan(&args.connection, &more)?;
    for (&address, answer) in &answers {
        let verdict = match answer {
            Answer::Yes => "answers",
            Answer::Busy => "is busy with a kernel driver",
            Answer::Unknown => "cannot be called on this bus without writing to it",
        };
        say(format!("{address:#04X} {verdict}: {}", scan::usually(address)))?;
    }
    let takes_text =
        |address| scan::takes_text(address) || own.is_some_and(|own| own[0] == address);
    let mut addresses: Vec<_> =
        answers.iter().filter(|(_, answer)| !matches!(answer, Answer::Busy)).collect();
    addresses.sort_by_key(|(_, answer)| matches!(answer, Answer::Unknown));
    let addresses = addresses.into_iter().map(|(&address, _)| address).filter(|&a| takes_text(a));
    let addresses: Vec<_> = given.map_or_else(|| addresses.collect(), |given| vec![given]);
    if addresses.is_empty() {
        bail!(
            "no display answers on {}. Check the supply, that SDA and SCL are neither swapped \
             nor held low, and that this is the right bus",
            device.display()
        );
    }

    let mut tried = false;
    for address in addresses {
        if given.is_none() {
            match allows(address) {
                Err(error) if error.is::<Unanswered>() && !tried => return Ok(None),
                Ok(false) => continue,
                allowed => allowed?,
            };
        }
        tried = true;
        let mut bench = bench.clone();
        bench.connection.address = Some(address);
        match at(args, named, &bench, address, &answers) {
            Ok(None) => {}
            Err(error) if given.is_none() && is_silence(&error) => {
                say(format!("Nothing answers at {address:#04X}."))?;
            }
            found => return found,
        }
    }
    if tried { bail!("{NO_TEXT}") } else { Ok(None) }
}

fn is_silence(error: &anyhow::Error) -> bool {
    error.downcast_ref().is_some_and(|fault: &Fault| fault.cause.is_silence())
}

fn allows(address: u8) -> Result<bool> {
    confirm(&format!(
        "Write to {address:#04X}? Say no if it may be another device, which this could upset."
    ))
}

/// Tries each controller and backpack that may have this address.
fn at(
    args: &Args,
    named: Option<AnyModule>,
    bench: &Bench,
    address: u8,
    answers: &BTreeMap<u8, Answer>,
) -> Result<Option<Found>> {
    say(CONTRAST)?;
    let given_bus = bench.connection.bus.as_deref();
    let wants_own = given_bus.map(|bus| bus.eq_ignore_ascii_case("i2c"));
    let wants_own = named.map(|module| module.spec().i2c_address != 0).or(wants_own);
    let found = |bench, base: &str| Ok(Some(Found { bench, base: base.into(), pin_map: None }));

    // Those that speak I2C themselves come first only at their own address.
    let mut own =
        if wants_own == Some(false) { Vec::new() } else { own_modules(named, address, answers) };
    let base = args.module.as_deref().unwrap_or(ANY_PARALLEL);
    let later = own.split_off(own.partition_point(|it| it.spec().i2c_address == address));
    let mut color_allowed = BTreeMap::new();
    let mut try_own = |modules: Vec<AnyModule>| -> Result<Option<Found>> {
        for module in modules {
            let (name, color) =
                (args.module.as_deref().unwrap_or(module.name()), module.dialect().color_address);
            if color != 0 && !color_allowed.contains_key(&color) {
                color_allowed.insert(color, allows(color)?);
            }
            if color_allowed.get(&color) == Some(&false) {
                continue;
            }
            let is_unsure = named.is_none() && matches!(answers.get(&color), Some(Answer::Unknown));
            match bench.on("i2c").greets(name, module.name()) {
                Ok(true) => return found(bench.on("i2c"), name),
                // The scan could not tell whether this module's backlight is there.
                Err(error) if is_unsure && is_silence(&error) => say("It does not answer.")?,
                greeted => _ = greeted?,
            }
        }
        Ok(None)
    };
    if let Some(found) = try_own(own)? {
        return Ok(Some(found));
    }
    if wants_own == Some(true) {
        return try_own(later);
    }

    let module = Module::load(base)?;
    let mut backpacks: Vec<_> =
        adapters::ALL.iter().filter(|it| it.spec().i2c_address != 0).collect();
    if scan::takes_text(address) {
        backpacks.retain(|adapter| scan::may_have(adapter, address));
    }
    backpacks.sort_by_key(|it| {
        (it.spec().i2c_address != address, it.spec().has_register, it.name().len())
    });
    let names = backpacks.iter().map(|adapter| adapter.name().to_lowercase());
    let names = names.filter(|name| Bus::load(name, &module).is_ok());
    for name in given_bus.map_or_else(|| names.collect(), |bus| vec![bus.to_owned()]) {
        if bench.on(&name).greets(base, &format!("the backpack {name}"))? {
            return found(bench.on(&name), base);
        }
    }
    if let Some(found) = try_own(later)? {
        return Ok(Some(found));
    }
    if given_bus.is_some() || module.any().spec().controllers == 2 {
        return Ok(None);
    }
    let maps = pin_map::candidates(&bench.connection, address)?;
    let count = maps.len();
    for (map, number) in maps.into_iter().zip(1..) {
        let file = draft::temporary(&map.text("probed"))?;
        if bench
            .on(&file.path().to_string_lossy())
            .greets(base, &format!("pin map {number} of {count}"))?
        {
            return Ok(Some(Found { bench: bench.clone(), base: base.into(), pin_map: Some(map) }));
        }
    }
    Ok(None)
}

/// One module for each controller that may speak I2C at this address, the likeliest first.
fn own_modules<'a>(
    named: Option<AnyModule<'a>>,
    address: u8,
    answers: &BTreeMap<u8, Answer>,
) -> Vec<AnyModule<'a>> {
    if let Some(named) = named {
        return vec![named];
    }
    let may_be = |module: &AnyModule| {
        let (own, color) = (module.spec().i2c_address, module.dialect().color_address);
        let placed = own == address || scan::OWN.contains(&own) && scan::OWN.contains(&address);
        // A backlight that could not be called is tried only beside its own module's address.
        let lit = match answers.get(&color) {
            Some(Answer::Unknown) => own == address,
            answer => matches!(answer, Some(Answer::Yes)),
        };
        placed && (color == 0 || lit)
    };
    let mut all: Vec<_> = modules::ALL.iter().copied().filter(may_be).collect();
    all.sort_by_key(|it| {
        (it.spec().i2c_address != address, it.dialect().color_address == 0, !glass::is_usual(it))
    });
    let mut distinct = Vec::<AnyModule>::new();
    for module in all {
        if !distinct.iter().any(|known| glass::same_controller(known, &module)) {
            distinct.push(module);
        }
    }
    distinct
}
