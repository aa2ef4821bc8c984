//! ll1 with the grammars of real languages.

macro_rules! language {
    ($module:ident, $file:literal, $name:literal) => {
        pub mod $module {
            include!(concat!(env!("OUT_DIR"), "/", $file));

            pub const READER: common::Reader = common::Reader {
                name: $name,
                builds: "a lossless tree",
                read: |text| std::hint::black_box(parse(text)).is_ok(),
            };

            /// Builds a tree whatever the text is, and counts the errors.
            pub fn recover(text: &str) -> usize {
                std::hint::black_box(parse_recovering(text)).1.len()
            }
        }
    };
}

language!(graphql, "graphql.rs", "ll1");
language!(java, "java.rs", "ll1");
language!(json, "json.rs", "ll1");
language!(lua, "lua.rs", "ll1");
language!(lua_descent, "descent/lua.rs", "ll1, descent");
language!(python, "python.rs", "ll1");
language!(sqlite, "sqlite.rs", "ll1");
language!(toml, "toml.rs", "ll1");
