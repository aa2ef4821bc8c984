//! Generates the parsers whose typed views are tested.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    ll1_gen::compile("../../grammars/lua.ll1")?;
    Ok(ll1_gen::compile("../../grammars/java.ll1")?)
}
