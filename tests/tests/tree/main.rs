//! The untyped tree: navigation, positions, trivia and printing.

mod navigation;
mod owned;
mod positions;
mod scale;
mod text;

mod nest {
    include!(concat!(env!("OUT_DIR"), "/nest.rs"));
}
