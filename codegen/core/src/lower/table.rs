//! Every key that is needed is there, and every range is in order.

use crate::diagnostic::Report;
use crate::resolve::Chain;
use crate::schema::{Key, Kind, Shape, flatten};
use crate::value::{Data, Value};

/// The keys that the choice of a bus or of a chip calls for.
pub(super) fn needed_by_choice(values: &Value) -> &'static [&'static str] {
    match (values.text("interface.kind"), values.text("chip")) {
        (Some("parallel"), _) => &["timing.wake", "timing.write", "timing.read"],
        (Some("spi"), _) => &["interface.spi"],
        (Some(_), _) => &["interface.i2c_address", "interface.i2c_max"],
        (_, Some("pcf8574")) => &["interface", "interface.i2c_address", "interface.i2c_max"],
        (_, Some("mcp23008" | "mcp23017")) => {
            &["interface", "interface.i2c_address", "interface.i2c_max", "registers"]
        }
        _ => &[],
    }
}

/// `inherits` is false if a module's controller is unknown, and with it all that it would supply.
pub(super) fn check(report: &mut Report, chain: &Chain, values: &Value, inherits: bool) {
    let by_choice = needed_by_choice(values);
    for (path, key) in flatten("", &chain.kind.keys()) {
        let outer = path.rsplit_once('.').map_or("", |(outer, _)| outer);
        let from_controller = Kind::Controller.own_keys().iter().any(|k| path.starts_with(k.name));
        if (key.required || by_choice.contains(&path.as_str()))
            && chain.complete
            && (inherits || !from_controller)
            && matches!(values.get(outer), Some(Value { data: Data::Table(_), .. }))
            && values.get(&path).is_none()
        {
            let what = match key.shape {
                Shape::Table(keys) => {
                    let is_i2c = |key: &Key| path == "interface" && key.name.starts_with("i2c");
                    let keys = keys.iter().filter(|key| key.required || is_i2c(key));
                    let names: Vec<_> = keys.map(|key| key.name).collect();
                    format!("a table with `{}`", names.join("`, `"))
                }
                shape => shape.describe(),
            };
            let mend = format!("add it: {what}\n{}", key.doc);
            report.error(chain.top().at(&path), format!("`{path}` is missing"), mend);
        }
        if let Shape::Range(shape, _) = key.shape {
            let keys = ["min", "typical", "max"].map(|end| format!("{path}.{end}"));
            ascending(report, values, *shape, &keys);
        }
    }
    let clock = Shape::Quantity(&crate::quantity::FREQUENCY, 0, 0);
    ascending(report, values, clock, &["min", "max"].map(|end| format!("interface.spi.{end}")));
    let volts = Shape::Quantity(&crate::quantity::VOLTAGE, 0, 0);
    for side in ["input", "output"] {
        let keys = ["low", "high"].map(|level| format!("electrical.{side}_{level}"));
        ascending(report, values, volts, &keys);
    }
}

/// Reports each of `keys` that is above the next one given.
fn ascending(report: &mut Report, values: &Value, shape: Shape, keys: &[String]) {
    let given: Vec<_> = keys.iter().filter_map(|key| Some((key, values.number(key)?))).collect();
    for (&(low, a), &(high, b)) in given.iter().zip(given.iter().skip(1)) {
        if a > b {
            let cause = format!("`{low}` is {}, above `{high}`", shape.show(a));
            let mistake = report.error(values.at(low), cause, "correct one, or swap them");
            mistake.also(values.at(high), shape.show(b));
        }
    }
}
