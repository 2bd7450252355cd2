//! A descriptor's values once their types and units are checked, each with its place.

use std::collections::BTreeMap;

use crate::diagnostic::Span;

#[derive(Clone, Debug)]
pub(crate) enum Data {
    /// An integer, a quantity, a colour or a flag.
    Number(i64),
    Text(String),
    List(Vec<Value>),
    Table(BTreeMap<String, Value>),
    /// A value that has been reported. Rules that need it stay silent.
    Bad,
}

#[derive(Clone, Debug)]
pub(crate) struct Value {
    pub data: Data,
    pub span: Span,
}

impl Value {
    /// The value at a dotted path. The empty path is the value itself.
    pub fn get(&self, path: &str) -> Option<&Self> {
        path.split_terminator('.').try_fold(self, |value, key| match &value.data {
            Data::Table(table) => table.get(key),
            _ => None,
        })
    }

    pub fn get_mut(&mut self, path: &str) -> Option<&mut Self> {
        path.split_terminator('.').try_fold(self, |value, key| value.table()?.get_mut(key))
    }

    pub fn table(&mut self) -> Option<&mut BTreeMap<String, Self>> {
        match &mut self.data {
            Data::Table(table) => Some(table),
            _ => None,
        }
    }

    pub fn number(&self, path: &str) -> Option<i64> {
        match self.get(path)?.data {
            Data::Number(number) => Some(number),
            _ => None,
        }
    }

    /// As `number`, but `default` if the key is absent.
    pub fn number_or(&self, path: &str, default: i64) -> Option<i64> {
        self.get(path).map_or(Some(default), |value| value.number(""))
    }

    pub fn text(&self, path: &str) -> Option<&str> {
        match &self.get(path)?.data {
            Data::Text(text) => Some(text),
            _ => None,
        }
    }

    /// A list, which is empty if the key is absent.
    pub fn list(&self, path: &str) -> Option<&[Self]> {
        match self.get(path).map(|value| &value.data) {
            Some(Data::List(list)) => Some(list),
            Some(_) => None,
            None => Some(&[]),
        }
    }

    /// The place of `path`, or else of the nearest table around it.
    pub fn at(&self, path: &str) -> Span {
        let outer = || self.at(path.rsplit_once('.').map_or("", |(outer, _)| outer));
        self.get(path).map_or_else(outer, |value| value.span)
    }

    /// Whether laying this over `lower` leaves nothing of it.
    pub fn hides(&self, lower: Option<&Self>) -> bool {
        let Some(Self { data: Data::Table(entries), .. }) = lower else { return true };
        entries.iter().all(|(key, old)| self.get(key).is_some_and(|new| new.hides(Some(old))))
    }

    /// Lays `upper` over this: tables merge key by key, and anything else is replaced.
    pub fn overlay(&mut self, upper: &Self) {
        self.span = upper.span;
        let (Some(table), Data::Table(entries)) = (self.table(), &upper.data) else {
            return self.data = upper.data.clone();
        };
        for (key, value) in entries {
            table
                .entry(key.clone())
                .and_modify(|v| v.overlay(value))
                .or_insert_with(|| value.clone());
        }
    }
}
