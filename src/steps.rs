//! Prints the steps of Markov schemes.

use serde_json::json;
use unlc_runtime::SchemeStep;

use crate::stream::Report;
use crate::wordings::Format;

pub fn print(step: &SchemeStep, line: usize, format: Format, report: &mut Report) {
    let SchemeStep { scheme, number, rule, word, .. } = step;
    match format {
        Format::Text => report.print(format_args!("{number:>4}  {rule}  {}\n      {word}\n", rule.excerpt())),
        Format::Json => {
            report.print_json(&json!({"event": "step", "line": line, "scheme": scheme, "step": number, "rule": rule, "word": word}));
        }
    }
}
