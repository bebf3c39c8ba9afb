//! Where new rules, entries, words and examples go. Each kind has a file of its own, which `unl.toml` lists last.

use toml_edit::{Array, DocumentMut, Item};
use unlc_compiler::{MANIFEST, is_standard};
use unlc_syntax::SourceKind;
use unlc_syntax::examples::Task;

use super::Workshop;
use super::suite::Member;
use crate::debug::{Change, Error, Goal, Output, Sentence};

const EXAMPLES: &str = "learnt.examples";

/// What is added to a language.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Addition {
    Rule { is_analysis: bool, stage: String },
    Normalization,
    Entry,
    Word,
}

impl Workshop<'_> {
    pub(in crate::debug) fn adding(
        &self,
        language: &str,
        addition: &Addition,
        text: &str,
    ) -> Result<Change, Error> {
        let (key, name) = match addition {
            Addition::Rule { is_analysis: true, .. } => {
                ("analysis", format!("{language}-analysis.learnt.rules"))
            }
            Addition::Rule { .. } => ("generation", format!("{language}-generation.learnt.rules")),
            Addition::Normalization => ("normalization", format!("{language}.learnt.nrules")),
            Addition::Entry => ("dictionaries", format!("{language}.learnt.dic")),
            Addition::Word => ("morphology", format!("{language}.learnt.morph")),
        };
        let heading =
            if let Addition::Rule { stage, .. } = addition { Some(format!("stage {stage};")) } else { None };
        let appended = self.appending(&name, heading.as_deref().map(|heading| ("stage ", heading)), text);
        Ok(appended.then(self.listing_file(&["language", language, key], &name)?))
    }

    /// A change to the grammar, followed by one that stores a result as an example or corrects the sentence's own.
    /// An example cannot have a topic, so a sentence with one is not stored.
    pub fn storing(
        &mut self,
        change: &Change,
        sentence: &Sentence,
        output: &Output,
    ) -> Result<Change, Error> {
        let stored = self.tentatively(|workshop| {
            // Only the texts are needed, so nothing is compiled.
            workshop.present.adopted = workshop.present.adopted.clone().then(change.clone());
            workshop.example_change(sentence, output)
        });
        Ok(change.clone().then(stored?))
    }

    fn example_change(&self, sentence: &Sentence, output: &Output) -> Result<Change, Error> {
        let marked = |mark: char, text: &str| -> String {
            text.split('\n').map(|line| format!("{mark} {line}").trim_end().to_owned() + "\n").collect()
        };
        let result = marked('=', output.text.trim());
        let members = self.present.suite.members.iter();
        let own: Vec<_> = members.rev().filter(|own| own.is_of(sentence)).collect();
        if !own.is_empty() || sentence.topic.is_some() {
            let is_right = |own: &Member| {
                Goal::new(sentence, &own.example.expected.join("\n")).is_ok_and(|goal| goal.is_met(output))
            };
            let mut change = Change::default();
            // From the last on, so that the spans of the others hold.
            for Member { file, example, .. } in own.into_iter().filter(|own| !is_right(own)) {
                let text = change.0.get(&**file).map(|own| own.after.clone()).or_else(|| self.text(file));
                let (text, span) = (text.unwrap_or_default(), example.expected.span);
                let line_end = if text[..span.start].ends_with('\n') { "" } else { "\n" };
                let corrected = [&text[..span.start], line_end, &result, &text[span.end..]].concat();
                change = change.then(self.rewriting(file, &corrected));
            }
            return Ok(change);
        }
        let heading = match &sentence.task {
            Task::Translate(from, to) => format!("[translate {from} {to}]"),
            Task::Generate(language) => format!("[generate {language}]"),
            task => format!("[analyze {}]", task.language()),
        };
        let mut own = self
            .listing()
            .files
            .iter()
            .filter(|listed| listed.kind == SourceKind::Examples && !is_standard(&listed.name));
        let name = own.next().filter(|_| own.next().is_none()).map_or(EXAMPLES, |only| &only.name);
        let example = marked('>', sentence.text().trim()) + result.trim_end();
        Ok(self
            .appending(name, Some(("[", &heading)), &example)
            .then(self.listing_file(&["examples"], name)?))
    }

    /// `heading` is the start of all headings, and the one that must be the last.
    fn appending(&self, name: &str, heading: Option<(&str, &str)>, lines: &str) -> Change {
        let mut text = self.text(name).as_deref().unwrap_or_default().to_owned();
        if !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        if let Some((start, heading)) = heading
            && text.lines().map(str::trim).rfind(|line| line.starts_with(start)) != Some(heading)
        {
            let gap = if text.is_empty() || text.ends_with("\n\n") { "" } else { "\n" };
            text.extend([gap, heading, "\n"]);
        }
        self.rewriting(name, &(text + lines + "\n"))
    }

    fn listing_file(&self, keys: &[&str], name: &str) -> Result<Change, Error> {
        if self.listed(name).is_some() {
            return Ok(Change::default());
        }
        let refusal =
            || Error::request(format!("cannot add {name} to {MANIFEST}; list it under `{}`", keys.join(".")));
        let mut manifest: DocumentMut =
            self.text(MANIFEST).ok_or_else(refusal)?.parse().map_err(|_| refusal())?;
        let mut item = manifest.as_item_mut();
        for key in keys {
            item = item
                .as_table_like_mut()
                .ok_or_else(refusal)?
                .entry(key)
                .or_insert(Item::Value(Array::new().into()));
        }
        let list = item.as_array_mut().ok_or_else(refusal)?;
        // Without a comma, the end of the list belongs to its last item, and would come before the new one.
        let end = list
            .iter()
            .last()
            .and_then(|last| last.decor().suffix()?.as_str())
            .unwrap_or_default()
            .to_owned();
        if !list.trailing_comma() && !end.is_empty() {
            list.iter_mut().last().into_iter().for_each(|last| last.decor_mut().set_suffix(""));
            list.set_trailing(end);
        }
        let indent = list.iter().last().and_then(|last| last.decor().prefix()?.as_str()?.rsplit_once('\n'));
        match indent.map(|(_, indent)| format!("\n{indent}")) {
            // The comment of the last line belongs to the end of the list, and must stay on its line.
            Some(indent) => {
                let end = list.trailing().as_str().unwrap_or_default().to_owned();
                let (comment, rest) = end.split_at(end.rfind('\n').unwrap_or(0));
                list.push_formatted(toml_edit::Value::from(name).decorated(format!("{comment}{indent}"), ""));
                list.set_trailing(rest);
            }
            None => list.push(name),
        }
        Ok(self.rewriting(MANIFEST, &manifest.to_string()))
    }
}
