use std::path::PathBuf;

use serde_json::{Map, Value, json};
use unlc_runtime::{Bundle, Error, Language};

use crate::failure::{Failure, Outcome, print};
use crate::wordings::Format;

#[derive(clap::Args)]
pub struct Args {
    /// A bundle
    file: PathBuf,
    /// Print the bytecode of every rule
    #[arg(long)]
    disassemble: bool,
    /// Check every checksum and every program
    #[arg(long)]
    verify: bool,
    /// Show only this language
    #[arg(long, value_name = "L")]
    lang: Option<String>,
    /// How to print the summary
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(args: &Args) -> Outcome {
    print(describe(args).map_err(|error| match error {
        Error::UnknownLanguage { .. } => error.into(),
        _ => Failure::at(&args.file, error),
    })?)
}

fn describe(args: &Args) -> Result<String, Error> {
    let bundle = Bundle::open(&args.file)?;
    if args.verify {
        bundle.verify()?;
    }
    let languages = match &args.lang {
        Some(code) => std::slice::from_ref(bundle.language(code)?),
        None => bundle.languages(),
    };
    match args.format {
        Format::Json => as_json(&bundle, languages, args),
        Format::Text if args.disassemble => languages.iter().map(Language::disassemble).collect(),
        Format::Text => {
            Ok(summary(&bundle, languages)? + if args.verify { "Every checksum holds.\n" } else { "" })
        }
    }
}

fn summary(bundle: &Bundle, languages: &[Language]) -> Result<String, Error> {
    let mut text = format!("{}\n", bundle.name());
    for language in languages {
        let synsets = Some(language.synset_count()?).filter(|&count| count > 0);
        text += &format!(
            "  {}: {} entries, {} rules{}\n",
            language.code(),
            language.entry_count(),
            language.rule_count(),
            synsets.map(|count| format!(", {count} synsets")).unwrap_or_default()
        );
        for section in bundle.sections().filter(|section| section.language == language.code()) {
            text += &format!("    {:<14} v{} {:>12} bytes\n", section.kind, section.version, section.bytes);
        }
    }
    Ok(text)
}

fn as_json(bundle: &Bundle, languages: &[Language], args: &Args) -> Result<String, Error> {
    let mut by_code = Map::new();
    for language in languages {
        let mut object = json!({"entries": language.entry_count(), "rules": language.rule_count(), "synsets": language.synset_count()?});
        if args.disassemble {
            object["disassembly"] = Value::from(language.disassemble()?);
        }
        by_code.insert(language.code().to_owned(), object);
    }
    let sections: Vec<_> = bundle.sections().collect();
    Ok(format!(
        "{}\n",
        json!({"name": bundle.name(), "languages": by_code, "sections": sections, "verified": args.verify})
    ))
}
