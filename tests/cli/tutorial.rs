//! Follows the tutorials, so that what they show stays true.

use crate::Folder;

/// The text between the first two backquotes after `lead`.
fn quoted_after<'a>(prose: &'a str, lead: &str) -> Option<&'a str> {
    prose.rsplit_once(lead)?.1.split('`').nth(1)
}

/// Splits a command line as a shell would, and marks the blanks inside quotes with `~`.
fn arguments(command: &str) -> String {
    command
        .split('"')
        .enumerate()
        .map(|(at, part)| part.replace(' ', if at % 2 == 1 { "~" } else { " " }))
        .collect()
}

#[test]
fn every_command_prints_what_the_tutorial_shows() {
    follow(include_str!("../../docs/tutorial.md"));
}

#[test]
fn every_command_prints_what_the_debugging_tutorial_shows() {
    follow(include_str!("../../docs/debugging-tutorial.md"));
}

fn follow(tutorial: &str) {
    let folder = Folder::empty();
    let pieces: Vec<&str> = tutorial.split("```").collect();
    let mut commands = 0;
    for (prose, (kind, block)) in
        pieces.chunks_exact(2).map(|pair| (pair[0], pair[1].split_once('\n').unwrap()))
    {
        if let [_, old, _, new, _, file, _] =
            prose.rsplit_once("Change").map_or(Vec::new(), |(_, change)| change.split('`').collect())[..]
        {
            folder.write(&format!("demo/{file}"), folder.read(&format!("demo/{file}")).replace(old, new));
        }
        if let Some(file) = quoted_after(prose, "Add to") {
            folder.append(&format!("demo/{file}"), block);
        }
        if let Some(file) = quoted_after(prose, "Save as") {
            folder.write(&format!("demo/{file}"), block);
        }
        for (command, shown) in block
            .split("$ ")
            .filter(|_| kind == "console")
            .filter_map(|step| step.strip_prefix("unlc ")?.split_once('\n'))
        {
            let is_new = command.starts_with("new");
            // One file takes both streams, in the order in which a terminal shows them.
            let screen = std::fs::File::create(folder.path("screen")).unwrap();
            folder
                .command(&arguments(command))
                .current_dir(folder.path(if is_new { "" } else { "demo" }))
                .stderr(screen.try_clone().unwrap())
                .stdout(screen)
                .status()
                .unwrap();
            let printed = folder.read("screen");
            assert!(is_new || printed == shown, "unlc {command}\n{printed}");
            commands += 1;
        }
    }
    assert!(commands > 10);
}
