//! Validates merged values and derives the model from them, one subject a file.
//!
//! Each subject reports what it can, and gives `None` only if a mistake has been reported.

mod about;
mod adapter;
mod bus;
mod cgram;
mod ddram;
mod expander;
mod inherited;
mod lines;
mod mechanical;
pub(crate) mod name;
mod pinout;
mod rgb;
mod rom;
mod script;
mod spi;
mod steps;
mod table;
mod tables;
mod waits;

use crate::diagnostic::Report;
use crate::model::{Descriptor, Model};
use crate::resolve::Chain;
use crate::schema::Kind;
use crate::spec::{Action, Dialect, Limits, Protocol, Spec};

/// What the subjects fill in beyond a `Spec` and its `Limits`.
struct Departures {
    dialect: Dialect,
    script: Vec<Action>,
    protocol: Protocol,
    has_contrast: bool,
}

pub(crate) fn lower(report: &mut Report, chain: &Chain) -> Option<Descriptor> {
    name::check(report, chain.top());
    let is_module = chain.kind == Kind::Module;
    let controller = is_module.then(|| chain.part(report, Kind::Controller)).flatten();
    let values = chain.merge(report, controller.as_ref());
    let inherits = !is_module || controller.as_ref().is_some_and(|chain| chain.complete);
    let clashes = inherited::check(report, chain, controller.as_ref(), &values);
    table::check(report, chain, &values, inherits && !clashes);
    let about = about::lower(chain.kind, &values).map(Box::new);
    let (mut spec, mut limits) = (Spec::default(), Limits::default());
    let (dialect, protocol) = (Dialect::usual(), Protocol::default());
    let mut own = Departures { dialect, script: Vec::new(), protocol, has_contrast: false };
    // A module and a controller have these in common.
    let electronics = [
        bus::lower(report, &values, &mut spec, &mut limits),
        waits::lower(report, &values, &mut spec, &mut limits),
        spi::lower(report, &values, &mut own),
        cgram::lower(report, &values, &mut own.dialect),
        script::lower(report, &values, &mut spec, &mut limits, &mut own),
    ];
    let lines = lines::lower(report, &values, &mut own.dialect);
    match chain.kind {
        Kind::Adapter => adapter::lower(report, &values, about).map(Descriptor::Adapter),
        Kind::Controller => about.map(Descriptor::Controller),
        Kind::Rom => rom::lower(report, chain, &mut spec).and(about).map(Descriptor::Rom),
        Kind::Module => {
            let rom = chain.part(report, Kind::Rom).and_then(|rom| {
                name::check(report, rom.top());
                rom::lower(report, &rom, &mut spec)
            });
            let map = lines.and_then(|()| ddram::lower(report, &values, &own.dialect, &mut spec));
            let pins = pinout::lower(report, &values);
            let appearance = mechanical::lower(report, &values);
            electronics.into_iter().chain([map]).collect::<Option<()>>()?;
            let controller = controller?.top().text("name")?.to_owned();
            let (about, rom, pins) = (*about?, rom?, pins?);
            let Departures { dialect, script, protocol, has_contrast } = own;
            let model = Model {
                about,
                controller,
                spec,
                limits,
                dialect,
                script,
                protocol,
                has_contrast,
                rom,
                pins,
                appearance,
            };
            Some(Descriptor::Module(Box::new(model)))
        }
    }
}
