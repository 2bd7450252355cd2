//! Lists a descriptor's facts and remarks.

use crate::model::{About, Constant, Fact, Remark};
use crate::schema::{Key, Kind, Shape, flatten, join};
use crate::value::{Data, Value};

pub(super) fn lower(kind: Kind, values: &Value) -> Option<About> {
    let mut remarks = Vec::new();
    for kind in ["corrected", "inferred"] {
        if let Some(Value { data: Data::Table(table), .. }) = values.get(kind) {
            for (key, text) in table {
                remarks.push(Remark { key: key.clone(), kind, text: text.text("")?.into() });
            }
        }
    }
    let mut facts = Vec::new();
    collect(&mut facts, "", &kind.keys(), values);
    facts.retain(|fact| !["schema", "kind", "name", "description"].contains(&fact.key.as_str()));
    let notes = values.list("notes")?.iter().filter_map(|note| note.text("").map(String::from));
    Some(About {
        name: values.text("name")?.into(),
        description: values.text("description").unwrap_or_default().into(),
        facts,
        notes: notes.collect(),
        remarks,
    })
}

fn collect(facts: &mut Vec<Fact>, outer: &str, keys: &[Key], values: &Value) {
    for key in keys {
        let path = join(outer, key.name);
        if let Shape::Table(keys) = key.shape {
            collect(facts, &path, keys, values);
        } else if let Some(text) = values.get(&path).and_then(|value| show(key.shape, value)) {
            let constants = flatten(outer, &[*key]).into_iter().filter_map(|(path, key)| {
                let Shape::Quantity(dimension, min, _) = key.shape else { return None };
                let name =
                    format!("{}_{}", path.replace('.', "_").to_uppercase(), dimension.suffix);
                Some(Constant { name, value: values.number(&path)?, signed: min < 0 })
            });
            facts.push(Fact { constants: constants.collect(), key: path, meaning: key.doc, text });
        }
    }
}

fn show(shape: Shape, value: &Value) -> Option<String> {
    match &value.data {
        Data::Number(number) => Some(shape.show(*number)),
        Data::Text(text) => Some(text.clone()),
        Data::Table(_) => {
            let is_size = matches!(shape, Shape::Size);
            let parts = shape.keys()?.into_iter().filter_map(|key| {
                let text = key.shape.show(value.number(key.name)?);
                Some(if is_size { text } else { format!("{} {text}", key.name) })
            });
            let text = parts.collect::<Vec<_>>().join(if is_size { " x " } else { ", " });
            (!text.is_empty()).then_some(text)
        }
        Data::List(_) | Data::Bad => None,
    }
}
