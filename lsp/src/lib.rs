//! The language server behind `unlc lsp`. Its interface is the protocol, so this crate's own is not stable.
//!
//! `server` takes the messages in order, and answers each request on a thread of its own from the texts as they
//! were then. `checker` runs the compiler on one more thread. Features that need only names do not wait for it.
#![doc(hidden)]

mod checker;
mod client;
mod disk;
mod features;
mod names;
mod outline;
mod project;
mod root;
mod search;
mod server;
mod standard;
mod text;
mod uri;
mod workspace;

pub use server::serve;
pub use standard::Standard;
