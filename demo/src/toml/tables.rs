//! Puts headers and pairs together into tables, in which nothing may be defined twice.

use std::collections::BTreeMap;
use std::mem;

use ll1_rt::{Diagnostic, View};

use super::scalars::{self, Scalar};
use super::syntax::ast::{Expression, Key, Keyval, SimpleKey, Toml, Val};

/// Values are built, converted and dropped by recursion. `max_tree_depth` would not be enough to bound it, since
/// a dotted key nests tables and is flat in the tree.
const MAX_DEPTH: usize = 128;

#[derive(Default)]
pub struct Table<'a> {
    pub entries: BTreeMap<String, Entry<'a>>,
}

pub struct Entry<'a> {
    /// Where it was defined.
    name: SimpleKey<'a>,
    pub value: Value<'a>,
}

pub enum Value<'a> {
    Scalar(Scalar),
    Array(Vec<Self>),
    Table(Table<'a>, Origin),
    /// Those of `[[key]]` headers. Only the last can gain entries.
    Tables(Vec<Table<'a>>, Table<'a>),
}

/// What made a table, which decides what may add to it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// It is on the way to another in a header, and may still be defined.
    Implied,
    Header,
    DottedKey,
    Inline,
}

pub fn decode(document: Toml<'_>) -> Result<Table<'_>, Diagnostic> {
    let mut root = Table::default();
    let (mut current, mut depth) = (&mut root, 0);
    for expression in document.expressions() {
        match expression {
            Expression::Keyval(pair) => current.assign(pair, depth)?,
            Expression::StdTable(header) => {
                depth = depth_of(header.key(), 0)?;
                current = root.open_table(header.key())?;
            }
            Expression::ArrayTable(header) => {
                depth = depth_of(header.key(), 0)?;
                current = root.append_table(header.key())?;
            }
        }
    }
    Ok(root)
}

impl<'a> Table<'a> {
    /// `key = value`
    fn assign(&mut self, pair: Keyval<'a>, depth: usize) -> Result<(), Diagnostic> {
        let depth = depth_of(pair.key(), depth)?;
        let (table, name) = self.parent_of(pair.key(), Origin::DottedKey)?;
        let text = scalars::key(name)?;
        if let Some(earlier) = table.entries.get(&text) {
            return Err(duplicate(name, earlier.name));
        }
        table.entries.insert(text, Entry { name, value: value(pair.value(), depth)? });
        Ok(())
    }

    /// `[key]`
    fn open_table(&mut self, key: Key<'a>) -> Result<&mut Self, Diagnostic> {
        let (parent, name) = self.parent_of(key, Origin::Implied)?;
        let entry = parent.entry_or_implied(name)?;
        let Value::Table(table, origin @ Origin::Implied) = &mut entry.value else {
            return Err(duplicate(name, entry.name));
        };
        (entry.name, *origin) = (name, Origin::Header);
        Ok(table)
    }

    /// `[[key]]`
    fn append_table(&mut self, key: Key<'a>) -> Result<&mut Self, Diagnostic> {
        let (parent, name) = self.parent_of(key, Origin::Implied)?;
        let first = Entry { name, value: Value::Tables(Vec::new(), Self::default()) };
        let entry = parent.entries.entry(scalars::key(name)?).or_insert(first);
        let Value::Tables(earlier, last) = &mut entry.value else { return Err(duplicate(name, entry.name)) };
        if entry.name != name {
            earlier.push(mem::take(last));
        }
        Ok(last)
    }

    /// The table that all but the last part of a key lead to, and that part. Those on the way get this origin.
    fn parent_of(&mut self, key: Key<'a>, way: Origin) -> Result<(&mut Self, SimpleKey<'a>), Diagnostic> {
        let mut parts = key.parts();
        let (mut table, mut name) = (self, parts.next().expect("a key has a part"));
        for next in parts {
            let entry = table.entry_or_implied(name)?;
            table = match &mut entry.value {
                Value::Table(inner, origin @ Origin::Implied) => {
                    *origin = way;
                    inner
                }
                Value::Table(inner, Origin::DottedKey) => inner,
                Value::Table(inner, Origin::Header) | Value::Tables(_, inner) if way == Origin::Implied => {
                    inner
                }
                _ => return Err(duplicate(name, entry.name)),
            };
            name = next;
        }
        Ok((table, name))
    }

    fn entry_or_implied(&mut self, name: SimpleKey<'a>) -> Result<&mut Entry<'a>, Diagnostic> {
        let implied = Entry { name, value: Value::Table(Self::default(), Origin::Implied) };
        Ok(self.entries.entry(scalars::key(name)?).or_insert(implied))
    }
}

fn value(view: Val<'_>, depth: usize) -> Result<Value<'_>, Diagnostic> {
    Ok(match view {
        Val::Array(array) => {
            let depth = within_limit(depth + 1, array)?;
            Value::Array(array.values().map(|item| value(item, depth)).collect::<Result<_, _>>()?)
        }
        Val::InlineTable(inline) => {
            let mut table = Table::default();
            for pair in inline.keyvals() {
                table.assign(pair, depth)?;
            }
            Value::Table(table, Origin::Inline)
        }
        Val::BasicString(token) => Value::Scalar(Scalar::String(scalars::basic_string(token, 1)?)),
        Val::MlBasicString(token) => Value::Scalar(Scalar::String(scalars::basic_string(token, 3)?)),
        Val::LiteralString(token) => Value::Scalar(Scalar::String(scalars::unquoted(token, 1).to_owned())),
        Val::MlLiteralString(token) => Value::Scalar(Scalar::String(scalars::unquoted(token, 3).to_owned())),
        Val::Integer(token) => Value::Scalar(scalars::integer(token)?),
        Val::Float(token) => Value::Scalar(scalars::float(token)?),
        Val::Boolean(token) => Value::Scalar(Scalar::Boolean(token.text() == "true")),
        Val::OffsetDateTime(token) => Value::Scalar(scalars::dated("datetime", token)?),
        Val::LocalDateTime(token) => Value::Scalar(scalars::dated("datetime-local", token)?),
        Val::LocalDate(token) => Value::Scalar(scalars::dated("date-local", token)?),
        Val::LocalTime(token) => Value::Scalar(Scalar::Moment("time-local", token.text().to_owned())),
    })
}

fn depth_of(key: Key<'_>, outer: usize) -> Result<usize, Diagnostic> {
    within_limit(outer + key.parts().count(), key)
}

fn within_limit<'a>(depth: usize, place: impl View<'a>) -> Result<usize, Diagnostic> {
    if depth > MAX_DEPTH {
        let message = format!("this is more than {MAX_DEPTH} levels deep");
        return Err(Diagnostic::new(place, message).with_code("too-deep"));
    }
    Ok(depth)
}

fn duplicate(name: SimpleKey<'_>, earlier: SimpleKey<'_>) -> Diagnostic {
    Diagnostic::new(name, format!("the key `{}` is defined twice", name.text()))
        .with_code("duplicate-key")
        .with_label(earlier, "first defined here")
}
