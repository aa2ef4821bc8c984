fn main() -> anyhow::Result<()> {
    ll1_gen::compile("../grammars/expr.ll1")?;
    ll1_gen::compile("../grammars/json.ll1")?;
    ll1_gen::compile("../grammars/toml.ll1")?;
    ll1_gen::compile("src/tally/tally.ll1")?;
    ll1_gen::compile("src/netstrings/netstrings.ll1")?;
    ll1_gen::compile("src/plan/plan.ll1")
}
