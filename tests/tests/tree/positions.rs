//! Lines and columns.

use fastrand::Rng;
use ll1_rt::{LineIndex, Position, Utf16Position};

#[test]
fn positions_agree_with_counting_from_the_start() {
    let pieces = ["a", "é", "語", "😀", "\u{FEFF}", "\n", "\r", "\r\n", "a long run without a line end"];
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let text: String = (0..rng.usize(..400)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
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
fn positions_lead_back_to_their_offsets() {
    let pieces = ["a", "é", "語", "😀", "\n", "\r", "\r\n", &"long 😀".repeat(70)];
    for seed in 0..6 {
        let mut rng = Rng::with_seed(seed);
        let mut text = if seed % 2 == 0 { "\u{FEFF}" } else { "" }.to_owned();
        let first = text.len();
        text.extend((0..rng.usize(..40)).map(|_| pieces[rng.usize(..pieces.len())]));
        let lines = LineIndex::new(&text);
        for _ in 0..150 {
            let offset = rng.usize(first..=text.len());
            let Some((before, after)) = text.split_at_checked(offset) else { continue };
            if before.ends_with('\r') && after.starts_with('\n') {
                continue;
            }
            let before = before.replace("\r\n", "\n").replace('\r', "\n");
            let (line, units) =
                (before.matches('\n').count(), before.rsplit('\n').next().unwrap().encode_utf16());
            let utf16 = Utf16Position { line: line as u32, character: units.count() as u32 };
            assert_eq!(
                (lines.utf16_position(offset), lines.utf16_offset(utf16)),
                (utf16, offset),
                "{text:?}"
            );
            let position = lines.position(offset);
            assert_eq!(lines.offset(position), offset, "{text:?}");
            let line_end = offset + after.find(['\r', '\n']).unwrap_or(after.len());
            assert_eq!(lines.offset(Position { column: usize::MAX, ..position }), line_end, "{text:?}");
        }
        assert_eq!(lines.offset(Position { line: usize::MAX, column: 1 }), text.len());
    }
    assert_eq!(LineIndex::new("a😀").utf16_offset(Utf16Position { line: 0, character: 2 }), 1);
    assert_eq!(LineIndex::new("").offset(Position { line: 0, column: 0 }), 0);
}

#[test]
fn many_look_ups_on_one_huge_line() {
    let text = "é".repeat(2_000_000);
    let lines = LineIndex::new(&text);
    for characters in (0..2_000_000).step_by(100) {
        assert_eq!(lines.position(2 * characters), Position { line: 1, column: characters + 1 });
    }
}
