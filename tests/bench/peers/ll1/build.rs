use std::env;
use std::path::Path;

use ll1_gen::{Backend, Builder};

fn main() {
    for path in ["../../../../grammars/json.ll1", "src/expr.ll1"] {
        ll1_gen::compile(path).unwrap();
        if env::var_os("CARGO_FEATURE_ALL").is_some() {
            let folder = Path::new(&env::var("OUT_DIR").unwrap()).join("descent");
            Builder::new(path).backend(Backend::Descent).out_dir(folder).compile().unwrap();
        }
    }
}
