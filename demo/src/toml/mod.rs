//! A TOML to JSON converter. The grammar leaves to it what depends on meaning: keys that clash, and numbers,
//! dates and escapes that are out of range.

mod scalars;
mod tables;

use anyhow::Result;
use serde_json::{Value as Json, json};

use scalars::Scalar;
use tables::{Table, Value};

mod syntax {
    include!(concat!(env!("OUT_DIR"), "/toml.rs"));
}

/// Dates, times, infinities and NaN become strings.
pub fn to_json(text: &str) -> Result<String> {
    convert(text, |scalar| match scalar {
        Scalar::Boolean(value) => json!(value),
        Scalar::Integer(value) => json!(value),
        Scalar::Float(value) if value.is_finite() => json!(value),
        _ => json!(scalar.to_string()),
    })
}

/// The form of the toml-test suite, which gives each scalar with its type.
pub fn to_tagged_json(text: &str) -> Result<String> {
    convert(text, |scalar| json!({ "type": scalar.type_name(), "value": scalar.to_string() }))
}

type ScalarForm = fn(&Scalar) -> Json;

fn convert(text: &str, form: ScalarForm) -> Result<String> {
    let tree = syntax::parse(text)?;
    let root = tables::decode(tree.view()?)?;
    Ok(format!("{:#}\n", table_to_json(&root, form)))
}

fn table_to_json(table: &Table, form: ScalarForm) -> Json {
    table.entries.iter().map(|(name, entry)| (name.as_str(), value_to_json(&entry.value, form))).collect()
}

fn value_to_json(value: &Value, form: ScalarForm) -> Json {
    match value {
        Value::Scalar(scalar) => form(scalar),
        Value::Array(values) => values.iter().map(|value| value_to_json(value, form)).collect(),
        Value::Table(table, _) => table_to_json(table, form),
        Value::Tables(earlier, last) => {
            earlier.iter().chain([last]).map(|table| table_to_json(table, form)).collect()
        }
    }
}
