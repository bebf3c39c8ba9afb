use std::time::Duration;

use serde_json::{Value, json};
use unlc_runtime::Origin;
use unlc_workbench::debug::{self, Bounds, Exploration, Goal, Leaf, Preference, Sentence};
use unlc_workbench::picture;

use crate::debugging::{self, DebugArgs, Grammar, counted};
use crate::failure::{Failure, Outcome, print, tell};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    debug: DebugArgs,
    /// The right result, by which the leaves are ranked: a text or, for analysis, a graph
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    reference: Option<String>,
    /// The order in which the tree is grown
    #[arg(long, value_enum, default_value_t)]
    strategy: Strategy,
    /// How many levels `combined` takes breadth first
    #[arg(long, value_name = "N", default_value_t = 3)]
    levels: usize,
    /// Branch only from this step on, as `unlc step` numbers them
    #[arg(long, value_name = "N", default_value_t = 0)]
    from_step: usize,
    /// Branch only on rules, and not on the choice of words and trees
    #[arg(long)]
    only_rules: bool,
    /// Below so many forks, finish a path in the default way
    #[arg(long, value_name = "N", default_value_t = Bounds::default().depth)]
    depth: usize,
    /// The most states to visit
    #[arg(long, value_name = "N", default_value_t = Bounds::default().states)]
    states: usize,
    /// The longest time to search
    #[arg(long, value_name = "N", default_value = "10", value_parser = debugging::seconds)]
    seconds: Duration,
    /// How many leaves to show [default: 10, and all in JSON]
    #[arg(long, value_name = "N")]
    top: Option<usize>,
    /// Add the D-rule that makes the best leaf the default to the project
    #[arg(long, requires = "reference")]
    apply: bool,
    /// How to print the leaves, or draw the tree
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Strategy {
    /// The paths that leave the default once, then twice, and so on
    #[default]
    Nearest,
    /// Depth first
    Depth,
    /// Breadth first
    Breadth,
    /// Breadth first for --levels, and depth first below
    Combined,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    /// The tree, as indented text
    Tree,
    Dot,
    Svg,
}

impl Args {
    fn bounds(&self) -> Bounds {
        let mut bounds = Bounds::default();
        bounds.strategy = match self.strategy {
            Strategy::Nearest => debug::Strategy::Nearest,
            Strategy::Depth => debug::Strategy::DepthFirst,
            Strategy::Breadth => debug::Strategy::BreadthFirst,
            Strategy::Combined => debug::Strategy::Combined(self.levels),
        };
        (bounds.from_step, bounds.only_rules) = (self.from_step, self.only_rules);
        (bounds.depth, bounds.states, bounds.time) = (self.depth, self.states, self.seconds);
        bounds
    }
}

pub fn run(args: &Args) -> Outcome {
    let project = args.debug.bundle.project();
    if args.apply && project.is_none() {
        return Err(Failure::WrongCall(format!("--apply needs the sources: {}", debugging::NEEDS_SOURCES)));
    }
    let (mut grammar, mut figures) = (Grammar::open(&args.debug, project.as_ref())?, Vec::new());
    let top = args.top.unwrap_or(if args.format == Format::Json { usize::MAX } else { 10 });
    let outcome =
        args.debug.each_sentence(grammar.bundle().limits(), args.reference.is_some(), |number, sentence| {
            let goal = args.reference.as_ref().map(|reference| Goal::new(sentence, reference)).transpose()?;
            let found = debug::explore(&grammar.bundle(), sentence, goal.as_ref(), args.bounds())?;
            let best = found.leaves.first().filter(|leaf| !leaf.departures.is_empty());
            let preference = match (&mut grammar, best) {
                (Grammar::Sources(_, workshop), Some(leaf))
                    if args.apply || [Format::Text, Format::Json].contains(&args.format) =>
                {
                    debug::promote(workshop, sentence, leaf)?
                }
                _ => None,
            };
            let title = sentence.text().replace('\n', " ");
            match args.format {
                Format::Text => print(as_text(&grammar, &found, top, preference.as_ref()))?,
                Format::Json => (0..).zip(&found.leaves).take(top).try_for_each(|(at, leaf)| {
                    print(format!(
                        "{}\n",
                        as_json(&grammar, number, leaf, preference.as_ref().filter(|_| at == 0))
                    ))
                })?,
                Format::Tree => print(found.outline(top).to_string())?,
                Format::Dot => print(found.dot(&title, top).to_string())?,
                Format::Svg => figures.push(found.figure(&title, top)),
            }
            if let Some(bound) = found.bound {
                let flag = if bound == "time" { "seconds" } else { bound };
                tell(format_args!("note: part of the tree was not seen; --{flag} raises the bound\n"));
            }
            if args.apply
                && let Some(leaf) = best
            {
                apply(&mut grammar, sentence, leaf, preference)
            } else {
                Ok(())
            }
        });
    if !figures.is_empty() {
        print(picture::svg(&figures).to_string())?;
    }
    outcome
}

fn apply(
    grammar: &mut Grammar<'_>,
    sentence: &Sentence,
    leaf: &Leaf,
    preference: Option<Preference>,
) -> Outcome {
    let (Grammar::Sources(project, workshop), Some(preference)) =
        (grammar, preference.filter(|own| own.broken.is_empty()))
    else {
        return Err(Failure::Error(
            "nothing was saved, since no D-rule was found that breaks no example".to_owned(),
        ));
    };
    let change = match leaf.score.is_some_and(|score| score.is_exact) {
        true => workshop.storing(&preference.change, sentence, &leaf.output)?,
        false if workshop.passing_example(sentence).is_none() => preference.change,
        false => {
            return Err(Failure::Error(
                "nothing was saved, since the leaf is neither the reference nor the sentence's example"
                    .to_owned(),
            ));
        }
    };
    debugging::save(project, workshop, &change)
}

fn as_text(
    grammar: &Grammar<'_>,
    found: &Exploration,
    top: usize,
    preference: Option<&Preference>,
) -> String {
    let mut text = String::new();
    let cited = |source: &Option<Origin>| {
        source.as_ref().map(|source| grammar.place(source) + "  ").unwrap_or_default()
    };
    for (number, leaf) in (1..).zip(&found.leaves).take(top) {
        let scores = leaf.score.iter().flat_map(|score| {
            let (bleu, meteor) = (
                score.bleu.map(|own| format!("BLEU {own:.1}")),
                score.meteor.map(|own| format!("METEOR {own:.2}")),
            );
            [
                score.is_exact.then(|| "the reference".to_owned()),
                bleu,
                meteor,
                score.f_measure.map(|own| format!("F {own:.2}")),
            ]
        });
        let notes: Vec<_> = leaf
            .departures
            .is_empty()
            .then(|| "default".to_owned())
            .into_iter()
            .chain(scores.flatten())
            .collect();
        let notes = if notes.is_empty() { String::new() } else { format!("  ({})", notes.join(", ")) };
        text += &format!("{number}. {}{notes}\n", leaf.output.text.replace('\n', " "));
        for departure in &leaf.departures {
            text += &format!("   step {}: {}{}\n", departure.step, cited(&departure.source), departure.taken);
            text += &if number == 1 {
                format!("   and not {}{}\n", cited(&departure.default_source), departure.default)
            } else {
                String::new()
            };
        }
    }
    let failed = if found.failed > 0 {
        format!(", {} that failed", counted(found.failed, "path", "paths"))
    } else {
        String::new()
    };
    let counts = [
        counted(found.leaves.len(), "leaf", "leaves"),
        counted(found.states, "state", "states"),
        counted(found.merged, "merge", "merges"),
    ];
    text += &format!("{}{failed}\n", counts.join(", "));
    text + &match (grammar, preference) {
        _ if found.leaves.first().is_none_or(|leaf| leaf.departures.is_empty()) => String::new(),
        (Grammar::Sources(project, _), Some(Preference { rules, broken, .. })) => {
            format!(
                "\nthis makes leaf 1 the default (--apply saves it):\n   {}\n{}",
                rules.join("\n   "),
                debugging::listed(project, broken)
            )
        }
        (Grammar::Sources(..), None) => {
            "\nno D-rule was found that makes leaf 1 the default; try `unlc repair`\n".to_owned()
        }
        (Grammar::Compiled(_), _) => {
            format!("\nfor a D-rule that makes leaf 1 the default, {}\n", debugging::NEEDS_SOURCES)
        }
    }
}

fn as_json(grammar: &Grammar<'_>, sentence: usize, leaf: &Leaf, preference: Option<&Preference>) -> Value {
    let branch = |text: &str, source: &Option<Origin>| json!({"text": text, "file": source.as_ref().map(|own| grammar.path(&own.file)), "line": source.as_ref().map(|own| own.line)});
    let departures = leaf.departures.iter().map(|own| {
        json!({"step": own.step, "taken": branch(&own.taken, &own.source), "default": branch(&own.default, &own.default_source)})
    });
    let mut object = json!({"sentence": sentence, "text": leaf.output.text, "default": leaf.departures.is_empty(), "departures": departures.collect::<Vec<_>>()});
    if let Some(score) = leaf.score {
        object["exact"] = score.is_exact.into();
        let scores = [("bleu", score.bleu), ("meteor", score.meteor), ("f_measure", score.f_measure)];
        scores
            .into_iter()
            .filter_map(|(name, value)| Some((name, value?)))
            .for_each(|(name, value)| object[name] = value.into());
    }
    if let Some(Preference { rules, broken, .. }) = preference {
        let broken =
            broken.iter().map(|own| json!({"file": grammar.path(&own.file), "line": own.outcome.line}));
        (object["rules"], object["broken"]) = (json!(rules), broken.collect());
    }
    object
}
