//! The table of results, and the targets.

use std::fmt::Debug;
use std::process::ExitCode;

use crate::fault::Source;
use crate::support::Figures;
use crate::symptom::Kind;
use crate::trial::Trial;

type Test = fn(&Trial<'_>) -> bool;

const BLAMED: Test = |trial| matches!(trial.rank, Some(..=3));
const RESTORED: Test = |trial| trial.verdict.is_restored;
const COLUMNS: [(&str, Test); 7] = [
    ("Blame first", |trial| trial.rank == Some(1)),
    ("Blame in three", BLAMED),
    ("In three, without examples", |trial| matches!(trial.rank_without_examples, Some(..=3))),
    ("Restored", RESTORED),
    ("Whole", |trial| trial.verdict.is_whole),
    ("Same line", |trial| trial.verdict.is_same_line),
    ("Undone", |trial| trial.verdict.is_undone),
];

pub fn line(trial: &Trial<'_>) -> String {
    let Trial { fault, verdict, repair_seconds, .. } = trial;
    let [rank, without_examples] = [trial.rank, trial.rank_without_examples]
        .map(|rank| rank.map_or_else(|| "-".to_owned(), |rank| rank.to_string()));
    let outcome = match (verdict.is_restored, verdict.is_whole) {
        (false, _) => "not restored",
        (true, false) => "restored",
        (true, true) => "restored, whole",
    };
    let (operator, place) = (&fault.operator, format!("{}:{}", fault.file, fault.line));
    format!(
        "{operator:17} {place:44} blame {rank:>2} ({without_examples:>2})  {outcome:15} {repair_seconds:.2} s"
    )
}

pub fn print_table(trials: &[Trial<'_>]) {
    let titles = COLUMNS.map(|(title, _)| title).join(" | ");
    println!("| | Faults | {titles} | Median, s | 90th percentile, s |");
    println!("|---|{}", "--:|".repeat(COLUMNS.len() + 3));
    let name = |group: &dyn Debug| format!("{group:?}");
    for kind in Kind::ALL {
        print_row(&name(&kind), trials.iter().filter(|trial| trial.fault.kind == kind).collect());
    }
    for source in Source::ALL {
        print_row(&name(&source), trials.iter().filter(|trial| trial.fault.source == source).collect());
    }
    print_row("Total", trials.iter().collect());
    println!();
}

fn print_row(name: &str, trials: Vec<&Trial<'_>>) {
    if !trials.is_empty() {
        let shares = COLUMNS.map(|(_, test)| format!("{:.0}%", percent(&trials, test))).join(" | ");
        let [median, slow] = [0.5, 0.9].map(|share| seconds(&trials, share));
        println!("| {name} | {} | {shares} | {median:.2} | {slow:.2} |", trials.len());
    }
}

pub fn check_targets(trials: &[Trial<'_>]) -> ExitCode {
    let (mut figures, trials) = (Figures::default(), Vec::from_iter(trials));
    figures.at_least("% with the faulty line among the first three", percent(&trials, BLAMED), 90.0);
    figures.at_least("% restored without breaking another example", percent(&trials, RESTORED), 60.0);
    figures.at_most("median seconds of a repair", seconds(&trials, 0.5), 2.0);
    figures.status()
}

fn percent(trials: &[&Trial<'_>], test: Test) -> f64 {
    100.0 * trials.iter().filter(|trial| test(trial)).count() as f64 / trials.len() as f64
}

fn seconds(trials: &[&Trial<'_>], quantile: f64) -> f64 {
    let mut times: Vec<f64> = trials.iter().map(|trial| trial.repair_seconds).collect();
    times.sort_by(f64::total_cmp);
    times[((times.len() - 1) as f64 * quantile).round() as usize]
}
