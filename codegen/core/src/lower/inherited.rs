//! What a module inherits still fits what it changes.

use super::table::needed_by_choice;
use crate::diagnostic::Report;
use crate::resolve::Chain;
use crate::value::Value;

/// Says whether the interface clashes with the controller's, which explains what else is missing.
pub(super) fn check(
    report: &mut Report,
    chain: &Chain,
    controller: Option<&Chain>,
    values: &Value,
) -> bool {
    map(report, chain, values);
    address(report, chain, values);
    controller.and_then(|controller| interface(report, chain, controller, values)).is_some()
}

/// The last file that gives `path`.
fn giver(chain: &Chain, path: &str) -> Option<usize> {
    chain.layers.iter().rposition(|layer| layer.get(path).is_some())
}

/// Rows that share a line of DDRAM start where the row before them ends, on some modules.
fn map(report: &mut Report, chain: &Chain, values: &Value) -> Option<()> {
    let below = &chain.layers[..=giver(chain, "geometry.ddram")?];
    let old = below.iter().rev().find_map(|layer| layer.number("geometry.columns"))?;
    let columns = values.number("geometry.columns")?;
    let follows = |run: &Value| {
        run.number("address").is_some_and(|address| address % 0x40 == old)
            || run.number("column").is_some_and(|column| column != 0)
    };
    if columns != old && values.list("geometry.ddram")?.iter().any(follows) {
        let cause = format!("this module has {columns} columns, and inherits a map for {old}");
        let mend = "give `geometry.ddram` from its datasheet: modules of one shape differ in where \
                    their rows start";
        let warning = report.warning(values.at("geometry.columns"), cause, mend);
        warning.also(values.at("geometry.ddram"), "the inherited map");
    }
    Some(())
}

/// An address that is given with or after another kind of interface does nothing.
fn address(report: &mut Report, chain: &Chain, values: &Value) -> Option<()> {
    let (kind, given) = (values.text("interface.kind")?, giver(chain, "interface.i2c_address")?);
    if kind != "i2c" && Some(given) >= giver(chain, "interface.kind") {
        let cause = format!("this address is not used, since the interface is `{kind}`");
        let mend = "add `kind = \"i2c\"` if the module itself speaks I2C; a backpack's address is \
                    given where the bus is made";
        report.warning(values.at("interface.i2c_address"), cause, mend);
    }
    Some(())
}

fn interface(report: &mut Report, chain: &Chain, controller: &Chain, values: &Value) -> Option<()> {
    let kind = values.text("interface.kind")?;
    let theirs = controller.layers[giver(controller, "interface.kind")?].text("interface.kind")?;
    if kind == theirs || giver(chain, "controller")? <= giver(chain, "interface.kind")? {
        return None;
    }
    let cause = format!("this controller is `{theirs}`, but the inherited interface is `{kind}`");
    let mend = format!(
        "under `[interface]`, write `kind = \"{theirs}\"` and the module's own `pins`, or `pins = []`"
    );
    let is_complete = needed_by_choice(values).iter().all(|path| values.get(path).is_some());
    let at = values.at("controller");
    let mistake =
        if is_complete { report.warning(at, cause, mend) } else { report.error(at, cause, mend) };
    mistake.also(values.at("interface.kind"), "the inherited interface");
    (!is_complete).then_some(())
}
