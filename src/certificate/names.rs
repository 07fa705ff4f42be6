//! A module's table of names, parsed into one buffer.

use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, Error, SeqAccess, Visitor};
use std::fmt;
use std::ops::Range;

#[derive(Default)]
pub(super) struct Names {
    text: String,
    spans: Vec<Range<usize>>,
}

impl Names {
    pub fn get(&self, index: u32) -> Option<&str> {
        self.text.get(self.spans.get(index as usize)?.clone())
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.spans.iter().map(|span| &self.text[span.clone()])
    }
}

impl<'de> Deserialize<'de> for Names {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self::default())
    }
}

impl<'de> Visitor<'de> for Names {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list of names")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut names: A) -> Result<Self, A::Error> {
        while names.next_element_seed(NextName(&mut self))?.is_some() {}
        Ok(self)
    }
}

/// Reads one name onto the end of the table.
struct NextName<'a>(&'a mut Names);

impl<'de> DeserializeSeed<'de> for NextName<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for NextName<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a name")
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<(), E> {
        let Names { text, spans } = self.0;
        spans.push(text.len()..text.len() + name.len());
        text.push_str(name);
        Ok(())
    }
}
