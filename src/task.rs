//! The arguments that say whether a command analyses, generates or translates.

use crate::jobs::Job;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("task").required(true).args(["analyze", "generate", "from"]))]
pub struct TaskArgs {
    /// Analyse text
    #[arg(long, requires = "lang")]
    analyze: bool,
    /// Generate from a UNL document
    #[arg(long, requires = "lang")]
    generate: bool,
    /// The language, for --analyze and --generate
    #[arg(long, value_name = "L", conflicts_with_all = ["from", "to"])]
    lang: Option<String>,
    /// Translate from this language
    #[arg(long, value_name = "A", requires = "to")]
    from: Option<String>,
    /// The language to translate into
    #[arg(long, value_name = "B", requires = "from")]
    to: Option<String>,
}

#[derive(Clone, Copy)]
pub enum Task<'a> {
    Analyze(&'a str),
    Generate(&'a str),
    Translate(&'a str, &'a str),
}

impl TaskArgs {
    pub fn task(&self) -> Task<'_> {
        let language = self.lang.as_deref().unwrap_or_default();
        match self.from.as_deref().zip(self.to.as_deref()) {
            Some((from, to)) => Task::Translate(from, to),
            None if self.analyze => Task::Analyze(language),
            None => Task::Generate(language),
        }
    }

    pub fn jobs(&self) -> Vec<(Job, &str)> {
        match self.task() {
            Task::Analyze(language) => vec![(Job::Analysis, language)],
            Task::Generate(language) => vec![(Job::Generation, language)],
            Task::Translate(from, to) => vec![(Job::Analysis, from), (Job::Generation, to)],
        }
    }
}
