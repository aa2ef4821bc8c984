use std::env;
use std::path::Path;

use ll1_gen::{Backend, Builder};

fn main() {
    let has_feature = |name: &str| env::var_os(format!("CARGO_FEATURE_{name}")).is_some();
    let lua = has_feature("LUA").then_some("../../../../grammars/lua.ll1");
    for path in ["../../../../grammars/json.ll1", "src/expr.ll1"].into_iter().chain(lua) {
        ll1_gen::compile(path).unwrap();
        if has_feature("DESCENT") {
            let folder = Path::new(&env::var("OUT_DIR").unwrap()).join("descent");
            Builder::new(path).backend(Backend::Descent).out_dir(folder).compile().unwrap();
        }
    }
}
