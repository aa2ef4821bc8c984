//! The sets, the LL(1) table and the checks of a grammar's rules.

mod checks;
mod oracle;
mod sets;
