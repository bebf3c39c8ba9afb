//! The compiler and the machine, through their libraries.
#![allow(clippy::expect_used, clippy::panic, clippy::unwrap_used)]

mod agreement;
mod bundles;
mod cases;
mod debugging;
mod diagnostics;
mod documents;
mod examples;
mod extension;
mod induction;
mod layers;
mod limits;
mod markov;
mod morphology;
mod numerals;
mod ontology;
mod parsing;
mod random;
mod reference;
mod sessions;
mod sources;
mod standard_library;
mod steps;
mod wording;
