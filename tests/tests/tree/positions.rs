//! Lines and columns.

use fastrand::Rng;
use ll1_rt::{LineIndex, Position};

#[test]
fn positions_agree_with_counting_from_the_start() {
    let pieces = ["a", "é", "語", "😀", "\u{FEFF}", "\n", "\r", "\r\n", "a long run without a line end"];
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let text: String = (0..rng.usize(..200)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let lines = LineIndex::new(&text);
        let mut expected = Position { line: 1, column: 1 };
        for (offset, character) in text.char_indices() {
            for byte in offset..offset + character.len_utf8() {
                assert_eq!(lines.position(byte), expected, "byte {byte} of {text:?}");
            }
            if character == '\n' || character == '\r' && !text[offset..].starts_with("\r\n") {
                expected = Position { line: expected.line + 1, column: 1 };
            } else if (offset, character) != (0, '\u{FEFF}') {
                expected.column += 1;
            }
        }
        assert_eq!((lines.position(text.len()), lines.position(usize::MAX)), (expected, expected));
    }
}

#[test]
fn many_look_ups_on_one_huge_line() {
    let text = "é".repeat(2_000_000);
    let lines = LineIndex::new(&text);
    for characters in (0..2_000_000).step_by(20) {
        assert_eq!(lines.position(2 * characters), Position { line: 1, column: characters + 1 });
    }
}
