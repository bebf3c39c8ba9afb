//! Example files: inputs with the results that a project should give.
//!
//! ```text
//! [translate en es]
//! > the dog
//! = el perro
//! ```

use crate::{At, ErrorKind, Span, SyntaxError};

const HEADINGS: &str = "a heading is `[translate A B]`, `[spell L TAGS]`, or one of `analyze`, `generate`, \
                        `tree`, `spell`, `parse`, `inflect` and `lemmatize` with a language, as in `[analyze en]`";

#[derive(Debug, Default)]
pub struct File {
    pub examples: Vec<Example>,
    pub errors: Vec<SyntaxError>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Task {
    Analyze(String),
    Generate(String),
    Translate(String, String),
    Tree(String),
    /// A language, and the tags of the form.
    Spell(String, String),
    Parse(String),
    Inflect(String),
    Lemmatize(String),
}

impl Task {
    /// The language of the input or, for generation, of the result.
    pub fn language(&self) -> &str {
        let (Self::Analyze(code)
        | Self::Generate(code)
        | Self::Translate(code, _)
        | Self::Tree(code)
        | Self::Spell(code, _)
        | Self::Parse(code)
        | Self::Inflect(code)
        | Self::Lemmatize(code)) = self;
        code
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Example {
    pub task: Task,
    /// The number of the first input line, from 1.
    pub line: usize,
    pub input: Vec<String>,
    /// The span covers the `=` lines with their line ends, or is empty where they would stand.
    pub expected: At<Vec<String>>,
}

/// Parses an example file whose lines end in `\n`.
pub fn parse(text: &str) -> File {
    let mut file = File::default();
    let mut task = None;
    let mut in_example = false;
    let mut end = 0;
    for (index, raw) in text.split_inclusive('\n').enumerate() {
        let (start, line) = (end, raw.trim());
        end += raw.len();
        let current = file.examples.last_mut().filter(|_| in_example);
        let problem = match (marked(line, '>'), marked(line, '='), current, &task) {
            (Some(input), _, Some(example), _) if example.expected.is_empty() => {
                example.input.push(input);
                example.expected.span = Span::new(end, end);
                continue;
            }
            (Some(input), _, _, Some(task)) => {
                let expected = At::new(Vec::new(), end, end);
                file.examples.push(Example {
                    task: Task::clone(task),
                    line: index + 1,
                    input: vec![input],
                    expected,
                });
                in_example = true;
                continue;
            }
            (_, Some(result), Some(example), _) => {
                example.expected.value.push(result);
                example.expected.span.end = end;
                continue;
            }
            (Some(_), ..) => Some("an example needs a heading such as `[translate en es]` above it"),
            (_, Some(_), ..) => Some("a result needs a `>` line with its input right above it"),
            _ if line.is_empty() || line.starts_with(';') => None,
            _ if line.starts_with('[') => {
                task = heading(line);
                task.is_none().then_some(HEADINGS)
            }
            _ => Some("a line starts with `>` for an input, `=` for a result or `;` for a comment"),
        };
        in_example = false;
        if let Some(message) = problem {
            let span = Span::new(start, start + raw.trim_end().len());
            file.errors.push(SyntaxError::new(ErrorKind::MalformedExample, span, message));
        }
    }
    file
}

fn marked(line: &str, mark: char) -> Option<String> {
    line.strip_prefix(mark).map(|rest| rest.trim_start().to_owned())
}

fn heading(line: &str) -> Option<Task> {
    let words: Vec<&str> = line.strip_prefix('[')?.strip_suffix(']')?.split_whitespace().collect();
    match words[..] {
        ["analyze", language] => Some(Task::Analyze(language.to_owned())),
        ["generate", language] => Some(Task::Generate(language.to_owned())),
        ["translate", from, to] => Some(Task::Translate(from.to_owned(), to.to_owned())),
        ["tree", language] => Some(Task::Tree(language.to_owned())),
        ["spell", language] => Some(Task::Spell(language.to_owned(), String::new())),
        ["spell", language, tags] => Some(Task::Spell(language.to_owned(), tags.to_owned())),
        ["inflect", language] => Some(Task::Inflect(language.to_owned())),
        ["lemmatize", language] => Some(Task::Lemmatize(language.to_owned())),
        ["parse", language] => Some(Task::Parse(language.to_owned())),
        _ => None,
    }
}
