//! Puts a role's rule files in order, following includes and stages, and joins their units.

use std::rc::Rc;
use std::sync::Arc;

use unlc_runtime::format::metadata::{Role, RuleSource};
use unlc_runtime::format::program::{Program, Rule, Stage};
use unlc_runtime::format::step::Step;
use unlc_syntax::Span;
use unlc_syntax::rules::DEFAULT_NESTING;
use unlc_text::Encoding;

use crate::finding::Finding;
use crate::lints::mentions::Use;
use crate::loader::{Loader, Reference};
use crate::lower::tables::{Table, Tables};
use crate::manifest::Language;
use crate::ontology::Synsets;
use crate::rule_unit::{CompiledRule, Piece, RuleUnit};
use crate::{Code, files, is_standard};

/// The stage of T-rules that stand before any `stage` directive.
const DEFAULT_STAGE: &str = "main";
/// The stage whose D-rules bear only on the choice of words.
const WORDS_STAGE: &str = "words";
pub const DEEPEST_INCLUDE: usize = 64;

/// The rules of one role of one language, in order.
#[derive(Default)]
pub struct Sequence {
    pub rules: Vec<Placed>,
    pub units: Vec<Rc<RuleUnit>>,
    stages: Table<String>,
}

pub struct Placed {
    pub unit: Rc<RuleUnit>,
    piece: usize,
    pub stage: Stage,
}

impl Placed {
    pub fn rule(&self) -> Option<&CompiledRule> {
        if let Piece::Rule(rule) = &self.unit.pieces[self.piece] { Some(rule) } else { None }
    }
}

/// `nesting` is the project's limit.
pub fn sequence(loader: &mut Loader<'_>, language: &Language, role: Role, nesting: usize) -> Sequence {
    let (files, encoding) = (&language.rules[role as usize], language.encoding);
    let mut walk = Walk { nesting, loader, role, encoding, open: Vec::new(), sequence: Sequence::default() };
    // The standard files settle the order of the stages, but within each the project's rules come first.
    let (inherited, own) = files.split_at(files.partition_point(Reference::is_inherited));
    inherited.iter().for_each(|file| walk.file(file, None));
    let standard_rules = walk.sequence.rules.len();
    own.iter().for_each(|file| walk.file(file, None));
    walk.sequence.rules.rotate_left(standard_rules);
    walk.sequence
}

struct Walk<'a, 'f> {
    nesting: usize,
    loader: &'a mut Loader<'f>,
    role: Role,
    encoding: Option<Encoding>,
    /// The files whose includes are being followed.
    open: Vec<String>,
    sequence: Sequence,
}

impl Walk<'_, '_> {
    /// Each file is compiled once, whichever languages and roles use it.
    fn unit(&mut self, file: &Reference) -> Option<Rc<RuleUnit>> {
        let is_normalization = self.role == Role::Normalization;
        let nesting = if is_standard(&file.name) { DEFAULT_NESTING } else { self.nesting };
        let unit = self.loader.remembered((&file.name, self.encoding, is_normalization), nesting, |loader| {
            let (unit, findings) =
                RuleUnit::compile(loader.load(file, self.encoding)?, is_normalization, nesting);
            loader.report(&unit.source, findings);
            Some(Rc::new(unit))
        });
        Option::clone(&unit)
    }

    /// A `stage` directive holds to the end of its file, and in the files that are included there.
    fn file(&mut self, file: &Reference, mut stage: Option<Stage>) {
        if self.open.contains(&file.name) || self.open.len() > DEEPEST_INCLUDE {
            let message =
                format!("`{}` includes itself: {} → {}", file.name, self.open.join(" → "), file.name);
            return self.loader.report(&file.from, [Finding::new(Code::IncludeCycle, file.span, message)]);
        }
        let Some(unit) = self.unit(file) else { return };
        // A file that two others include counts once, at the first place.
        if !self.open.is_empty() && self.sequence.units.iter().any(|earlier| Rc::ptr_eq(earlier, &unit)) {
            return;
        }
        self.sequence.units.push(Rc::clone(&unit));
        self.open.push(file.name.clone());
        for (at, piece) in unit.pieces.iter().enumerate() {
            match piece {
                Piece::Include(path) => {
                    let name = files::relative_to(&file.name, path);
                    self.file(&Reference { name, from: Arc::clone(&unit.source), span: path.span }, stage);
                }
                Piece::Stage(name) if name.value == WORDS_STAGE => stage = Some(Stage::Words),
                Piece::Stage(name) => stage = Some(Stage::Numbered(self.sequence.stages.add(&name.value))),
                Piece::Rule(rule) => self.place(&unit, at, stage, rule.is_rewrite().then(|| rule.head())),
                Piece::Step(step) => self.place(&unit, at, stage, Some(step.span)),
            }
        }
        self.open.pop();
    }

    /// `rewriting` is where the piece stands, if it changes a sentence and does not only judge it.
    fn place(&mut self, unit: &Rc<RuleUnit>, piece: usize, stage: Option<Stage>, rewriting: Option<Span>) {
        let stage = match (stage, rewriting) {
            (Some(Stage::Words), Some(span)) => {
                let finding =
                    Finding::new(Code::MisplacedDirective, span, "the stage `words` holds only D-rules");
                return self
                    .loader
                    .report(&unit.source, [finding.help("start another stage above this rule")]);
            }
            (Some(stage), _) => stage,
            (None, Some(_)) if self.role != Role::Normalization => {
                Stage::Numbered(self.sequence.stages.add(DEFAULT_STAGE))
            }
            (None, _) => Stage::Everywhere,
        };
        self.sequence.rules.push(Placed { unit: Rc::clone(unit), piece, stage });
    }
}

impl Sequence {
    /// Reports the rules that test a synset which the language lacks, and leaves them out.
    pub fn check_kinds(&mut self, synsets: &Synsets, loader: &mut Loader<'_>) {
        self.rules.retain(|placed| {
            let mentions = placed.rule().into_iter().flat_map(|rule| &rule.mentions);
            let kinds = mentions.filter(|mention| mention.usage == Use::Kind);
            let unknown: Vec<_> = kinds.filter_map(|kind| synsets.resolve(&kind.name).err()).collect();
            let is_sound = unknown.is_empty();
            loader.report(&placed.unit.source, unknown.into_iter().map(|finding| *finding));
            is_sound
        });
    }

    /// The program, and the source of each rule. `files` numbers the file names.
    pub fn link(self, files: &mut Table<String>) -> (Program, Vec<RuleSource>) {
        let mut tables = Tables { stages: self.stages, ..Tables::default() };
        let (mut rules, mut steps, mut sources) = (Vec::new(), Vec::new(), Vec::new());
        for placed in &self.rules {
            let RuleUnit { source, tables: own, pieces, .. } = &*placed.unit;
            let (name, start, shown) = match (&pieces[placed.piece], placed.stage) {
                (Piece::Rule(rule), stage) => {
                    rules.extend(rule.code.iter().map(|code| Rule {
                        source: sources.len() as u32,
                        stage,
                        pattern: tables.import(own, &code.pattern),
                        action: tables.import(own, &code.action),
                        ..*code
                    }));
                    (rule.syntax.name.as_ref(), rule.span.start, rule.head().start..rule.span.end)
                }
                (Piece::Step(step), Stage::Numbered(stage)) => {
                    steps.push(Step { source: sources.len() as u32, stage, task: step.task.clone() });
                    (None, step.span.start, step.span.range())
                }
                _ => continue,
            };
            sources.push(RuleSource {
                file: files.add(source.name()),
                line: source.line_at(start) as u32,
                name: name.map(|name| name.value.clone()).unwrap_or_default(),
                text: source.text()[shown].to_owned(),
            });
        }
        (Program { steps, ..tables.into_program(rules) }, sources)
    }
}
