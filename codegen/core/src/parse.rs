//! Checks one file against the schema: its keys, types, units and ranges.
//!
//! It walks toml's tree, because a derived `Deserialize` stops at the first mistake.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;
use toml::de::{DeTable, DeValue, ValueDeserializer};

use crate::diagnostic::{Report, Span};
use crate::schema::{Key, Kind, Shape, VERSION, flatten, join};
use crate::text::{nearest, quoted, suggest};
use crate::value::{Data, Value};

/// The most characters in one text.
const MAX_TEXT: usize = 2000;
/// The most items in one list or keys in one table.
const MAX_ITEMS: usize = 512;

/// A cause and its mend.
type Fault = (String, String);

/// The kind and the values of source `file`, unless it cannot be understood at all.
pub(crate) fn parse(report: &mut Report, file: usize) -> Option<(Kind, Value)> {
    let text = report.sources[file].text.clone();
    doubt_encoding(report, file, &text);
    let (root, errors) = DeTable::parse_recoverable(&text);
    if !errors.is_empty() {
        syntax_errors(report, file, &text, &errors);
        return None;
    }
    let root = root.get_ref();
    if let Some(schema) = root.get("schema")
        && let Some(version) = integer(schema).filter(|&version| version > VERSION)
    {
        report.error(
            Span::new(file, schema.span()),
            format!("schema {version} is newer than this lcdkit, which reads schema {VERSION}"),
            "update lcdkit",
        );
        return None;
    }
    let mut parser = Parser { report, file, paths: Vec::new() };
    let kind = match root.get("kind") {
        Some(kind) => {
            let shape =
                flatten("", &Kind::Module.keys()).into_iter().find(|key| key.0 == "kind")?;
            let kind = parser.value("kind", shape.1.shape, kind);
            Kind::ALL.into_iter().find(|known| kind.text("") == Some(known.name()))?
        }
        None if root.contains_key("chip") && root.contains_key("outputs") => {
            let span = Span::new(file, root.get("chip").map_or(0..0, Spanned::span));
            report.error(
                span,
                "this is an adapter, but does not say so",
                "add `kind = \"adapter\"` at the top",
            );
            return None;
        }
        None => Kind::Module,
    };
    parser.paths = flatten("", &kind.keys()).into_iter().map(|key| key.0).collect();
    let span = Span::new(file, root.get("name").map_or(0..0, Spanned::span));
    let mut table = parser.table("", &kind.keys(), root);
    for (key, line) in [("schema", "schema = 1"), ("name", "name = \"MY1602\"")] {
        table.entry(key.into()).or_insert_with(|| {
            report.error(span, format!("`{key}` is missing"), format!("add `{line}` at the top"));
            Value { data: Data::Bad, span }
        });
    }
    Some((kind, Value { data: Data::Table(table), span }))
}

/// Western text seldom has two letters beyond ASCII in a row. Other scripts, misread, always do.
fn doubt_encoding(report: &mut Report, file: usize, text: &str) {
    let mut pairs = text.char_indices().zip(text.chars().skip(1));
    let odd = pairs.find(|((_, first), second)| !first.is_ascii() && !second.is_ascii());
    if let Some(((at, first), second)) = odd.filter(|_| report.sources[file].is_legacy) {
        report.warning(
            Span::new(file, at..at + first.len_utf8() + second.len_utf8()),
            "this file is not UTF-8, and read as Windows-1252 it looks garbled",
            "its encoding may be Windows-1251, GBK or Shift JIS: save it as UTF-8",
        );
    }
}

/// Reports the first error of each line, since the rest follow from it.
fn syntax_errors(report: &mut Report, file: usize, text: &str, errors: &[toml::de::Error]) {
    let mut errors: Vec<_> =
        errors.iter().map(|e| (e.span().unwrap_or(0..0), e.message())).collect();
    errors.sort_by_key(|error| error.0.start);
    let mut next_line = 0;
    for (span, message) in errors {
        if span.start >= next_line {
            let rest = text.get(span.start..).unwrap_or_default();
            let line = rest.split('\n').next().unwrap_or_default();
            next_line = span.start + line.len() + 1;
            let mend = if line.starts_with(['“', '”', '„', '‘', '’']) {
                "use straight quotes, as in \"37 us\""
            } else if line.starts_with(|c: char| c.is_whitespace() && !c.is_ascii()) {
                "replace this no-break or wide space with a plain one"
            } else if message.contains("duplicate") {
                "give each key and each table once"
            } else {
                "write TOML: `key = value`, with text and quantities in quotes, as in \"37 us\", \
                 and hexadecimal numbers as in 0x3C"
            };
            report.error(Span::new(file, span), message, mend);
        }
    }
}

/// An integer, saturated.
fn integer(value: &Spanned<DeValue>) -> Option<i64> {
    value.get_ref().as_integer()?;
    Some(i64::deserialize(ValueDeserializer::from(value.clone())).unwrap_or(i64::MAX))
}

struct Parser<'a> {
    report: &'a mut Report,
    file: usize,
    /// The path of every key that this kind of descriptor has.
    paths: Vec<String>,
}

impl Parser<'_> {
    fn table(&mut self, path: &str, keys: &[Key], table: &DeTable) -> BTreeMap<String, Value> {
        let names: Vec<_> = keys.iter().map(|key| key.name).collect();
        let mut values = BTreeMap::new();
        for (name, value) in table.iter().take(MAX_ITEMS) {
            let (span, name) = (Span::new(self.file, name.span()), name.get_ref().as_ref());
            if let Some(key) = keys.iter().find(|key| key.name == name) {
                values.insert(name.into(), self.value(&join(path, name), key.shape, value));
                continue;
            }
            let near = nearest(name, &names);
            let homes = self.paths.iter().map(|path| path.rsplit_once('.').unwrap_or(("", path)));
            let homes: Vec<_> = homes.filter(|home| home.1 == name).collect();
            let near = near.filter(|_| !matches!(homes[..], [("", _)]));
            // A key of that name in another table may be about something else.
            let below = homes.iter().find(|home| home.0.starts_with(&format!("{path}.")));
            let mend = match (&homes[..], below) {
                ([("", _)], _) => "move it above the first table".into(),
                (_, Some((home, _))) if near.is_none() => format!("move it into `[{home}]`"),
                ([_, ..], _) if near.is_none() && homes.len() < 3 => {
                    let meant: Vec<_> = homes.iter().map(|home| join(home.0, name)).collect();
                    format!("if you mean `{}`, move it into that table", meant.join("` or `"))
                }
                _ => suggest(name, &names),
            };
            self.report.error(span, format!("unknown key {}", quoted(&join(path, name))), mend);
            // The key that was meant is not also missing.
            if let Some(near) = near.filter(|&near| !table.contains_key(near)) {
                values.insert(near.into(), Value { data: Data::Bad, span });
            }
        }
        // A heading with nothing under it says nothing.
        values.retain(|_, value| value.table().is_none_or(|table| !table.is_empty()));
        values
    }

    fn value(&mut self, path: &str, shape: Shape, value: &Spanned<DeValue>) -> Value {
        let span = Span::new(self.file, value.span());
        let data = self.data(path, shape, value).unwrap_or_else(|(cause, mend)| {
            self.report.error(span, cause, mend);
            Data::Bad
        });
        Value { data, span }
    }

    fn data(&mut self, path: &str, shape: Shape, value: &Spanned<DeValue>) -> Result<Data, Fault> {
        let too_long = |most, what| {
            Err((format!("`{path}` is too long"), format!("keep it within {most} {what}")))
        };
        match (shape, value.get_ref()) {
            (_, DeValue::String(text)) if text.chars().count() > MAX_TEXT => {
                too_long(MAX_TEXT, "characters")
            }
            (_, DeValue::Array(items)) if items.len() > MAX_ITEMS => too_long(MAX_ITEMS, "items"),
            (_, DeValue::Table(table)) if table.len() > MAX_ITEMS => too_long(MAX_ITEMS, "keys"),
            (Shape::List(&item), DeValue::Array(items)) => {
                Ok(Data::List(items.iter().map(|value| self.item(path, item, value)).collect()))
            }
            (Shape::Script(keys), DeValue::Array(items)) => {
                Ok(Data::List(items.iter().map(|value| self.step(path, keys, value)).collect()))
            }
            (Shape::Remarks, DeValue::Table(table)) => {
                let mut remarks = BTreeMap::new();
                self.remarks("", table, &mut remarks);
                Ok(Data::Table(remarks))
            }
            (_, DeValue::Table(table)) => match shape.keys() {
                Some(keys) => Ok(Data::Table(self.table(path, &keys, table))),
                None => scalar(path, shape, value),
            },
            _ => scalar(path, shape, value),
        }
    }

    /// An item of a list inherits nothing, so it must be complete as it stands.
    fn item(&mut self, path: &str, shape: Shape, value: &Spanned<DeValue>) -> Value {
        let mut item = self.value(path, shape, value);
        let span = item.span;
        if let (Some(table), Some(keys)) = (item.table(), shape.keys()) {
            for key in keys.iter().filter(|key| key.required && !table.contains_key(key.name)) {
                let cause = format!("this entry of `{path}` has no `{}`", key.name);
                self.report.error(span, cause, format!("add it: {}", key.shape.describe()));
            }
        }
        item
    }

    fn step(&mut self, path: &str, keys: &'static [Key], value: &Spanned<DeValue>) -> Value {
        if value.get_ref().is_table() {
            return self.item(path, Shape::Table(keys), value);
        }
        let bare = self.value(&join(path, keys[0].name), keys[0].shape, value);
        Value { span: bare.span, data: Data::Table([(keys[0].name.into(), bare)].into()) }
    }

    /// Reads `a.b = ".."` and `"a.b" = ".."` alike.
    fn remarks(&mut self, path: &str, table: &DeTable, remarks: &mut BTreeMap<String, Value>) {
        for (name, value) in table.iter().take(MAX_ITEMS) {
            let path = join(path, name.get_ref());
            if !self.paths.contains(&path) {
                let paths: Vec<_> = self.paths.iter().map(String::as_str).collect();
                let near = nearest(&path, &paths).map(|near| format!("did you mean `{near}`?"));
                self.report.error(
                    Span::new(self.file, name.span()),
                    format!("this remark is on the unknown key {}", quoted(&path)),
                    near.unwrap_or("name a key by its whole path, such as \"timing.clear\"".into()),
                );
            } else if let DeValue::Table(inner) = value.get_ref() {
                self.remarks(&path, inner, remarks);
            } else {
                remarks.insert(path.clone(), self.value(&path, Shape::Text, value));
            }
        }
    }
}

fn scalar(path: &str, shape: Shape, value: &Spanned<DeValue>) -> Result<Data, Fault> {
    let expected = || format!("write {}", shape.describe());
    let within = |number: i64, min, max| {
        let cause = match number {
            _ if (min..=max).contains(&number) => return Ok(Data::Number(number)),
            _ if number > max => "too large",
            0 => "zero",
            ..0 if min >= 0 => "negative",
            _ => "too small",
        };
        let mend = match (path, number) {
            ("interface.i2c_address", 0x78..=0xEF) => {
                format!(
                    "if this is the 8-bit form, write its upper seven bits: 0x{:02X}",
                    number >> 1
                )
            }
            ("geometry.ddram.address", 0x80..=0xFF) => {
                format!("if this is the instruction that sets it, write 0x{:02X}", number & 0x7F)
            }
            _ => expected(),
        };
        Err((format!("`{path}` is {cause}"), mend))
    };
    match (shape, value.get_ref()) {
        (Shape::OrNone(_), DeValue::String(text)) if text.trim().eq_ignore_ascii_case("none") => {
            Ok(Data::Text("none".into()))
        }
        (Shape::OrNone(&inner), _) => {
            scalar(path, inner, value).map_err(|(cause, _)| (cause, expected()))
        }
        (Shape::Characters, DeValue::String(text)) => Ok(Data::Text(text.to_string())),
        (Shape::Text | Shape::Reference, DeValue::String(text)) => {
            Ok(Data::Text(text.trim().into()))
        }
        (Shape::Flag, DeValue::Boolean(flag)) => Ok(Data::Number(i64::from(*flag))),
        (Shape::Colour, DeValue::String(text)) => (text.trim().strip_prefix('#'))
            .filter(|hex| hex.len() == 6 && hex.bytes().all(|b| b.is_ascii_hexdigit()))
            .and_then(|hex| i64::from_str_radix(hex, 16).ok().map(Data::Number))
            .ok_or_else(|| (format!("{} is not a colour", quoted(text)), expected())),
        (Shape::Choice(choices), DeValue::String(text)) => (choices.iter())
            .find(|choice| choice.eq_ignore_ascii_case(text.trim()))
            .map(|&choice| Data::Text(choice.into()))
            .ok_or_else(|| {
                let cause = format!("unknown value {} for `{path}`", quoted(text));
                (cause, if choices.len() > 2 { suggest(text, choices) } else { expected() })
            }),
        (Shape::Integer(min, max) | Shape::Byte(min, max), DeValue::Integer(_)) => {
            within(integer(value).unwrap_or(i64::MAX), min, max)
        }
        (Shape::Quantity(dimension, min, max), DeValue::String(text)) => {
            within(dimension.parse(text)?, min, max)
        }
        (Shape::Quantity(dimension, ..), DeValue::Integer(_) | DeValue::Float(_)) => {
            Err((format!("`{path}` has no unit"), dimension.advice()))
        }
        (_, other) => Err((format!("`{path}` cannot be a TOML {}", other.type_str()), expected())),
    }
}
