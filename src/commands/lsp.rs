use unlc_lsp::Standard;

use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Args {
    /// Speak on standard input and output, as is always done; some editors pass this
    #[arg(long)]
    stdio: bool,
}

pub fn run() -> Outcome {
    let standard = Standard::new(unlc_stdlib::files().collect(), unlc_stdlib::bundle);
    unlc_lsp::serve(standard).map_err(|error| Failure::Error(error.to_string()))
}
