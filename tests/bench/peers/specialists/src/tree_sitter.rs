//! tree-sitter, from scratch and after an edit. Each language keeps one parser, as an editor would.

use std::cell::RefCell;

use common::Reader;
use tree_sitter::{InputEdit, Language, Parser, Point, Tree};

pub const LUA: Reader = Reader {
    name: "tree-sitter",
    builds: "a tree that can be edited",
    read: |text| !parse_lua(text, None).root_node().has_error(),
};

pub const JAVA: Reader = Reader {
    read: |text| {
        !JAVA_PARSER.with_borrow_mut(|parser| parser.parse(text, None)).unwrap().root_node().has_error()
    },
    ..LUA
};

/// The tree of a Lua text, just before one byte is typed into it.
pub struct Keystroke {
    before: Tree,
    edit: InputEdit,
}

impl Keystroke {
    pub fn new(text: &str, offset: usize) -> Self {
        let line_start = text[..offset].rfind('\n').map_or(0, |at| at + 1);
        let point = Point::new(text[..offset].matches('\n').count(), offset - line_start);
        let edit = InputEdit {
            start_byte: offset,
            old_end_byte: offset,
            new_end_byte: offset + 1,
            start_position: point,
            old_end_position: point,
            new_end_position: Point::new(point.row, point.column + 1),
        };
        Self { before: parse_lua(text, None), edit }
    }

    /// Parses the text as it is after the keystroke, and says whether it is valid.
    pub fn reparse(&self, text: &str) -> bool {
        let mut old = self.before.clone();
        old.edit(&self.edit);
        !parse_lua(text, Some(&old)).root_node().has_error()
    }
}

thread_local! {
    static LUA_PARSER: RefCell<Parser> = parser(&tree_sitter_lua::LANGUAGE.into());
    static JAVA_PARSER: RefCell<Parser> = parser(&tree_sitter_java::LANGUAGE.into());
}

fn parser(language: &Language) -> RefCell<Parser> {
    let mut parser = Parser::new();
    parser.set_language(language).unwrap();
    RefCell::new(parser)
}

fn parse_lua(text: &str, old: Option<&Tree>) -> Tree {
    LUA_PARSER.with_borrow_mut(|parser| parser.parse(text, old)).unwrap()
}
