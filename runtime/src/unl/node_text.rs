//! One node as a document writes it: `book(icl>thing):01.@pl`, `"Paris"` or `:02.@def`.

use std::borrow::Cow;
use std::fmt;

#[derive(Debug, Default, PartialEq)]
pub(super) struct NodeText<'a> {
    pub uw: Cow<'a, str>,
    pub is_quoted: bool,
    pub id: &'a str,
    pub attributes: Vec<&'a str>,
}

impl<'a> NodeText<'a> {
    /// Reads the id and the attributes from the end, where they may stand in either order.
    pub fn parse(text: &'a str) -> Self {
        let mut node = Self::default();
        let mut rest = text.trim();
        while let Some(at) = rest.rfind([':', '@', ')', '"', ']']) {
            let (before, name) = (rest[..at].trim_end(), rest[at + 1..].trim_start());
            match (rest.as_bytes()[at], before.strip_suffix('.')) {
                (b'@', Some(before)) if !name.is_empty() => {
                    node.attributes.push(&rest[at..]);
                    rest = before.trim_end();
                }
                (b':', _) if node.id.is_empty() && is_id(name) => (node.id, rest) = (name, before),
                _ => break,
            }
        }
        node.attributes.reverse();
        let inside = |open, close| rest.strip_prefix(open).and_then(|inner: &str| inner.strip_suffix(close));
        node.is_quoted = inside("\"", "\"").is_some();
        node.uw = match inside("\"", "\"").or_else(|| inside("[[", "]]")) {
            Some(escaped) => unescape(escaped),
            None => without_authority(rest).into(),
        };
        node
    }
}

pub(super) fn is_id(text: &str) -> bool {
    (1..=4).contains(&text.len())
        && text.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_uppercase())
}

fn without_authority(uw: &str) -> &str {
    let locator = uw.strip_prefix("ucl://").and_then(|rest| rest.rsplit('/').next());
    let name = uw.strip_prefix("ucn:").and_then(|rest| rest.split_once(':')).map(|(_, name)| name);
    locator.or(name).unwrap_or(uw)
}

fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let mut characters = text.chars().peekable();
    let next = || {
        let c = characters.next()?;
        Some(characters.next_if(|next| c == '\\' && matches!(next, '\\' | '"' | ']')).unwrap_or(c))
    };
    std::iter::from_fn(next).collect()
}

/// The length of the node that starts `text`: up to the first of `stops` that is outside its own
/// brackets and quotes. `None` if there is no such stop.
pub(super) fn length(text: &str, stops: &[&str]) -> Option<usize> {
    let start = text.len() - text.trim_start().len();
    let bytes = text.as_bytes();
    let closer =
        [("\"", "\""), ("[[", "]]")].into_iter().find(|(opener, _)| text[start..].starts_with(opener));
    let mut at = start;
    if let Some((opener, closer)) = closer {
        at += opener.len();
        while at < bytes.len() && !bytes[at..].starts_with(closer.as_bytes()) {
            at += if bytes[at] == b'\\' { 2 } else { 1 };
        }
    }
    let mut depth = 0_usize;
    (at..=bytes.len()).find(|&at| {
        let stops_here = depth == 0
            && stops.iter().any(|stop| {
                if stop.is_empty() { at == bytes.len() } else { bytes[at..].starts_with(stop.as_bytes()) }
            });
        match bytes.get(at) {
            Some(b'(') => depth += 1,
            Some(b')') => depth = depth.saturating_sub(1),
            _ => {}
        }
        stops_here
    })
}

pub(super) fn write_temporary(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    write!(f, "\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// Writes a UW, in `[[ ]]` if it would otherwise be read as something else.
pub(super) fn write_uw(f: &mut fmt::Formatter<'_>, uw: &str) -> fmt::Result {
    let reads_back = || {
        !uw.starts_with(['[', '{', ';', '"', '<'])
            && length(uw, &[",", ")", "[/", "{/", ""]) == Some(uw.len())
            && NodeText::parse(uw) == NodeText { uw: uw.into(), ..NodeText::default() }
    };
    if uw.bytes().all(|byte| byte.is_ascii_alphanumeric()) || reads_back() {
        f.write_str(uw)
    } else {
        write!(f, "[[{}]]", uw.replace('\\', "\\\\").replace(']', "\\]"))
    }
}
