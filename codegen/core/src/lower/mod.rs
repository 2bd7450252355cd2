//! Validates merged values and derives the model from them, one subject a file.
//!
//! Each subject reports what it can, and gives `None` only if a mistake has been reported.

mod about;
mod adapter;
mod bus;
mod ddram;
mod mechanical;
pub(crate) mod name;
mod pinout;
mod rom;
mod steps;
mod table;
mod waits;

use crate::diagnostic::Report;
use crate::model::{Descriptor, Model};
use crate::resolve::Chain;
use crate::schema::Kind;
use crate::spec::{Limits, Spec};

pub(crate) fn lower(report: &mut Report, chain: &Chain) -> Option<Descriptor> {
    name::check(report, chain.top());
    let is_module = chain.kind == Kind::Module;
    let controller = is_module.then(|| chain.part(report, Kind::Controller)).flatten();
    let values = chain.merge(report, controller.as_ref());
    let inherits = !is_module || controller.as_ref().is_some_and(|chain| chain.complete);
    table::check(report, chain, &values, inherits);
    let about = about::lower(chain.kind, &values).map(Box::new);
    let (mut spec, mut limits) = (Spec::default(), Limits::default());
    // A module and a controller have these in common.
    let electronics = [
        bus::lower(report, &values, &mut spec, &mut limits),
        waits::lower(report, &values, &mut spec, &mut limits),
        steps::lower(report, &values, &mut spec, &mut limits),
    ];
    match chain.kind {
        Kind::Adapter => adapter::lower(report, &values, about).map(Descriptor::Adapter),
        Kind::Controller => about.map(Descriptor::Controller),
        Kind::Rom => rom::lower(report, chain, &mut spec).and(about).map(Descriptor::Rom),
        Kind::Module => {
            let rom = chain.part(report, Kind::Rom).and_then(|rom| {
                name::check(report, rom.top());
                rom::lower(report, &rom, &mut spec)
            });
            let map = ddram::lower(report, &values, &mut spec);
            let pins = pinout::lower(report, &values);
            let appearance = mechanical::lower(report, &values);
            electronics.into_iter().chain([map]).collect::<Option<()>>()?;
            let controller = controller?.top().text("name")?.to_owned();
            let (about, rom, pins) = (*about?, rom?, pins?);
            let model = Model { about, controller, spec, limits, rom, pins, appearance };
            Some(Descriptor::Module(Box::new(model)))
        }
    }
}
