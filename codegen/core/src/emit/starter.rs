//! Writes the commented descriptor that a user starts from.

use askama::Template;

use crate::diagnostic::{Diagnostics, Report};
use crate::library;
use crate::load::{GENERATED, Loader};
use crate::lower::name;
use crate::model::{Descriptor, Model};
use crate::resolve::{Chain, is_path, locate};
use crate::schema::{Key, Kind, Shape, flatten};
use crate::spec::Run;
use crate::value::{Data, Value};

/// What a descriptor of each kind starts from when it is like no other. A module borrows only its
/// geometry, controller and ROM.
const USUAL: [&str; 4] = ["generic-16x2", "PCF8574", "hd44780u", "a00"];

/// Tables, with their keys and those keys' values.
type Tables = Vec<(String, Vec<(Key, String)>)>;

#[derive(Template)]
#[template(path = "starter.toml", escape = "none")]
struct Starter<'a> {
    name: &'a str,
    base: Option<String>,
    model: &'a Model,
    runs: Vec<Run>,
    values: &'a Value,
    tables: Tables,
}

impl Starter<'_> {
    fn value_of(&self, path: &str) -> String {
        toml(Shape::Text, self.values.get(path))
    }
}

/// The starter of any other kind.
#[derive(Template)]
#[template(path = "starter_part.toml", escape = "none")]
struct PartStarter<'a> {
    name: &'a str,
    kind: &'a str,
    base: String,
    tables: Tables,
}

/// A valid descriptor called `name`, for the current folder. It extends `like`, if there is one.
/// Unless `kind` is given, it is of that one's kind, or else a module.
pub fn starter(name: &str, kind: Option<Kind>, like: Option<&str>) -> Result<String, Diagnostics> {
    let from = like.unwrap_or(USUAL[kind.unwrap_or(Kind::Module) as usize]);
    let descriptor = Loader::default().load(kind.as_slice(), from.as_ref())?;
    let kind = descriptor.kind();
    let mut report = Report::default();
    if let Some((cause, mend)) = name::fault(name) {
        report.error(None, cause, mend);
    }
    let built_in = library::entries(GENERATED).map(|entry| &entry.name);
    let reserved = built_in.filter(|other| name::FIRST_BUILT_INS.contains(&&*name::folded(other)));
    let mut taken = reserved.chain([&descriptor.about().name]);
    if let Some(other) = taken.find(|other| name::folded(other) == name::folded(name)) {
        let cause = format!("the name `{name}` collides with `{other}`");
        let mend = format!("choose another, and pass `--like {other}` to start from it");
        report.error(None, cause, mend);
    }
    let values = inherited(&mut report, kind, from, like.is_none());
    let values = report.finish(values)?;

    let base = match library::find(&[kind], from) {
        Some(entry) => string(&entry.name),
        None if is_path(from) => string(from),
        None => string(&format!("./{from}")),
    };
    let tables = tables(kind, &values);
    let Descriptor::Module(model) = &descriptor else {
        return Ok(PartStarter { name, kind: kind.name(), base, tables }.to_string());
    };
    let mut runs = model.spec.runs.clone();
    runs.sort_by_key(|run| run.cell);
    let base = like.map(|_| base);
    Ok(Starter { name, base, model, runs, values: &values, tables }.to_string())
}

/// The values that the new descriptor starts with.
fn inherited(report: &mut Report, kind: Kind, from: &str, is_unlike: bool) -> Option<Value> {
    let origin = locate(report, &[kind], from.as_ref())?;
    let mut chain = Chain::load(report, origin, &[kind], None)?;
    for layer in chain.layers.iter_mut().filter(|_| is_unlike && kind == Kind::Module) {
        layer.table()?.retain(|key, _| key == "controller" || key == "rom");
    }
    let controller = chain.part(report, Kind::Controller);
    Some(chain.merge(report, controller.as_ref()))
}

/// Each table that can stand empty, with its keys and their values. Any but a module has the keys
/// outside its tables first, under no name.
fn tables(kind: Kind, values: &Value) -> Tables {
    let table = |(path, shape): (String, Shape)| {
        let Shape::Table(keys) = shape else { return None };
        let table = values.get(&path);
        let is_rare = kind == Kind::Module && ["init", "lines", "cgram"].contains(&&*path);
        let is_needy = kind != Kind::Controller && keys.iter().any(|key| key.required);
        let leaves = keys.iter().filter(|key| !matches!(key.shape, Shape::Table(_)));
        let lines = leaves.map(|key| (*key, toml(key.shape, table.and_then(|t| t.get(key.name)))));
        let is_shown = path != "geometry" && (table.is_some() || !is_rare && !is_needy);
        is_shown.then(|| (path, lines.collect()))
    };
    let top = (kind != Kind::Module).then(|| (String::new(), Shape::Table(kind.own_keys())));
    let inner = flatten("", kind.own_keys()).into_iter().map(|(path, key)| (path, key.shape));
    top.into_iter().chain(inner).filter_map(table).collect()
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
        (Shape::Script(keys), Some(Data::List(items))) => {
            let step = |item: &Value| match &item.data {
                Data::Table(table) if table.keys().eq([keys[0].name]) => {
                    toml(keys[0].shape, item.get(keys[0].name))
                }
                _ => toml(Shape::Table(keys), Some(item)),
            };
            format!("[{}]", items.iter().map(step).collect::<Vec<_>>().join(", "))
        }
        (Shape::Script(_), _) => "[?]".into(),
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
