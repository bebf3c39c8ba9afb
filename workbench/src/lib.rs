//! Tools for people who write grammars: examples, readable traces, and pictures of graphs.

pub mod examples;
pub mod induce;
mod isomorphism;
pub mod picture;
pub mod trace;

pub use isomorphism::is_same_graph;
