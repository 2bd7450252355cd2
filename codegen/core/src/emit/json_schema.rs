//! Writes the descriptor format as a JSON Schema, for editors.

use serde_json::{Map, Value, json};

use crate::library::built_in_names;
use crate::quantity::Dimension;
use crate::schema::{Key, Kind, Shape};

/// The schema of every kind of descriptor. It checks one file, so it needs no key that can be
/// inherited.
pub fn json_schema() -> String {
    let definitions = Kind::ALL.map(|kind| {
        let mut schema = table(kind, &kind.keys(), false);
        schema["required"] = match kind {
            Kind::Module => json!(["schema", "name"]),
            _ => json!(["schema", "kind", "name"]),
        };
        schema["properties"]["kind"]["enum"] = json!([kind.name()]);
        schema["properties"]["name"]["pattern"] =
            json!("^[A-Za-z][A-Za-z0-9]*([-_][A-Za-z0-9]+)*$");
        (kind.name().to_owned(), schema)
    });
    let mut schema = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "lcdkit descriptor",
        "type": "object",
        "oneOf": Kind::ALL.map(|kind| json!({ "$ref": format!("#/definitions/{}", kind.name()) })),
        "definitions": Map::from_iter(definitions),
    });
    // Another crate in the build may have made serde_json keep the order of insertion.
    schema.sort_all_objects();
    format!("{schema:#}\n")
}

fn table(kind: Kind, keys: &[Key], is_item: bool) -> Value {
    let property = |key: &Key| {
        let mut schema = value(kind, key.shape, false);
        schema["description"] = match key.shape {
            Shape::Quantity(..) => json!(format!("{} Write {}.", key.doc, key.shape.describe())),
            _ => json!(key.doc),
        };
        if let Shape::Reference = key.shape {
            let named = Kind::ALL.into_iter().find(|kind| kind.name() == key.name);
            schema["examples"] = json!(built_in_names(named.unwrap_or(kind)));
        }
        (key.name.to_owned(), schema)
    };
    let properties: Map<_, _> = keys.iter().map(property).collect();
    let mut schema =
        json!({ "type": "object", "additionalProperties": false, "properties": properties });
    if is_item {
        schema["required"] = keys.iter().filter(|key| key.required).map(|key| key.name).collect();
    }
    schema
}

fn value(kind: Kind, shape: Shape, is_item: bool) -> Value {
    match shape {
        Shape::Text | Shape::Characters | Shape::Reference => json!({ "type": "string" }),
        Shape::Flag => json!({ "type": "boolean" }),
        Shape::Colour => json!({ "type": "string", "pattern": "^#[0-9A-Fa-f]{6}$" }),
        Shape::Choice(choices) => json!({ "type": "string", "enum": choices }),
        Shape::Integer(min, max) | Shape::Byte(min, max) => {
            json!({ "type": "integer", "minimum": min, "maximum": max })
        }
        Shape::Quantity(dimension, ..) => {
            json!({ "type": "string", "pattern": pattern(dimension) })
        }
        Shape::List(&item) => json!({ "type": "array", "items": value(kind, item, true) }),
        Shape::Script(keys) => {
            let item = [value(kind, keys[0].shape, false), table(kind, keys, true)];
            json!({ "type": "array", "items": { "oneOf": item } })
        }
        Shape::OrNone(&shape) => {
            json!({ "oneOf": [value(kind, shape, false), { "enum": ["none"] }] })
        }
        Shape::Remarks => {
            json!({ "type": "object", "additionalProperties": { "type": ["string", "object"] } })
        }
        Shape::Table(_) | Shape::Range(..) | Shape::Size => {
            table(kind, &shape.keys().unwrap_or_default(), is_item)
        }
    }
}

/// JSON Schema's patterns have no flag for letter case.
fn pattern(dimension: &Dimension) -> String {
    let any_case = |c: char| match c {
        'u' => "[uUµμ]".into(),
        '°' => "[°º]?".into(),
        _ => format!("[{}{}]", c.to_ascii_lowercase(), c.to_ascii_uppercase()),
    };
    let units = dimension.units.iter().map(|unit| unit.0.chars().map(any_case).collect());
    format!(r"^\s*[-+−]?[0-9]*[.,]?[0-9]+\s*({})\s*$", units.collect::<Vec<String>>().join("|"))
}
