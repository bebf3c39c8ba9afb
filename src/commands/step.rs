mod learning;
mod orders;
mod session;

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use unlc_workbench::debug::Walk;

use crate::debugging::{DebugArgs, Grammar, read_text};
use crate::failure::{Failure, Outcome, print, tell};
use orders::Order;
use session::Session;

#[derive(clap::Args)]
#[command(after_help = orders::HELP)]
pub struct Args {
    #[command(flatten)]
    debug: DebugArgs,
    /// Take the commands from a file, one a line [default: the terminal, else standard input]
    #[arg(long, value_name = "FILE")]
    script: Option<PathBuf>,
}

pub fn run(args: &Args) -> Outcome {
    let takes_standard_input = args.script.as_ref().is_none_or(|path| path.as_os_str() == "-");
    if takes_standard_input && args.debug.input.is_standard_input() {
        return Err(Failure::WrongCall(
            "the commands come from standard input, so give the sentence as an argument or with --input"
                .to_owned(),
        ));
    }
    let project = args.debug.bundle.project();
    let grammar = Grammar::open(&args.debug, project.as_ref())?;
    let sentence = args.debug.only_sentence(grammar.bundle().limits(), "`step` takes one")?;
    let mut session =
        Session { walk: Walk::new(grammar.bundle(), sentence.clone())?, grammar, sentence, learning: None };
    session.show()?;
    match &args.script {
        None if io::stdin().is_terminal() => converse(&mut session),
        script => follow(&mut session, script.clone().unwrap_or_else(|| "-".into())),
    }
}

/// A script stops at its first mistake, since its later numbers would mean other things.
fn follow(session: &mut Session<'_>, path: PathBuf) -> Outcome {
    let script = read_text(&path)?;
    for (number, line) in (1..)
        .zip(script.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
    {
        print(format!("> {line}\n"))?;
        let obeyed = match line.parse().map_err(Failure::Error) {
            Ok(Order::Quit) => break,
            order => order.and_then(|order| session.obey(order)),
        };
        if let Err(Failure::Error(message)) = obeyed {
            let name =
                if path.as_os_str() == "-" { "line ".to_owned() } else { format!("{}:", path.display()) };
            return Err(Failure::Error(format!("{name}{number}: {message}")));
        }
        obeyed?;
    }
    Ok(())
}

fn converse(session: &mut Session<'_>) -> Outcome {
    let unable = |error: ReadlineError| Failure::Error(format!("cannot read from the terminal: {error}"));
    let (mut editor, mut draft) = (DefaultEditor::new().map_err(unable)?, String::new());
    print("Enter takes a step, and `help` lists the commands.\n")?;
    loop {
        let line = match editor.readline_with_initial("> ", (&std::mem::take(&mut draft), "")) {
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Interrupted) => continue,
            line => line.map_err(unable)?,
        };
        _ = editor.add_history_entry(&line);
        let obeyed = match (line.parse().map_err(Failure::Error), session.rule()) {
            (Ok(Order::Quit), _) => return Ok(()),
            (Ok(Order::Edit(text)), Some(rule)) if text.is_empty() => {
                draft = format!("edit {rule}");
                continue;
            }
            (order, _) => order.and_then(|order| session.obey(order)),
        };
        match obeyed {
            Err(Failure::Error(message)) => tell(format_args!("error: {message}\n")),
            obeyed => obeyed?,
        }
    }
}
