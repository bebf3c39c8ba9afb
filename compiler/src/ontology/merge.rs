//! Gathers what the files say of each synset and attribute. A name may be used before it is declared.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use unlc_syntax::At;
use unlc_syntax::lines::Name;
use unlc_syntax::ontology::{self as syntax, File, LinkKind, Restriction, Statement};
use unlc_syntax::phrases::Symbol;

use super::{NO_LANGUAGE, Reporter, Spot, Synsets};
use crate::Code;
use crate::finding::Finding;
use crate::lower::tables::Table;

/// The language that a line is meant for. `None` is whichever lists the file.
pub type Addressee<'a> = Option<&'a str>;

#[derive(Default)]
pub struct Merged<'a> {
    /// In the order of their declarations, which is how they are numbered here.
    pub synsets: Vec<Synset<'a>>,
    pub names: Synsets,
    pub domains: Table<String>,
    pub attributes: FxHashMap<&'a str, Vec<Declared<'a>>>,
    pub markers: FxHashMap<&'a str, (&'a str, Option<Spot>)>,
    links: FxHashMap<(LinkKind, u32, u32), Spot>,
}

pub struct Synset<'a> {
    pub name: &'a str,
    pub numbers: Vec<(&'a str, Spot)>,
    pub spot: Spot,
    pub language: Addressee<'a>,
    description: Option<(&'a str, Spot)>,
    pub domains: Vec<u32>,
    pub hypernyms: Vec<(u32, Spot)>,
    /// Each with whether the link is optional.
    pub related: Vec<(u32, bool)>,
    pub frame: Vec<Argument<'a>>,
    pub expressions: Vec<(&'a syntax::Expression, Addressee<'a>, Spot)>,
}

pub struct Argument<'a> {
    pub number: u8,
    pub relation: Option<(&'a Name, Spot)>,
    /// `None` if the line names no synset.
    pub kinds: Option<(Vec<u32>, Spot)>,
    /// The first line that is of no use unless an expression has this argument.
    pub awaits_mention: Option<Spot>,
    pub spot: Spot,
}

/// One declaration of an attribute.
pub struct Declared<'a> {
    pub name: &'a Name,
    pub form: Option<&'a At<Symbol>>,
    pub language: Addressee<'a>,
    pub spot: Spot,
}

/// A statement, with the `language` and `domain` lines that it stands under.
struct Line<'a> {
    statement: &'a Statement,
    spot: Spot,
    language: Addressee<'a>,
    domain: Option<&'a str>,
}

fn lines(files: &[Rc<File>]) -> impl Iterator<Item = Line<'_>> {
    files.iter().enumerate().flat_map(|(file, tree)| {
        let (mut language, mut domain) = (None, None);
        tree.statements.iter().map(move |At { value: statement, span }| {
            match statement {
                Statement::Language(code) => language = Some(code.as_str()),
                Statement::Domain(name) => domain = Some(name.as_str()),
                _ => {}
            }
            Line { statement, spot: Spot { file, span: *span }, language, domain }
        })
    })
}

pub(super) fn merge<'a>(prelude: &'a File, files: &'a [Rc<File>], reporter: &mut Reporter<'_>) -> Merged<'a> {
    let mut merged = Merged::default();
    for statement in &prelude.statements {
        if let Statement::Marker { word, language } = &statement.value {
            merged.markers.insert(word, (language, None));
        }
    }
    for line in lines(files) {
        match line.statement {
            Statement::Synset(synset) => merged.declare(synset, &line, reporter),
            Statement::Attribute { name, form } => {
                let declared =
                    Declared { name, form: form.as_ref(), language: line.language, spot: line.spot };
                merged.attribute(declared, reporter);
            }
            Statement::Marker { word, language } => {
                match merged.markers.insert(word, (language, Some(line.spot))) {
                    Some((known, Some(earlier))) if known != language.value => {
                        merged.markers.insert(word, (known, Some(earlier)));
                        reporter.conflict(
                            line.spot,
                            format!("language for the marker `{}`", word.value),
                            earlier,
                        );
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }
    // The standard numbers go first, so that a clash is reported in the project's file.
    let (standard, own): (Vec<_>, Vec<_>) =
        lines(files).partition(|line| reporter.is_standard(line.spot.file));
    for line in standard.into_iter().chain(own) {
        if let Statement::Synset(synset) = line.statement {
            merged.add_numbers(synset, line.spot.file, reporter);
        }
    }
    for Line { statement, spot: Spot { file, .. }, language, .. } in lines(files) {
        match statement {
            Statement::Link { kind, from, to } => {
                let from = reporter.checked(file, merged.names.resolve(from));
                to.iter().for_each(|to| merged.link(*kind, from, to, file, reporter));
            }
            Statement::Synset(synset) => {
                let Some(number) = merged.names.get(&synset.name) else { continue };
                synset
                    .hypernyms
                    .iter()
                    .for_each(|to| merged.link(LinkKind::Hypernym, Some(number), to, file, reporter));
                synset
                    .restrictions
                    .iter()
                    .for_each(|line| merged.restrict(number, line, (file, language), reporter));
                let expressions = synset
                    .expressions
                    .iter()
                    .map(|line| (&line.value, language, Spot { file, span: line.span }));
                merged.synsets[number as usize].expressions.extend(expressions);
            }
            _ => {}
        }
    }
    merged
}

impl<'a> Merged<'a> {
    fn declare(&mut self, written: &'a syntax::Synset, line: &Line<'a>, reporter: &mut Reporter<'_>) {
        let spot = Spot { span: written.name.span, ..line.spot };
        let known = self.names.get(&written.name);
        if known.is_none() {
            self.names.numbers.insert(written.name.value.clone(), self.synsets.len() as u32);
            let (description, domains, hypernyms, related, frame, expressions) = Default::default();
            let (name, language) = (&written.name, line.language);
            self.synsets.push(Synset {
                name,
                numbers: Vec::new(),
                spot,
                language,
                description,
                domains,
                hypernyms,
                related,
                frame,
                expressions,
            });
        }
        let number = known.map_or(self.synsets.len() - 1, |number| number as usize);
        let synset = &mut self.synsets[number];
        // A project that adds to a standard synset does not make its name a word.
        if reporter.is_standard(spot.file) && !reporter.is_standard(synset.spot.file) {
            (synset.language, synset.spot) = (line.language, spot);
        }
        let domain =
            line.domain.map(|name| self.domains.add(name)).filter(|domain| !synset.domains.contains(domain));
        synset.domains.extend(domain);
        let syntax::Synset { numbers, hypernyms, expressions, restrictions, .. } = written;
        let has_body = numbers.len() + hypernyms.len() + expressions.len() + restrictions.len() > 0;
        match (&written.description, synset.description) {
            (Some(text), None) => synset.description = Some((text, Spot { span: text.span, ..spot })),
            (Some(text), Some((known, earlier))) if known != text.value => reporter.conflict(
                Spot { span: text.span, ..spot },
                format!("description of `{}`", synset.name),
                earlier,
            ),
            _ if known.is_some() && domain.is_none() && !has_body => reporter.repeated(spot, synset.spot),
            _ => {}
        }
    }

    /// Numbers are names too, so they are added once all synsets are declared.
    fn add_numbers(&mut self, written: &'a syntax::Synset, file: usize, reporter: &mut Reporter<'_>) {
        let Some(own) = self.names.get(&written.name) else { return };
        for number in &written.numbers {
            let spot = Spot { file, span: number.span };
            let Some(owner) = self.names.get(number) else {
                self.names.numbers.insert(number.value.clone(), own);
                self.synsets[own as usize].numbers.push((number, spot));
                continue;
            };
            let known = &self.synsets[owner as usize];
            let earlier =
                known.numbers.iter().find(|old| old.0 == number.value).map_or(known.spot, |old| old.1);
            if owner == own {
                reporter.repeated(spot, earlier);
            } else {
                let message = format!("{} already names the synset `{}`", number.value, known.name);
                reporter.beside(Code::DuplicateName, spot, message, earlier);
            }
        }
    }

    fn attribute(&mut self, new: Declared<'a>, reporter: &mut Reporter<'_>) {
        let known = self.attributes.entry(new.name).or_default();
        let alike =
            known.iter().find(|old| old.language == new.language && old.form.is_some() == new.form.is_some());
        match alike {
            Some(old) if old.form == new.form => reporter.repeated(new.spot, old.spot),
            Some(old) => reporter.conflict(new.spot, format!("form for `{}`", new.name.value), old.spot),
            None => known.push(new),
        }
    }

    fn link(
        &mut self,
        kind: LinkKind,
        from: Option<u32>,
        to: &Name,
        file: usize,
        reporter: &mut Reporter<'_>,
    ) {
        let spot = Spot { file, span: to.span };
        let Some((from, to)) = from.zip(reporter.checked(file, self.names.resolve(to))) else { return };
        match self.links.entry((kind, from, to)) {
            Entry::Occupied(earlier) => return reporter.repeated(spot, *earlier.get()),
            Entry::Vacant(entry) => entry.insert(spot),
        };
        if kind == LinkKind::Hypernym {
            self.synsets[from as usize].hypernyms.push((to, spot));
        } else if from == to {
            reporter
                .report(file, Finding::new(Code::IgnoredLine, spot.span, "this links a synset to itself"));
        } else {
            let is_optional = matches!(kind, LinkKind::OptionalParts | LinkKind::OptionalAssociations);
            self.synsets[from as usize].related.push((to, is_optional));
            self.synsets[to as usize].related.push((from, is_optional));
        }
    }

    /// One line may name an argument's relation and another its kinds.
    fn restrict(
        &mut self,
        synset: u32,
        line: &'a At<Restriction>,
        (file, language): (usize, Addressee<'_>),
        reporter: &mut Reporter<'_>,
    ) {
        let (spot, number) = (Spot { file, span: line.span }, line.number);
        let mut kinds: Vec<u32> =
            line.kinds.iter().filter_map(|kind| reporter.checked(file, self.names.resolve(kind))).collect();
        kinds.sort_unstable();
        kinds.dedup();
        let Synset { name, frame, .. } = &mut self.synsets[synset as usize];
        let kinds = (!kinds.is_empty()).then_some((kinds, spot));
        let relation = line.relation.as_ref().map(|relation| (relation, spot));
        // A relation alone, and whatever belongs to no language, describes the concept and not its wording.
        let is_of_concept = language == Some(NO_LANGUAGE) || relation.is_some() && line.kinds.is_empty();
        let awaits_mention = (!is_of_concept).then_some(spot);
        let Some(known) = frame.iter_mut().find(|argument| argument.number == number) else {
            return frame.push(Argument { number, relation, kinds, awaits_mention, spot });
        };
        known.awaits_mention = known.awaits_mention.or(awaits_mention);
        match ((&known.relation, &relation), (&known.kinds, &kinds)) {
            ((Some(old), Some(new)), _) if old.0 != new.0 => {
                reporter.conflict(spot, format!("relation for argument {number} of `{name}`"), old.1)
            }
            (_, (Some(old), Some(new))) if old.0 != new.0 => {
                reporter.conflict(spot, format!("restriction for argument {number} of `{name}`"), old.1)
            }
            ((None, Some(_)), _) | (_, (None, Some(_))) => {
                (known.relation, known.kinds) = (known.relation.or(relation), known.kinds.take().or(kinds))
            }
            _ => reporter.repeated(spot, known.spot),
        }
    }
}
