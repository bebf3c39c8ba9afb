//! Letters are wrong, though no text is misspelt: the word has a wrong feature, lacks an affix, is irregular, or
//! should be another word.

use std::ops::Range;

use unlc_runtime::probe::{Derivation, Node, Note, Pass};
use unlc_syntax::lines::{bare_or_quoted, quoted};
use unlc_syntax::rules::{Affix, ItemKind, Sign, Text};
use unlc_syntax::{SourceKind, dictionary, morphology};

use super::case::{Case, Edit, Lead, Mender, Proposals};
use super::literals::{self, is_another_word, small};
use super::site::line_bytes;
use super::slots::{matched, slots};
use super::vocabulary::occurrences;
use super::{Reach, new_rules};
use crate::Quoted;
use crate::debug::SourceRole;
use crate::debug::blame::{Fact, readings};
use crate::debug::layout::{self, HEADWORD, STRING};
use crate::debug::mistakes::common_ends;
use crate::debug::workshop::Addition;

pub struct WrongLetters<'m> {
    pub word: &'m Range<usize>,
    pub wanted: &'m str,
}

/// The action that makes one string of another, if they share most of the first, and the ending that it needs.
fn affix<'t>(old: &'t str, new: &str) -> Option<(String, &'t str)> {
    let (start, _) = common_ends(old, new);
    match new.strip_suffix(old) {
        Some(prefix) => Some((format!("{}<0", quoted(prefix)), "")).filter(|_| !prefix.is_empty()),
        None if start == old.len() => Some((format!("0>{}", quoted(&new[start..])), "")),
        None => (start * 2 >= old.len())
            .then(|| (format!("{}>{}", quoted(&old[start..]), quoted(&new[start..])), &old[start..])),
    }
}

pub fn derivation<'r>(pass: &'r Pass, node: &Node) -> Option<&'r Derivation> {
    pass.steps.iter().flat_map(|step| &step.notes).find_map(|note| match note {
        Note::Inflected { node: id, form } if *id == node.id => Some(form),
        _ => None,
    })
}

/// Gives the features that a lead wrote other values, or leaves them out. `wanted` are tags that would be right.
pub fn change_features(case: &Case<'_>, lead: &Lead<'_>, wanted: &[String], proposals: &mut Proposals) {
    let (site, is_entry) = (&lead.site, lead.site.role == SourceRole::Entry);
    let bytes = if is_entry || site.rule().is_some() { site.result_bytes() } else { return };
    let features = lead.suspect.facts.iter().filter_map(|(fact, weight)| match fact {
        Fact::Feature(id, name) => Some((lead.step.state.node(*id)?, name, weight / lead.suspect.weight)),
        _ => None,
    });
    for (node, name, share) in features.take(4) {
        let pairs = node
            .features
            .iter()
            .filter_map(|own| own.split_once('='))
            .filter(|pair| pair.0 == name || pair.1 == name);
        for (attribute, value) in pairs {
            let Some(at) = occurrences(&site.text[bytes.clone()], &format!("{attribute}={value}")).last()
            else {
                continue;
            };
            let start = bytes.start + at + attribute.len() + 1;
            let mut others = case.vocabulary.values(lead.pass, &site.text, attribute);
            others.retain(|other| other != value);
            others.sort_by_key(|other| !wanted.contains(other));
            for (rank, other) in (1..).zip(others.into_iter().take(if is_entry { 2 } else { 5 })) {
                let (deed, prior) = (
                    format!("give {attribute}={other} in place of {value}"),
                    if wanted.contains(&other) { 0.9 } else { 0.5 },
                );
                proposals.revise(
                    lead,
                    vec![(start..start + value.len(), other)],
                    deed,
                    share * prior / f64::from(rank),
                );
            }
        }
        for slot in slots(site.right()) {
            let Some(at) =
                slot.items.iter().position(|item| item.kind == ItemKind::Tag(Text::Literal(name.clone())))
            else {
                continue;
            };
            let written = &site.text[slot.items[at].span.range()];
            proposals.revise(lead, vec![slot.removing(at)], format!("leave out `{written}`"), share * 0.3);
            for tag in wanted
                .iter()
                .filter(|tag| slot.items[at].sign != Some(Sign::Minus) && !layout::has(node, tag))
                .take(2)
            {
                proposals.revise(
                    lead,
                    vec![(slot.items[at].span.range(), format!("+{tag}"))],
                    format!("give `{tag}` in place of `{name}`"),
                    share * 0.6,
                );
            }
        }
    }
}

impl WrongLetters<'_> {
    /// The one node that has the word, and the string that it should have had before it got a capital.
    fn node<'r>(&self, case: &Case<'r>) -> Option<(&'r layout::Piece, &'r Node, String)> {
        let &[(piece, node)] = &case.words(self.word)[..] else { return None };
        let text = case.text();
        let wanted = [
            text.get(piece.bytes.start..self.word.start)?,
            self.wanted,
            text.get(self.word.end..piece.bytes.end)?,
        ]
        .concat();
        let is_capitalised = !node.texts[HEADWORD].is_empty()
            && node.texts[HEADWORD] == small(&node.texts[HEADWORD])
            && node.texts[STRING] != small(&node.texts[STRING]);
        Some((piece, node, if is_capitalised { small(&wanted) } else { wanted }))
    }

    /// A rule that edits the word, or uses up one of its attributes, gets the affix that is needed.
    fn set_affix(&self, lead: &Lead<'_>, node: &Node, wanted: &str, proposals: &mut Proposals) -> Option<()> {
        let (rule, old, new) =
            (lead.site.rule()?, lead.before.node(node.id)?, lead.step.state.node(node.id)?);
        let (slot, (action, ending)) = (lead.handle(node.id)?.right?, affix(&old.texts[STRING], wanted)?);
        let own = slot
            .items
            .iter()
            .find(|item| matches!(&item.kind, ItemKind::Affix(affix) if !matches!(affix, Affix::Whole(_))));
        let uses_attribute =
            old.features.iter().any(|feature| feature.contains('@') && !new.features.contains(feature));
        (small(&new.texts[STRING]) == small(&node.texts[STRING]) && (own.is_some() || uses_attribute))
            .then_some(())?;
        let splice = own.map_or_else(|| slot.adding(&action), |item| (item.span.range(), action.clone()));
        if ending.is_empty()
            || own.is_some_and(|item| lead.site.text[item.span.range()].starts_with(['"', '1', '2', '3']))
        {
            proposals.revise(lead, vec![splice.clone()], format!("do {action}"), 0.5);
        }
        let (.., left) = *matched(rule, lead.step, lead.before).iter().find(|own| own.0 == node.id)?;
        let condition = ending
            .chars()
            .all(char::is_alphanumeric)
            .then(|| format!("\"/.*{ending}/\""))
            .filter(|_| !ending.is_empty())?;
        proposals.precede(
            lead,
            vec![left.adding(&condition), splice],
            format!("add a rule for the ending {ending}", ending = Quoted(&ending)),
            Reach::General,
            0.55,
        );
        Some(())
    }

    /// The entry or the expression gets a rival for the wanted word, with that word's own features if it has any.
    fn choose_other(
        &self,
        case: &Case<'_>,
        lead: &Lead<'_>,
        node: &Node,
        wanted: &str,
        proposals: &mut Proposals,
    ) -> Option<()> {
        lead.nodes(|fact| matches!(fact, Fact::Letters(_))).contains(&node.id).then_some(())?;
        let (literal, old) = (literals::of(lead).into_iter().next()?, &node.texts[HEADWORD]);
        let offers = super::entries::offers(case, &lead.pass.language, wanted);
        let same_class =
            |offer: &&unlc_runtime::probe::Offer| offer.node.features.first() == node.features.first();
        let mut lemmas: Vec<_> = offers
            .iter()
            .filter(same_class)
            .map(|offer| (offer.node.texts[HEADWORD].clone(), offer.entry.clone()))
            .collect();
        lemmas.extend(
            readings(case.bundle, &lead.pass.language, wanted)
                .into_iter()
                .take(1)
                .map(|reading| (reading.lemma, None)),
        );
        lemmas.extend(
            (derivation(lead.pass, node).is_none() || *old == small(&node.texts[STRING]))
                .then(|| (wanted.to_owned(), None)),
        );
        let mut seen = vec![old.clone()];
        for (lemma, entry) in lemmas.into_iter().filter(|own| own.1.is_some() || is_another_word(old, &own.0))
        {
            if seen.contains(&lemma) || seen.len() > 2 {
                continue;
            }
            let mut splices = vec![literal.set(&literal.text.replacen(old.as_str(), &lemma, 1))];
            if lead.site.role == SourceRole::Entry {
                splices.extend(fields_for(case, lead, entry.as_ref()));
            }
            proposals.precede(
                lead,
                splices,
                format!("add [{lemma}]"),
                Reach::Word,
                if is_another_word(old, &lemma) { 0.8 } else { 0.5 },
            );
            seen.push(lemma);
        }
        Some(())
    }

    /// The word gets the form as an exception.
    fn except(
        &self,
        case: &Case<'_>,
        pass: &Pass,
        form: &Derivation,
        wanted: &str,
        proposals: &mut Proposals,
    ) {
        let (cell, lemma) = (format!("  {} = {}", form.tags.join(";"), quoted(wanted)), &form.lemma);
        let mut edit = Edit::Add {
            language: pass.language.clone(),
            addition: Addition::Word,
            text: format!("word {}: {}\n{cell}", bare_or_quoted(lemma), form.paradigm),
        };
        for (file, text) in case
            .vocabulary
            .files(&pass.language, SourceKind::Morphology)
            .into_iter()
            .filter(|file| !unlc_compiler::is_standard(file.0) && file.1.contains(lemma))
        {
            for statement in morphology::parse(&text).statements {
                if let morphology::Statement::Stems { stems, paradigm, .. } = &statement.value
                    && text[statement.span.range()].starts_with("word")
                    && paradigm.value == form.paradigm
                    && stems.iter().any(|stem| stem.lemma.value == *lemma)
                {
                    let at = statement.span.start
                        + text[statement.span.start..]
                            .find('\n')
                            .unwrap_or(text.len() - statement.span.start);
                    edit = Edit::Replace { file: file.to_owned(), bytes: at..at, text: format!("\n{cell}") };
                }
            }
        }
        proposals.push_last_resort(
            Some(edit),
            format!(
                "make {wanted} an irregular form of {lemma}",
                wanted = Quoted(&wanted),
                lemma = Quoted(&lemma)
            ),
            Reach::Word,
            0.4,
        );
    }
}

/// Another entry's features, and a frequency that leaves analysis as it is.
fn fields_for(
    case: &Case<'_>,
    lead: &Lead<'_>,
    model: Option<&unlc_runtime::Origin>,
) -> Vec<super::slots::Splice> {
    fn features(line: &str) -> Option<Range<usize>> {
        let entry = dictionary::lines(line).next()?.entry.ok()?;
        Some(entry.features.first()?.span.start..entry.features.last()?.span.end)
    }
    let (written, start) = (lead.site.written(), lead.site.bytes.start);
    let copied = model.and_then(|model| {
        let text = case.vocabulary.workshop.text(&model.file)?;
        let (line, own) = (&text[line_bytes(&text, model.line)?], features(written)?);
        Some((start + own.start..start + own.end, line[features(line)?].to_owned()))
    });
    let end =
        dictionary::lines(written).next().and_then(|line| line.entry.ok()).map_or(0, |entry| entry.span.end);
    let ranks = Some(&written[..end]).filter(|entry| entry.trim_end_matches([';', ' ']).ends_with('>'));
    let commas: Vec<usize> =
        ranks.unwrap_or_default().rmatch_indices(',').take(2).map(|found| start + found.0).collect();
    let frequency =
        if let [second, first] = commas[..] { Some((first + 1..second, "0".to_owned())) } else { None };
    copied.into_iter().chain(frequency).collect()
}

impl Mender for WrongLetters<'_> {
    fn revise(&self, case: &Case<'_>, lead: &Lead<'_>, proposals: &mut Proposals) {
        let found = self.node(case).filter(|own| std::ptr::eq(case.pass(own.0), lead.pass));
        let forms = readings(case.bundle, &lead.pass.language, self.wanted).into_iter();
        let own =
            forms.filter(|reading| found.as_ref().is_some_and(|own| own.1.texts[HEADWORD] == reading.lemma));
        change_features(case, lead, &own.flat_map(|reading| reading.tags).collect::<Vec<_>>(), proposals);
        if let Some((_, node, wanted)) = found {
            match lead.site.role {
                SourceRole::Rule => self.set_affix(lead, node, &wanted, proposals),
                SourceRole::Entry | SourceRole::Expression => {
                    self.choose_other(case, lead, node, &wanted, proposals)
                }
                _ => None,
            };
        }
        if lead.site.role == SourceRole::Rule {
            proposals.remove(lead, 0.3);
        }
    }

    fn add(&self, case: &Case<'_>, proposals: &mut Proposals) {
        let Some((piece, node, wanted)) = self.node(case) else { return };
        let (pass, string) = (case.pass(piece), &node.texts[STRING]);
        if piece.bytes.start == pass.offset && wanted != *string && small(&wanted) == *string {
            let inflects = if derivation(pass, node).is_some() { "!INFLECT," } else { "" };
            let rule = format!(r#"(SHEAD)(%x,"/\p{{Ll}}.*/"):=()(%x,{inflects}!CAPITALIZE);"#);
            let title = "add a rule that starts with a capital".to_owned();
            proposals.push(Some(new_rules::at_end(pass, rule)), title, Reach::General, 1.0);
        }
        if let Some(form) = derivation(case.pass(piece), node)
            .filter(|form| !is_another_word(&form.lemma, &wanted) || common_ends(&form.lemma, &wanted).0 > 0)
        {
            self.except(case, case.pass(piece), form, &wanted, proposals);
        }
        if let Some((action, _)) = affix(&node.texts[STRING], &wanted) {
            new_rules::on_attribute(case, (piece, node), &format!("does {action}"), proposals, |own| {
                format!("({own},{action})")
            });
        }
    }
}
