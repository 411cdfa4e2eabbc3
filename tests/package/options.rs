//! The help, the man page and the completions name exactly the options that the command takes.

use std::collections::BTreeSet;
use std::process::Command;

use crate::make::prefix;
use crate::support::{output, succeed, tool};

fn rawstat() -> Command {
    Command::new(prefix().join("bin/rawstat"))
}

/// The long options, found letter by letter from the command's message for each prefix; and the
/// short ones.
fn real() -> BTreeSet<String> {
    let printed =
        |word: &str| String::from_utf8(output(rawstat().args([word, "--", ""])).stderr).unwrap();
    let mut found = BTreeSet::from_iter(
        ('A'..='z')
            .map(|letter| format!("-{letter}"))
            .filter(|word| !printed(word).contains("invalid option")),
    );
    let mut starts = vec![String::from("--")];
    while let Some(start) = starts.pop() {
        let longer = ('a'..='z')
            .chain(['0', '-'])
            .map(|letter| format!("{start}{letter}"));
        let longer = Vec::from_iter(longer.filter(|word| !printed(word).contains("unrecognized")));
        if longer.is_empty() {
            found.insert(start);
        }
        starts.extend(longer);
    }
    found
}

/// The words of `text` that look like options.
fn named(text: &str) -> BTreeSet<String> {
    let words = text.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '-');
    let is_option = |word: &&str| {
        matches!(
            word.as_bytes(),
            [b'-', b'A'..=b'z'] | [b'-', b'-', b'a'..=b'z', ..]
        )
    };
    words.filter(is_option).map(String::from).collect()
}

#[test]
fn everywhere_the_same() {
    let [mandoc, zsh, fish] = [
        require!(tool("mandoc")),
        require!(tool("zsh")),
        require!(tool("fish")),
    ];
    let share = |path: &str| prefix().join("share").join(path);
    let bash = |words: &str| {
        let script = format!(
            ". \"$0\"; COMP_WORDS=(rawstat {words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); _rawstat; echo \"${{COMPREPLY[*]}}\""
        );
        succeed(
            Command::new("bash")
                .args(["-c", &script])
                .arg(share("bash-completion/completions/rawstat")),
        )
    };
    let fish = |line: &str| {
        let script = format!("source $argv[1]; complete -C 'rawstat {line}'");
        succeed(
            Command::new(&fish)
                .args(["--no-config", "-c", &script])
                .arg(share("fish/vendor_completions.d/rawstat.fish")),
        )
    };
    let script = "_arguments() { printf '%s\\n' \"${@:3}\" }; . \"$0\"";
    let zsh = succeed(
        Command::new(zsh)
            .args(["-fc", script])
            .arg(share("zsh/site-functions/_rawstat")),
    );
    succeed(
        Command::new(&mandoc)
            .args(["-Tlint", "-Wwarning"])
            .arg(share("man/man1/rawstat.1")),
    );
    let page = succeed(
        Command::new(&mandoc)
            .arg("-Tmarkdown")
            .arg(share("man/man1/rawstat.1")),
    )
    .replace(['*', '\\'], "");

    let real = real();
    assert!(
        real.contains("--files0-from") && real.contains("-L"),
        "{real:?}"
    );
    let texts = [
        ("help", succeed(rawstat().arg("--help"))),
        ("page", page),
        ("bash", bash("-")),
        ("fish", fish("-")),
        ("zsh", zsh.clone()),
    ];
    for (place, text) in texts {
        assert_eq!(named(&text), real, "{place}");
    }
    for option in ["--cached", "--abi"] {
        let printed = String::from_utf8(output(rawstat().args([option, "?"])).stderr).unwrap();
        for value in printed
            .lines()
            .next()
            .unwrap()
            .split_once("choose from ")
            .unwrap()
            .1
            .split(", ")
        {
            let in_zsh = zsh.lines().find(|line| line.starts_with(option)).unwrap();
            assert!(
                [
                    &bash(&format!("{option} =")),
                    &fish(&format!("{option}=")),
                    in_zsh
                ]
                .iter()
                .all(|text| text.contains(value)),
                "{value}"
            );
        }
    }
}
