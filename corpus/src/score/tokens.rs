//! The tokenisation `13a`, on which published BLEU figures rest. Its oddities are part of the measure.

/// What test sets in SGML hold, in the order in which it is undone: `&amp;lt;` is `<`.
const MARKUP: [(&str, &str); 6] =
    [("<skipped>", ""), ("-\n", ""), ("&quot;", "\""), ("&amp;", "&"), ("&lt;", "<"), ("&gt;", ">")];

/// A text with blanks between its tokens.
pub(super) struct Tokens(String);

impl Tokens {
    pub fn of(text: &str) -> Self {
        let mut text = text.trim_end_matches(is_blank).to_owned();
        for (markup, plain) in MARKUP {
            if text.contains(markup) {
                text = text.replace(markup, plain);
            }
        }
        // The blanks at the ends give the first and the last character a neighbour that is no digit.
        let mut spaced = String::with_capacity(2 * text.len());
        for c in [' '].into_iter().chain(text.chars()).chain([' ']) {
            if c.is_ascii_punctuation() && !matches!(c, '\'' | '-' | '.' | ',') {
                spaced.extend([' ', c, ' ']);
            } else {
                spaced.push(c);
            }
        }
        let is_stop = |c| matches!(c, '.' | ',');
        let spaced =
            part_pairs(&spaced, |a, b| (!a.is_ascii_digit() && is_stop(b)).then_some([a, ' ', b, ' ']));
        let spaced =
            part_pairs(&spaced, |a, b| (is_stop(a) && !b.is_ascii_digit()).then_some([' ', a, ' ', b]));
        Self(part_pairs(&spaced, |a, b| (a.is_ascii_digit() && b == '-').then_some([a, ' ', b, ' '])))
    }

    /// The tokens without case. Going through the capitals joins small letters that share one, as `σ` and
    /// `ς` do.
    pub fn folded(&self) -> Self {
        Self(self.0.to_lowercase().to_uppercase().to_lowercase())
    }

    pub fn list(&self) -> Vec<&str> {
        self.0.split(is_blank).filter(|token| !token.is_empty()).collect()
    }
}

/// White space as sacreBLEU has it from Python, which adds the four ASCII separators to Unicode's.
pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{1c}'..='\u{1f}')
}

/// Rewrites pairs of neighbours from the left. Pairs do not overlap, which is why `a..5` ends in `.5`.
fn part_pairs(text: &str, parted: impl Fn(char, char) -> Option<[char; 4]>) -> String {
    let mut result = String::with_capacity(text.len() + 16);
    let mut chars = text.chars().peekable();
    while let Some(first) = chars.next() {
        match chars.peek().and_then(|&second| parted(first, second)) {
            Some(pair) => {
                result.extend(pair);
                chars.next();
            }
            None => result.push(first),
        }
    }
    result
}

#[cfg(test)]
mod tests {
    use super::Tokens;

    /// The expected tokens are those of sacreBLEU 2.6.0.
    #[test]
    fn splits_as_13a_does() {
        for (text, tokens) in [
            ("It's well-known (mostly).", "It's well-known ( mostly ) ."),
            ("1,250.75 in 1990-95, -3 or .5.", "1,250.75 in 1990 - 95 , -3 or . 5 ."),
            ("a..5", "a . .5"),
            ("&quot;A&amp;B&quot; &amp;lt; &amp;quot;", "\" A & B \" < & quot ;"),
            ("sea-\nside<skipped> up-\n", "seaside up-"),
            ("«Так»,\u{a0}¿no?\u{1f}好。", "«Так» , ¿no ? 好。"),
        ] {
            assert_eq!(Tokens::of(text).list().join(" "), tokens);
        }
    }
}
