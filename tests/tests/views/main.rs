//! Typed views and the fold.

mod accessors;
mod fold;
mod limits;
mod names;
mod partial;
mod random;
mod traits;

mod expr {
    include!(concat!(env!("OUT_DIR"), "/expr.rs"));
}
mod fields {
    include!(concat!(env!("OUT_DIR"), "/fields.rs"));
}
mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}
mod lua {
    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}
