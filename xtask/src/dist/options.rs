//! The options of `dist --target` and `install`.

use anyhow::{Context, Result, bail};

/// The command-line options.
#[derive(Default)]
pub struct Options {
    pub(super) target: Option<String>,
    pub(super) prefix: Option<String>,
    pub(super) no_posix: bool,
}

impl Options {
    /// Takes `--name value` and `--name=value`.
    pub fn parse(words: &[String]) -> Result<Options> {
        let mut options = Options::default();
        let mut words = words.iter().map(String::as_str);
        while let Some(word) = words.next() {
            let (name, attached) = word
                .split_once('=')
                .map_or((word, None), |(name, value)| (name, Some(value)));
            let mut value = || {
                let value = attached
                    .or_else(|| words.next())
                    .filter(|value| !value.is_empty());
                value
                    .map(String::from)
                    .with_context(|| format!("{name} needs a value"))
            };
            match name {
                "--target" => options.target = Some(value()?),
                "--prefix" => options.prefix = Some(value()?),
                "--no-posix" if attached.is_none() => options.no_posix = true,
                _ => bail!("'{word}' is none of --target, --prefix and --no-posix"),
            }
        }
        Ok(options)
    }
}
