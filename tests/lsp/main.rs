//! `unlc lsp`, through the protocol.
#![cfg(unix)]
#![allow(clippy::expect_used, clippy::panic, clippy::unwrap_used)]

mod completion;
mod diagnostics;
mod editor;
mod examples;
mod fixes;
mod hover;
mod navigation;
mod rename;
mod robustness;
mod structure;

use serde_json::Value;

/// A string field of each element.
fn each<'a>(list: &'a Value, key: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().map(|element| element.pointer(key).unwrap().as_str().unwrap()).collect()
}

const NOTHING: [&str; 0] = [];
