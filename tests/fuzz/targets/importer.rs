//! The first byte chooses a notation, and the rest is a file. The command's tests replay the findings.

#![no_main]

#[path = "../../../ll1-gen/cli/src/import/mod.rs"]
mod import;

use ll1_gen::tooling::diagnostic::{Color, render};
use ll1_gen::tooling::foreign::Foreign;
use ll1_gen::tooling::{decode, read};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((choice, file)) = data.split_first() else { return };
    let Ok(source) = decode(file) else { return };
    let notation = match choice {
        b'c' => Some(Foreign::Classroom),
        b'e' => Some(Foreign::Ebnf),
        b'a' => Some(Foreign::Abnf),
        b'y' => Some(Foreign::Yacc),
        _ => None,
    };
    read(&source, &mut Vec::new());
    match import::import(&source, notation) {
        Ok(import::Imported { text, warnings }) => {
            assert!(read(&text, &mut Vec::new()).is_some(), "{text}");
            for import::Warning { code, message, span } in warnings {
                assert!(span.is_none_or(|span| source.get(span.range()).is_some()), "{code}: {message}");
            }
        }
        Err(errors) => {
            assert!(!errors.is_empty());
            for error in errors {
                render(&error, "fuzz", &source, Color::Plain);
            }
        }
    }
});
