//! The kinds of file that people write.

/// The language that a file is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SourceKind {
    Dictionary,
    /// T-rules and D-rules.
    Rules,
    /// N-rules.
    Normalization,
    Tagset,
    Morphology,
    Markov,
    /// Numerals and included schemes, which are in the full notation whatever they start with.
    FullMarkov,
    Ontology,
    /// An APCFG.
    Phrases,
    Examples,
    /// A UNL document.
    Document,
    /// `unl.toml`.
    Manifest,
}

impl SourceKind {
    pub const EXTENSIONS: [(&str, Self); 10] = [
        ("dic", Self::Dictionary),
        ("rules", Self::Rules),
        ("nrules", Self::Normalization),
        ("tags", Self::Tagset),
        ("morph", Self::Morphology),
        ("markov", Self::Markov),
        ("gao", Self::Ontology),
        ("apcfg", Self::Phrases),
        ("examples", Self::Examples),
        ("unl", Self::Document),
    ];

    /// What the extension says. It counts only for a file that no project lists.
    pub fn by_extension(file_name: &str) -> Option<Self> {
        let (_, extension) = file_name.rsplit_once('.')?;
        Self::EXTENSIONS.iter().find(|known| known.0.eq_ignore_ascii_case(extension)).map(|known| known.1)
    }
}
