//! What the descent functions of format 1 need in order to compile. No [`Descent`] exists, so they never run.

use core::convert::Infallible;
use core::marker::PhantomData;

use crate::Kind;

pub struct Descent<'d, 't>(Infallible, PhantomData<(&'d (), &'t ())>);

#[derive(Clone, Copy, Debug)]
pub struct GiveUp;

#[derive(Clone, Copy, Debug)]
pub struct Start;

impl Descent<'_, '_> {
    pub fn begin(&self, _outer: Start) -> Result<Start, GiveUp> {
        match self.0 {}
    }

    pub fn peek<K: Kind>(&self) -> K {
        match self.0 {}
    }

    pub fn bump(&mut self) {
        match self.0 {}
    }

    pub fn expect(&mut self, _token: impl Kind) -> Result<(), GiveUp> {
        match self.0 {}
    }

    pub fn close(&mut self, _node: impl Kind, _start: Start) {
        match self.0 {}
    }

    pub fn sees(&self, _guard: u16) -> bool {
        match self.0 {}
    }

    pub fn soften(&mut self, _row: u16) -> Result<(), GiveUp> {
        match self.0 {}
    }
}
