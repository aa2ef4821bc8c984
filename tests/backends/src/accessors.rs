//! Writes a function that calls every accessor of a generated module. The build script includes this file.

use std::fmt::Write;

/// `fn(Node) -> Vec<(partial, ast)>`: what each accessor of the node's kind finds, in both forms.
pub fn caller(module: &str, source: &str) -> String {
    let ast = &source[source.find("pub mod ast").unwrap()..source.find("pub mod partial").unwrap()];
    let mut calls = String::new();
    for block in ast.split("impl<'a> ").skip(1) {
        let name = block.split('<').next().unwrap();
        for method in block.split("pub fn ").skip(1) {
            let (accessor, signature) = method.split('{').next().unwrap().split_once('(').unwrap();
            let is_one = !signature.contains("Option<") && !signature.contains("Iterator<");
            let sound = if is_one { format!("[it.{accessor}()]") } else { format!("it.{accessor}()") };
            writeln!(
                calls,
                "if let Some(it) = {module}::partial::{name}::cast(node) {{
                    let sound = {module}::ast::{name}::cast(node).map(|it| elements({sound}));
                    found.push((elements(it.{accessor}()), sound));
                }}"
            )
            .unwrap();
        }
    }
    if calls.is_empty() {
        return "|_| Vec::new()".to_owned();
    }
    format!("|node| {{ let mut found = Vec::new(); {calls} found }}")
}
