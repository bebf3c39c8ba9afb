//! Prints the steps of Markov schemes.

use serde_json::json;
use unlc_runtime::SchemeStep;

use crate::stream::Report;
use crate::wordings::Format;

pub fn print(step: &SchemeStep, line: usize, format: Format, report: &mut Report) {
    let SchemeStep { scheme, number, rule, word, .. } = step;
    match format {
        Format::Text => report.print(unlc_workbench::trace::scheme_step(step)),
        Format::Json => {
            report.print_json(&json!({"event": "step", "line": line, "scheme": scheme, "step": number, "rule": rule, "word": word}));
        }
    }
}
