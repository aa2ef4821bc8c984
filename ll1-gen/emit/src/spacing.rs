//! Blank lines between items. `prettyplease` leaves none, but prints an item without tokens as one.

use syn::{ImplItem, Item, Visibility};

pub fn space_out(items: &mut Vec<Item>) {
    for mut item in std::mem::take(items) {
        match &mut item {
            Item::Mod(syn::ItemMod { content: Some((_, inner)), .. }) => space_out(inner),
            Item::Impl(block) => space_out_members(&mut block.items),
            _ => {}
        }
        if !items.is_empty() && !is_minor(&item) {
            items.push(Item::Verbatim(Default::default()));
        }
        items.push(item);
    }
}

fn space_out_members(members: &mut Vec<ImplItem>) {
    for member in std::mem::take(members) {
        let stands_apart = match &member {
            ImplItem::Const(constant) => !constant.attrs.is_empty(),
            ImplItem::Type(alias) => !alias.attrs.is_empty(),
            _ => true,
        };
        if !members.is_empty() && stands_apart {
            members.push(ImplItem::Verbatim(Default::default()));
        }
        members.push(member);
    }
}

/// Private imports, data and macro calls without a comment stay close to what is before them.
fn is_minor(item: &Item) -> bool {
    let (attributes, visibility) = match item {
        Item::Use(import) => (&import.attrs, &import.vis),
        Item::Const(constant) => (&constant.attrs, &constant.vis),
        Item::Static(data) => (&data.attrs, &data.vis),
        Item::Macro(call) => (&call.attrs, &Visibility::Inherited),
        _ => return false,
    };
    attributes.is_empty() && matches!(visibility, Visibility::Inherited)
}
