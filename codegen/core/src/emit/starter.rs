//! Writes the commented descriptor that a user starts from.

use askama::Template;

use crate::diagnostic::{Diagnostics, Report};
use crate::library;
use crate::load::{GENERATED, load_module};
use crate::lower::name;
use crate::model::Model;
use crate::resolve::{Chain, is_path, locate};
use crate::schema::{Key, Kind, Shape, flatten};
use crate::spec::Run;
use crate::value::{Data, Value};

/// Lends its geometry, controller and ROM to a descriptor that is like no other.
const USUAL: &str = "generic-16x2";

#[derive(Template)]
#[template(path = "starter.toml", escape = "none")]
struct Starter<'a> {
    name: &'a str,
    base: Option<String>,
    model: &'a Model,
    runs: Vec<Run>,
    values: &'a Value,
    tables: Vec<(String, Vec<(Key, String)>)>,
}

impl Starter<'_> {
    fn value_of(&self, path: &str) -> String {
        toml(Shape::Text, self.values.get(path))
    }
}

/// A valid descriptor called `name`, for the current folder. It extends `like`, if there is one.
pub fn starter(name: &str, like: Option<&str>) -> Result<String, Diagnostics> {
    let model = load_module(like.unwrap_or(USUAL))?;
    let mut report = Report::default();
    if let Some((cause, mend)) = name::fault(name) {
        report.error(None, cause, mend);
    }
    let taken = library::entries(GENERATED).map(|entry| &entry.name).chain([&model.about.name]);
    if let Some(other) = taken.into_iter().find(|other| name::folded(other) == name::folded(name)) {
        let cause = format!("the name `{name}` collides with `{other}`");
        report.error(
            None,
            cause,
            format!("choose another, and pass `--like {other}` to start from it"),
        );
    }
    let values = inherited(&mut report, like);
    let values = report.finish(values)?;

    let base = like.map(|like| match library::find(&[Kind::Module], like) {
        Some(entry) => string(&entry.name),
        None if is_path(like) => string(like),
        None => string(&format!("./{like}")),
    });
    let mut runs = model.spec.runs.clone();
    runs.sort_by_key(|run| run.cell);
    let tables = tables(&values);
    Ok(Starter { name, base, model: &model, runs, values: &values, tables }.to_string())
}

/// The values that the new descriptor starts with.
fn inherited(report: &mut Report, like: Option<&str>) -> Option<Value> {
    let origin = locate(report, &[Kind::Module], like.unwrap_or(USUAL).as_ref())?;
    let mut chain = Chain::load(report, origin, &[Kind::Module], None)?;
    for layer in chain.layers.iter_mut().filter(|_| like.is_none()) {
        layer.table()?.retain(|key, _| key == "controller" || key == "rom");
    }
    let controller = chain.part(report, Kind::Controller)?;
    Some(chain.merge(report, Some(&controller)))
}

/// Each table that can stand empty, with its keys and their values.
fn tables(values: &Value) -> Vec<(String, Vec<(Key, String)>)> {
    let table = |(path, key): (String, Key)| {
        let Shape::Table(keys) = key.shape else { return None };
        let table = values.get(&path);
        let incomplete = table.is_none() && (path == "init" || keys.iter().any(|key| key.required));
        let leaves = keys.iter().filter(|key| !matches!(key.shape, Shape::Table(_)));
        let lines = leaves.map(|key| (*key, toml(key.shape, table.and_then(|t| t.get(key.name)))));
        (path != "geometry" && !incomplete).then(|| (path, lines.collect()))
    };
    flatten("", Kind::Module.own_keys()).into_iter().filter_map(table).collect()
}

/// `value` as TOML on one line, or a blank of its shape.
fn toml(shape: Shape, value: Option<&Value>) -> String {
    if let Some(keys) = shape.keys() {
        let field = |key: &Key| {
            let field = value.map_or(Some(None), |value| value.get(key.name).map(Some))?;
            Some(format!("{} = {}", key.name, toml(key.shape, field)))
        };
        return format!("{{ {} }}", keys.iter().filter_map(field).collect::<Vec<_>>().join(", "));
    }
    match (shape, value.map(|value| &value.data)) {
        (Shape::List(&item), Some(Data::List(items))) => {
            let items: Vec<_> = items.iter().map(|value| toml(item, Some(value))).collect();
            format!("[{}]", items.join(", "))
        }
        (_, Some(Data::Text(text))) => string(text),
        (Shape::Quantity(..) | Shape::Colour, Some(&Data::Number(n))) => string(&shape.show(n)),
        (_, Some(&Data::Number(number))) => shape.show(number),
        (Shape::Quantity(dimension, ..), _) => {
            format!("\"? {}\"", dimension.example.rsplit(' ').next().unwrap_or_default())
        }
        (Shape::Choice(choices), _) => format!("\"?\" # {}", choices.join(", ")),
        (Shape::Colour, _) => "\"#??????\"".into(),
        (Shape::List(&item), _) => format!("[{}]", toml(item, None)),
        (Shape::Text, _) => "\"?\"".into(),
        _ => "?".into(),
    }
}

/// A TOML string. JSON's escapes are a subset of TOML's, but leave DEL bare.
fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\x7F', "\\u007F")
}
