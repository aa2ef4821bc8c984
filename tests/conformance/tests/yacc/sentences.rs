//! Random derivations, each of which goes by way of a production that none has used yet.

use std::collections::{HashMap, VecDeque};

use fastrand::Rng;

use crate::automaton::Production;

pub struct Deriver<'a> {
    productions: &'a [Production],
    of_rule: HashMap<&'a str, Vec<usize>>,
    /// The productions that name each symbol.
    users: HashMap<&'a str, Vec<usize>>,
    /// The least height of a tree of each production.
    heights: Vec<usize>,
    pub uses: Vec<usize>,
    pub rng: Rng,
}

impl<'a> Deriver<'a> {
    pub fn new(productions: &'a [Production]) -> Self {
        let (mut of_rule, mut users) = (HashMap::<_, Vec<_>>::new(), HashMap::<_, Vec<_>>::new());
        for (index, production) in productions.iter().enumerate() {
            of_rule.entry(&*production.rule).or_default().push(index);
            for symbol in &production.symbols {
                users.entry(&**symbol).or_default().push(index);
            }
        }
        let mut heights = vec![usize::MAX; productions.len()];
        loop {
            let least: HashMap<_, _> = of_rule
                .iter()
                .map(|(&rule, all)| (rule, all.iter().map(|&it| heights[it]).min().unwrap()))
                .collect();
            let height = |it: &Production| {
                it.symbols
                    .iter()
                    .filter_map(|symbol| least.get(&**symbol))
                    .max()
                    .map_or(1, |most| most.saturating_add(1))
            };
            let next: Vec<_> = productions.iter().map(height).collect();
            if next == heights {
                return Self {
                    productions,
                    of_rule,
                    users,
                    heights,
                    uses: vec![0; productions.len()],
                    rng: Rng::with_seed(1),
                };
            }
            heights = next;
        }
    }

    pub fn sentence(&mut self) -> Vec<&'a str> {
        let unused: Vec<_> = (1..self.productions.len()).filter(|&it| self.uses[it] == 0).collect();
        let goal = self.rng.choice(unused).unwrap_or_else(|| self.rng.usize(1..self.productions.len()));
        let (mut sentence, mut route) = (Vec::new(), self.route(goal));
        self.derive(&self.productions[0].symbols[0], &mut route, &mut sentence);
        sentence
    }

    /// Productions from `goal` up to one of the start rule, each of a rule that the next one names.
    fn route(&mut self, goal: usize) -> Vec<usize> {
        let start = &*self.productions[0].symbols[0];
        let (mut below, mut pending) =
            (HashMap::from([(&*self.productions[goal].rule, vec![goal])]), VecDeque::from([goal]));
        while !below.contains_key(start) {
            let rule = &*self.productions[pending.pop_front().unwrap()].rule;
            let mut users = self.users[rule].clone();
            self.rng.shuffle(&mut users);
            for user in users {
                if !below.contains_key(&*self.productions[user].rule) {
                    below.insert(&self.productions[user].rule, [&below[rule][..], &[user]].concat());
                    pending.push_back(user);
                }
            }
        }
        below.remove(start).unwrap()
    }

    fn derive(&mut self, symbol: &'a str, route: &mut Vec<usize>, sentence: &mut Vec<&'a str>) {
        let Some(all) = self.of_rule.get(symbol) else { return sentence.push(symbol) };
        let chosen = route.pop_if(|next| self.productions[*next].rule == symbol);
        let mut own_route = if chosen.is_some() { std::mem::take(route) } else { Vec::new() };
        let chosen = chosen.unwrap_or_else(|| {
            // The longer the sentence, the likelier is a shortest way to end it.
            let least = all.iter().map(|&it| self.heights[it]).min();
            let is_free = self.rng.usize(..40) > 10 + sentence.len();
            let candidates: Vec<_> =
                all.iter().filter(|&&it| is_free || Some(self.heights[it]) == least).collect();
            *self.rng.choice(candidates).unwrap()
        });
        self.uses[chosen] += 1;
        for part in &self.productions[chosen].symbols {
            self.derive(part, &mut own_route, sentence);
        }
    }
}
