//! Gets the lines of a document out of a saved web page.
//!
//! The exports leave `<` and `>` raw inside UWs (`mod<thing`), which an HTML parser would take for
//! tags. So only the names of real elements count as markup here.

const LINE_ELEMENTS: [&str; 9] = ["br", "p", "div", "pre", "tr", "li", "hr", "body", "html"];
const INLINE_ELEMENTS: [&str; 18] = [
    "a", "b", "i", "u", "em", "strong", "span", "font", "code", "tt", "table", "tbody", "td", "meta", "link",
    "head", "ul", "center",
];
/// Elements whose content is not shown.
const HIDDEN_ELEMENTS: [&str; 3] = ["title", "script", "style"];

#[derive(Default)]
pub(super) struct Page {
    /// What ends the tag, comment or hidden element that an earlier line left open.
    closer: Option<String>,
}

impl Page {
    /// The lines of text that one line of the page shows.
    pub fn lines(&mut self, mut source: &str) -> Vec<String> {
        let (mut lines, mut line) = (Vec::new(), String::new());
        let lower = source.to_ascii_lowercase();
        while !source.is_empty() {
            let rest = &lower[lower.len() - source.len()..];
            if let Some(closer) = &self.closer {
                let Some(at) = rest.find(closer.as_str()) else { break };
                source = &source[at + closer.len()..];
                self.closer = None;
            } else if let Some((closer, ends_line)) = markup(rest) {
                lines.extend(ends_line.then(|| std::mem::take(&mut line)));
                self.closer = Some(closer);
            } else {
                let length =
                    source.bytes().skip(1).position(|byte| byte == b'<').map_or(source.len(), |at| at + 1);
                line.push_str(&source[..length]);
                source = &source[length..];
            }
        }
        lines.extend((!line.trim().is_empty()).then_some(line));
        lines.iter().map(|line| html_escape::decode_html_entities(line).replace('\u{a0}', " ")).collect()
    }
}

/// If markup starts the lower-case `text`: what ends it, and whether it ends a line.
fn markup(text: &str) -> Option<(String, bool)> {
    let tag = text.strip_prefix('<')?;
    if tag.starts_with(['!', '?']) {
        return Some((if tag.starts_with("!--") { "-->" } else { ">" }.to_owned(), false));
    }
    let name = tag.trim_start_matches('/');
    let (name, after) = name.split_at(name.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(name.len()));
    match name {
        _ if !after.is_empty() && !after.starts_with(['>', '/', ' ', '\t']) => None,
        _ if HIDDEN_ELEMENTS.contains(&name) && !tag.starts_with('/') => Some((format!("</{name}>"), false)),
        _ if LINE_ELEMENTS.contains(&name) => Some((">".to_owned(), true)),
        _ => INLINE_ELEMENTS.contains(&name).then(|| (">".to_owned(), false)),
    }
}
