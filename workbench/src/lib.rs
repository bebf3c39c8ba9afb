//! Tools for people who write grammars: examples, a debugger, readable traces, and trees and pictures.

pub mod debug;
pub mod examples;
#[doc(hidden)]
pub mod explain;
pub mod induce;
mod isomorphism;
pub mod picture;
mod quoted;
pub mod trace;
pub mod trees;

pub use isomorphism::is_same_graph;
#[doc(hidden)]
pub use quoted::Quoted;
