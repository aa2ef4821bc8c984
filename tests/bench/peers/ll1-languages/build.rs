use std::env;
use std::path::Path;

use ll1_gen::{Backend, Builder};

fn main() {
    let shipped = |name| format!("../../../../grammars/{name}.ll1");
    for name in ["graphql", "java", "json", "lua", "python", "toml"] {
        ll1_gen::compile(shipped(name)).unwrap();
    }
    ll1_gen::compile("../../sqlite.ll1").unwrap();
    let folder = Path::new(&env::var("OUT_DIR").unwrap()).join("descent");
    Builder::new(shipped("lua")).backend(Backend::Descent).out_dir(folder).compile().unwrap();
}
