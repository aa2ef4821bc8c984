//! Files as people save them.

use ll1_gen::tooling::decode;
use ll1_gen::tooling::diagnostic::{Color, render};

use crate::outline::outline;
use crate::{assert_advises, diagnostics, read};

const FULL: &str =
    "// Words.\n%token WORD = /[a-zé]+/;\n/// A list.\nlist = WORD // one\n  | list \",\" WORD;\n";
const TEXTBOOK: &str = "/// A list.\nS -> é S // one\n  | A\nA → ε\n";

#[test]
fn a_grammar_reads_the_same_however_it_is_saved() {
    for clean in [FULL, TEXTBOOK] {
        let marked = format!("\u{FEFF}{clean}");
        for bytes in [
            marked.clone().into_bytes(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            clean.replace('\n', "\r\n").into_bytes(),
            clean.replace('\n', "\r").into_bytes(),
            clean.replace("  ", "\t").into_bytes(),
            clean.replace(" | ", "\u{A0}|\u{200B}").into_bytes(),
            clean.trim_end().into(),
        ] {
            let grammar = read(&decode(&bytes).unwrap());
            assert_eq!(outline(&grammar), outline(&read(clean)));
            assert_eq!(grammar.rules.first().unwrap().doc.as_deref(), Some("A list."));
        }
    }
}

#[test]
fn other_encodings_are_named() {
    for (bytes, cause, decoded) in [
        (&b"S -> caf\xE9"[..], "Latin-1", "S -> caf"),
        (b"\xFF\xFE\0\0S\0\0\0", "UTF-32", ""),
        (b"\xFF\xFES\0\x00\xD8", "half a character", "\u{FEFF}S"),
        (b"\xFE\xFF\0S\0", "half a character", "\u{FEFF}S"),
        (b"S\0 \0\xE9\0", "without a byte-order mark", "S\0 \0"),
    ] {
        let error = decode(bytes).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
        assert_eq!((error.offset, &*error.decoded), (decoded.len(), decoded));
    }
    assert_advises("S\0 \0-\0>\0 \0a\0", "syntax", "UTF-8");
}

#[test]
fn no_jumble_of_pieces_panics() {
    let pieces: Vec<_> =
        r#"a B E' é ε λ $ = -> → ::= --> => : ; | ( ) & ? * + { } < > " ' ’ \ / // /* */ /// 1. ...
        %token %skip %mode %left %prec %soft %start %greedy % until nested push pop i "x" /x/ <a"#
            .split_whitespace()
            .chain([" ", " ", " ", "\n", "\n", "\r", "\r\n", "\t", "\u{FEFF}", "\u{A0}", "\0"])
            .collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..6_000 {
        let mut source = random.choice(["", "s = ", "S -> ", "%token A = "]).unwrap().to_owned();
        source.extend((0..random.usize(..14)).map(|_| pieces[random.usize(..pieces.len())]));
        for diagnostic in diagnostics(&source) {
            let text = render(&diagnostic, "g", &source, Color::Plain);
            assert!(!text.contains(|it: char| it.is_control() && it != '\n'), "{source:?} gave {text:?}");
        }
    }
}
