//! Plain loops in place of `collect` and `extend` for vectors. The standard library's specialise for each
//! iterator, which takes several times the code in every user's build and gains nothing unoptimised.

pub trait Collect: Iterator + Sized {
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }

    fn join(self, separator: &str) -> String
    where
        Self::Item: AsRef<str>,
    {
        let (mut text, mut before) = (String::new(), "");
        for item in self {
            text.push_str(before);
            text.push_str(item.as_ref());
            before = separator;
        }
        text
    }
}

impl<Items: Iterator> Collect for Items {}

pub trait PushAll<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}
