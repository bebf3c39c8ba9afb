//! Runs one input through the machine and the reference, and insists that they agree on the rules
//! that fire and on the whole final state.

use unlc_runtime::trace::Event;
use unlc_runtime::unl::Graph;
use unlc_runtime::{Analyzer, Error, Generator};

use crate::reference::{Language, Run, State, Stop};

/// How many rules fired, or `None` if the reference gave up and nothing was compared.
pub type Compared = Option<usize>;

type Observed = Result<(Vec<String>, Vec<Vec<String>>), String>;

fn compare(
    wanted: Result<Vec<Run>, Stop>,
    got: Result<Vec<Graph>, Error>,
    events: &[Event],
    context: &dyn Fn() -> String,
) -> Compared {
    let wanted: Observed = match wanted {
        Err(Stop::Impatient) => return None,
        Err(Stop::ScopeInsideItself) => Err("a scope inside itself".to_owned()),
        Ok(runs) => Ok((
            runs.iter().flat_map(|run| run.fired.clone()).collect(),
            runs.iter().map(|run| run.state.describe(false).unwrap()).collect(),
        )),
    };
    let fired = events.iter().filter(|event| matches!(event, Event::Rewrite { .. })).flat_map(Event::rules);
    let got: Observed = match got {
        Err(Error::ScopeInsideItself { .. }) => Err("a scope inside itself".to_owned()),
        Err(error) => Err(error.to_string()),
        Ok(graphs) => Ok((
            fired.map(|rule| format!("{}:{}", rule.file, rule.line)).collect(),
            graphs.iter().map(State::describe_graph).collect(),
        )),
    };
    assert!(
        wanted == got,
        "{}\nreference: {wanted:#?}\nmachine: {got:#?}\n{}",
        context(),
        unlc_workbench::trace::readable(events)
    );
    Some(wanted.map_or(0, |(fired, _)| fired.len()))
}

pub fn on_text(reference: &Language, analyzer: &mut Analyzer<'_>, line: &str, context: &str) -> Compared {
    let mut events = Vec::new();
    let got = analyzer
        .analyze_traced(line, &mut events)
        .map(|analyses| analyses.into_iter().map(|analysis| analysis.graph).collect());
    compare(reference.analyze(line), got, &events, &|| format!("{context}\ninput: {line:?}"))
}

pub fn on_graph(
    reference: &Language,
    generator: &mut Generator<'_>,
    graph: &Graph,
    context: &str,
) -> Compared {
    let mut events = Vec::new();
    let (wanted, got) = (reference.generate(graph), generator.generate_traced(graph, &mut events));
    let texts = wanted
        .as_ref()
        .ok()
        .map(|run| run.state.text(0))
        .zip(got.as_ref().ok().map(|wording| wording.text.clone()));
    let compared =
        compare(wanted.map(|run| vec![run]), got.map(|_| vec![generator.final_state()]), &events, &|| {
            format!("{context}\ninput: {graph}")
        });
    assert!(texts.as_ref().is_none_or(|(wanted, got)| wanted == got), "{context}\ninput: {graph}\n{texts:?}");
    compared
}
