//! Writes an entry as a line that scans to an equal entry.

use std::fmt::{self, Display, Formatter};

use super::{Entry, Feature, Form, Headword};
use crate::At;

impl Display for Entry<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "[{}]{{{}}}", self.headword, self.id)?;
        if let Some(uw) = &self.uw {
            write!(f, "\"{uw}\"")?;
        }
        write_features(f, &self.features)?;
        write!(f, "<{},{},{}>;", self.language, self.frequency, self.priority)
    }
}

impl Display for Form<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(text) => f.write_str(text),
            Self::Regex(regex) => write!(f, "/{regex}/"),
        }
    }
}

impl Display for Headword<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole(form) => form.fmt(f),
            Self::Parts(parts) => parts.iter().try_for_each(|(before, form)| write!(f, "{before}[{form}]")),
        }
    }
}

impl Display for Feature<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tag(tag) => f.write_str(tag),
            Self::Pair(attribute, value) => write!(f, "{attribute}={value}"),
            Self::RuleSet(set) => set.fmt(f),
            Self::Part(number, features) => {
                write!(f, "#{number:02}")?;
                write_features(f, features)
            }
        }
    }
}

fn write_features(f: &mut Formatter<'_>, features: &[At<Feature<'_>>]) -> fmt::Result {
    let features: Vec<String> = features.iter().map(ToString::to_string).collect();
    write!(f, "({})", features.join(","))
}
