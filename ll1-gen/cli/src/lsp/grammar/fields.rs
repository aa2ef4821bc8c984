//! Which fields of one name are one field: those that name children of the same kind of node.

use std::collections::{HashMap, HashSet};

use ll1_gen::tooling::Meaning;

use super::index::Index;

/// What may have one field in several items.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder<'a> {
    Item(usize),
    Kind(&'a str),
}

/// What the fields of each item have to do with other items.
#[derive(Default)]
struct Links<'a> {
    kinds: HashMap<usize, Vec<&'a str>>,
    /// The templates and the rules that build no node, whose fields belong to whoever uses them.
    nodeless: HashMap<usize, &'a str>,
    users: HashMap<&'a str, Vec<usize>>,
}

impl<'a> Index<'a> {
    /// Gives the fields that are one the same owner.
    pub(super) fn join_fields(&mut self) {
        let links = Links::new(self);
        let mut fields = HashMap::<&str, Vec<usize>>::new();
        for (index, name) in
            self.names.iter().enumerate().filter(|(_, it)| it.thing.meaning == Meaning::Field)
        {
            fields.entry(name.thing.text).or_default().push(index);
        }
        for same_name in fields.into_values().filter(|names| names.len() > 1) {
            let neighbours =
                links.neighbours(same_name.iter().map(|&index| self.names[index].item).collect());
            let mut owners = HashMap::new();
            for index in same_name {
                let name = &mut self.names[index];
                let mut pending = vec![Holder::Item(name.item)];
                while let Some(holder) = pending.pop() {
                    owners.entry(holder).or_insert_with(|| {
                        pending.extend(neighbours.get(&holder).into_iter().flatten());
                        name.item
                    });
                }
                name.thing.owner = Some(owners[&Holder::Item(name.item)]);
            }
        }
    }
}

impl<'a> Links<'a> {
    fn new(index: &Index<'a>) -> Self {
        let mut links = Self::default();
        for name in &index.names {
            let (text, item) = (name.thing.text, name.item);
            match (name.thing.meaning, name.is_definition) {
                (Meaning::Rule | Meaning::Template, false) => links.users.entry(text).or_default().push(item),
                (Meaning::Template, true) => _ = links.nodeless.insert(item, text),
                (Meaning::Rule, true) if text.starts_with('_') => _ = links.nodeless.insert(item, text),
                (Meaning::Rule, true) => links.kinds.entry(item).or_default().push(text),
                (Meaning::Kind, _) => {
                    links.nodeless.remove(&item);
                    links.kinds.entry(item).or_default().push(text);
                }
                _ => {}
            }
        }
        links
    }

    /// The holders of a field that these items have, each with those that it shares the field with.
    fn neighbours(&self, mut pending: Vec<usize>) -> HashMap<Holder<'a>, Vec<Holder<'a>>> {
        let (mut neighbours, mut seen) = (HashMap::<_, Vec<_>>::new(), HashSet::new());
        while let Some(item) = pending.pop() {
            if !seen.insert(item) {
                continue;
            }
            let users = self.nodeless.get(&item).and_then(|name| self.users.get(name)).into_iter().flatten();
            let kinds = self.kinds.get(&item).into_iter().flatten().map(|kind| Holder::Kind(kind));
            pending.extend(users.clone());
            for other in users.copied().map(Holder::Item).chain(kinds) {
                neighbours.entry(Holder::Item(item)).or_default().push(other);
                neighbours.entry(other).or_default().push(Holder::Item(item));
            }
        }
        neighbours
    }
}
