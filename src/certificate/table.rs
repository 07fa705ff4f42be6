//! A module's table of terms, parsed straight into flat arrays. Every number in it is local to its file.

use super::literal::{Kind, WrittenLiteral};
use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, Error, SeqAccess, Visitor};
use std::fmt;

/// A term. A spine is given by its length: spines lie in [`Table::spines`] in the order of their terms.
#[derive(Clone, Copy)]
pub(super) enum Node {
    Var {
        index: u32,
        arguments: u32,
    },
    Def {
        name: u32,
        arguments: u32,
    },
    Con {
        name: u32,
        arguments: u32,
    },
    Proj {
        name: u32,
    },
    Lam {
        binder: u32,
        body: u32,
    },
    Pi {
        binds: bool,
        binder: u32,
        domain: u32,
        codomain: u32,
    },
    Set(u32),
    Prop(u32),
    Omega(u32),
    Level,
    LevelZero,
    LevelSuc(u32),
    LevelMax(u32, u32),
    /// The next literal of the table, at the type `name`.
    Literal {
        name: u32,
    },
}

/// Each term refers only to earlier terms of the same table.
#[derive(Default)]
pub(super) struct Table {
    pub nodes: Vec<Node>,
    pub spines: Vec<u32>,
    pub literals: Vec<WrittenLiteral>,
}

#[derive(Deserialize)]
#[serde(variant_identifier, rename_all = "lowercase")]
enum Tag {
    Var,
    Def,
    Con,
    Proj,
    Lam,
    Pi,
    Arrow,
    Set,
    Prop,
    Omega,
    Level,
    Lzero,
    Lsuc,
    Lmax,
    Nat,
    Word,
    Meta,
    Char,
    Float,
    String,
    Name,
}

impl<'de> Deserialize<'de> for Table {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self::default())
    }
}

impl<'de> Visitor<'de> for Table {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list of terms")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut terms: A) -> Result<Self, A::Error> {
        while let Some(node) = terms.next_element_seed(NextNode(&mut self))? {
            self.nodes.push(node);
        }
        Ok(self)
    }
}

/// Reads one term, and appends its spine or literal to the table.
struct NextNode<'a>(&'a mut Table);

impl<'de> DeserializeSeed<'de> for NextNode<'_> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Node, D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for NextNode<'_> {
    type Value = Node;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a term, such as [\"var\", 0]")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Node, A::Error> {
        let mut items = Items { items, table: self.0 };
        let node = match items.next()? {
            Tag::Var => return Ok(Node::Var { index: items.next()?, arguments: items.spine()? }),
            Tag::Def => return Ok(Node::Def { name: items.next()?, arguments: items.spine()? }),
            Tag::Con => return Ok(Node::Con { name: items.next()?, arguments: items.spine()? }),
            Tag::Proj => Node::Proj { name: items.next()? },
            Tag::Lam => Node::Lam { binder: items.next()?, body: items.term()? },
            tag @ (Tag::Pi | Tag::Arrow) => Node::Pi {
                binds: matches!(tag, Tag::Pi),
                binder: items.next()?,
                domain: items.term()?,
                codomain: items.term()?,
            },
            Tag::Set => Node::Set(items.term()?),
            Tag::Prop => Node::Prop(items.term()?),
            Tag::Omega => Node::Omega(items.next()?),
            Tag::Level => Node::Level,
            Tag::Lzero => Node::LevelZero,
            Tag::Lsuc => Node::LevelSuc(items.term()?),
            Tag::Lmax => Node::LevelMax(items.term()?, items.term()?),
            Tag::Nat => items.literal(Kind::Nat)?,
            Tag::Word => items.literal(Kind::Word)?,
            Tag::Meta => items.literal(Kind::Meta)?,
            Tag::Char => items.literal(Kind::Char)?,
            Tag::Float => items.literal(Kind::Float)?,
            Tag::String => items.literal(Kind::String)?,
            Tag::Name => items.literal(Kind::Name)?,
        };
        match items.items.next_element::<serde::de::IgnoredAny>()? {
            None => Ok(node),
            Some(_) => Err(items.fault("has too many items")),
        }
    }
}

/// The items of one term.
struct Items<'a, A> {
    items: A,
    table: &'a mut Table,
}

impl<'de, A: SeqAccess<'de>> Items<'_, A> {
    #[cold]
    fn fault(&self, what: &str) -> A::Error {
        A::Error::custom(format_args!("term {} {what}", self.table.nodes.len()))
    }

    fn next<T: Deserialize<'de>>(&mut self) -> Result<T, A::Error> {
        self.items.next_element()?.ok_or_else(|| self.fault("has too few items"))
    }

    fn earlier(&self, term: u32) -> Result<u32, A::Error> {
        if (term as usize) < self.table.nodes.len() { Ok(term) } else { Err(self.fault("refers to a later term")) }
    }

    fn term(&mut self) -> Result<u32, A::Error> {
        let term = self.next()?;
        self.earlier(term)
    }

    fn spine(&mut self) -> Result<u32, A::Error> {
        let start = self.table.spines.len();
        while let Some(term) = self.items.next_element()? {
            let term = self.earlier(term)?;
            self.table.spines.push(term);
        }
        u32::try_from(self.table.spines.len() - start).map_err(|_| self.fault("has too many items"))
    }

    fn literal(&mut self, kind: Kind) -> Result<Node, A::Error> {
        let name = self.next()?;
        let text = self.next()?;
        self.table.literals.push(WrittenLiteral { kind, text });
        Ok(Node::Literal { name })
    }
}
