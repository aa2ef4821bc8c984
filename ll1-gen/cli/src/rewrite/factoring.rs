//! Left factoring: A → α β₁ | α β₂ becomes A → α A' and A' → β₁ | β₂.

use std::collections::HashMap;

use ll1_gen::tooling::textbook::NonterminalId;

use super::draft::{Draft, Item, Rhs};

impl Draft {
    /// Factors a rule, and the rules that this makes, until no two productions begin alike.
    pub fn left_factor(&mut self, rule: NonterminalId) {
        let productions = self.rules[rule].productions.clone();
        // All are suffixes of the rule's productions, so the work is linear in their length.
        let mut pending = vec![(rule, productions.iter().map(Vec::as_slice).collect::<Vec<_>>())];
        while let Some((rule, suffixes)) = pending.pop() {
            let mut factored = Vec::new();
            for group in by_first_item(suffixes) {
                let shared =
                    |&index: &usize| group.iter().all(|rhs| rhs.get(index) == Some(&group[0][index]));
                let prefix = &group[0][..(0..group[0].len()).take_while(shared).count()];
                let mut rests: Vec<_> = group.iter().map(|rhs| &rhs[prefix.len()..]).collect();
                let mut rhs: Rhs = prefix.to_vec();
                if rests.iter().any(|rest| !rest.is_empty()) {
                    let helper = self.add_rule(rule);
                    if rests.iter().any(|rest| self.is_nullable(rest)) {
                        self.nullable.insert(helper);
                    }
                    rests.sort_by_key(|rest| !rest.is_empty());
                    pending.push((helper, rests));
                    rhs.push(Item::Rule(helper));
                }
                factored.push(rhs);
            }
            self.set(rule, factored);
        }
    }
}

fn by_first_item(productions: Vec<&[Item]>) -> Vec<Vec<&[Item]>> {
    let mut groups = Vec::new();
    let mut indices = HashMap::new();
    for rhs in productions {
        let index = *indices.entry(rhs.first()).or_insert_with(|| {
            groups.push(Vec::new());
            groups.len() - 1
        });
        groups[index].push(rhs);
    }
    groups
}
