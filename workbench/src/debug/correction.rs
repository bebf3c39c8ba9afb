//! Errors that the user names, by the numbers of words.

use std::ops::Range;

use super::error::numbered;
use super::mistakes::tokens;
use super::{Error, Goal};

/// One error in a text. Words and letters count from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Correction {
    /// These two words must change places.
    Swap(usize, usize),
    /// The text is missing after this word, or at the start for 0.
    Missing(usize, String),
    /// This word must go.
    Superfluous(usize),
    /// This word, or these letters of it, should be the text.
    Letters(usize, Option<(usize, usize)>, String),
}

/// Blanks part words. The signs at the ends of one do not belong to it, unless it has nothing else.
pub(super) fn words(text: &str) -> Vec<Range<usize>> {
    let word = |chunk: &str| {
        let start = chunk.as_ptr().addr() - text.as_ptr().addr();
        let mut solid =
            tokens(chunk).into_iter().filter(|token| chunk[token.clone()].contains(char::is_alphanumeric));
        let first = solid.next().unwrap_or(0..chunk.len());
        start + first.start..start + solid.next_back().unwrap_or(first).end
    };
    text.split_whitespace().map(word).collect()
}

/// The bytes of a word or of the whole text, or of some of its letters.
pub(super) fn stretch(
    text: &str,
    word: Option<usize>,
    letters: Option<(usize, usize)>,
) -> Result<Range<usize>, Error> {
    let whole = word.map_or(Ok(0..text.len()), |word| numbered(&words(text), word, "word").cloned())?;
    let Some((first, last)) = letters else { return Ok(whole) };
    let all = text[whole.clone()]
        .char_indices()
        .map(|(at, letter)| whole.start + at..whole.start + at + letter.len_utf8());
    let all: Vec<_> = all.collect();
    Ok(numbered(&all, first.min(last), "letter")?.start..numbered(&all, first.max(last), "letter")?.end)
}

fn with_first_letter(text: &str, change: fn(&str) -> String) -> String {
    let Some((at, letter)) = text.char_indices().find(|own| own.1.is_alphabetic()) else {
        return text.to_owned();
    };
    let (before, after) = (&text[..at], &text[at + letter.len_utf8()..]);
    [before, &change(&letter.to_string()), after].concat()
}

fn with_corrections(text: &str, corrections: &[Correction]) -> Result<String, Error> {
    let word = |number: usize| stretch(text, Some(number), None);
    let goes = |number: usize| corrections.contains(&Correction::Superfluous(number));
    let mut edits = Vec::<(Range<usize>, String)>::new();
    for correction in corrections {
        match *correction {
            Correction::Swap(a, b) => {
                edits.extend([(word(a)?, text[word(b)?].to_owned()), (word(b)?, text[word(a)?].to_owned())])
            }
            Correction::Missing(0, ref new) => {
                let first = word(1).map(|first| (first.start..first.start, format!("{new} ")));
                edits.push(first.unwrap_or((0..0, new.clone())));
            }
            Correction::Missing(after, ref new) => {
                let blank = if new.starts_with(char::is_alphanumeric) { " " } else { "" };
                edits.push((word(after)?.end..word(after)?.end, format!("{blank}{new}")));
            }
            Correction::Superfluous(number) if number > 1 && goes(number - 1) => _ = word(number)?,
            Correction::Superfluous(number) => {
                let (start, last) = (word(number)?.start, (number..).take_while(|&own| goes(own)).last());
                let end = word(last.unwrap_or(number))?.end;
                let (before, after) =
                    (text[..start].trim_end().len(), text.len() - text[end..].trim_start().len());
                edits.push((if after > end { start..after } else { before..end }, String::new()));
            }
            Correction::Letters(number, letters, ref new) => {
                edits.push((stretch(text, Some(number), letters)?, new.clone()))
            }
        }
    }
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    let (mut corrected, mut copied) = (String::new(), 0);
    for (range, new) in edits {
        let kept = text.get(copied..range.start);
        corrected
            .extend([kept.ok_or_else(|| Error::request("two of the errors are in the same word"))?, &new]);
        copied = range.end;
    }
    Ok(unlc_text::clean((corrected + &text[copied..]).trim().to_owned()))
}

impl Goal {
    /// The text with these errors corrected. Each counts the words of the text as it is.
    pub fn corrected(text: &str, corrections: &[Correction]) -> Result<Self, Error> {
        use Correction::{Missing, Superfluous, Swap};
        let (small, mut variants) =
            (with_first_letter(text, str::to_lowercase), vec![with_corrections(text, corrections)?]);
        if corrections
            .iter()
            .any(|own| matches!(own, Swap(1, _) | Swap(_, 1) | Missing(0, _) | Superfluous(1)))
        {
            variants.insert(0, with_corrections(&small, corrections)?);
            let capitalised: Vec<_> =
                variants.iter().map(|own| with_first_letter(own, str::to_uppercase)).collect();
            let at = if small == text { variants.len() } else { 0 };
            variants.splice(at..at, capitalised);
        }
        Ok(Self { text: variants.remove(0), graphs: None, variants })
    }
}

#[cfg(test)]
mod tests {
    use super::Correction::*;
    use super::*;

    #[test]
    fn corrections_leave_the_signs_in_place() {
        let corrected = |errors: &[Correction]| {
            Goal::corrected("¿Aa bb, cc?", errors).map(|goal| goal.text).map_err(|error| error.to_string())
        };
        assert_eq!(corrected(&[Swap(3, 2)]).unwrap(), "¿Aa cc, bb?");
        assert_eq!(
            corrected(&[Missing(0, "xx".into()), Missing(3, "yy".into())]).unwrap(),
            "¿Xx aa bb, cc yy?"
        );
        assert_eq!(corrected(&[Superfluous(1), Superfluous(3)]).unwrap(), "¿Bb,?");
        assert_eq!(corrected(&[Superfluous(3), Superfluous(2)]).unwrap(), "¿Aa?");
        assert_eq!(corrected(&[Letters(2, Some((2, 2)), "жж".into())]).unwrap(), "¿Aa bжж, cc?");
        assert_eq!(corrected(&[Superfluous(4)]).unwrap_err(), "there is no word 4; they go from 1 to 3");
        assert_eq!(corrected(&[Swap(2, 2)]).unwrap_err(), "two of the errors are in the same word");
    }
}
