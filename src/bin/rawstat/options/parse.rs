//! The command line, with getopt's habits.

use core::cell::Cell;
use core::ffi::CStr;

use rawstat::{Abi, AtFlags};

pub enum Action<'a> {
    Help,
    Version,
    Describe(Options<'a>),
}

/// The layouts that GNU stat does not have.
#[derive(Clone, Copy, PartialEq)]
pub enum Extra {
    Json,
    Report,
    Compare,
}

#[derive(Default)]
pub struct Options<'a> {
    pub follow: bool,
    pub file_system: bool,
    pub terse: bool,
    pub format: Option<&'a [u8]>,
    /// Whether `format` came from `--printf`.
    pub printf: bool,
    pub sync: AtFlags,
    pub extra: Option<Extra>,
    pub abi: Option<Abi>,
    pub list: Option<&'a CStr>,
    /// `parse` moves the operands to the start of the arguments.
    pub operand_count: usize,
}

pub enum UsageError<'a> {
    UnknownLetter(&'a [u8]),
    Unknown(&'a [u8]),
    Ambiguous(&'a [u8]),
    MissingValue(&'a [u8]),
    SurplusValue(&'a [u8]),
    BadCacheMode(&'a [u8]),
    BadAbi(&'a [u8]),
    Conflict(&'static str, &'static str),
    FileBesideList(&'a [u8]),
    NoFiles,
}

#[derive(Clone, Copy)]
enum Key {
    Follow,
    FileSystem,
    Terse,
    Format,
    Printf,
    Cached,
    Help,
    Version,
    List,
    Abi,
    Extra(Extra),
}

const GNU: &[(&str, Key)] = &[
    ("--dereference", Key::Follow),
    ("--file-system", Key::FileSystem),
    ("--terse", Key::Terse),
    ("--format", Key::Format),
    ("--printf", Key::Printf),
    ("--cached", Key::Cached),
    ("--help", Key::Help),
    ("--version", Key::Version),
];

/// Tried second, so that every prefix that GNU stat accepts keeps its meaning.
const OURS: &[(&str, Key)] = &[
    ("--files0-from", Key::List),
    ("--abi", Key::Abi),
    (Extra::Json.name(), Key::Extra(Extra::Json)),
    (Extra::Report.name(), Key::Extra(Extra::Report)),
    (Extra::Compare.name(), Key::Extra(Extra::Compare)),
];

pub const CACHE_MODES: &[(&str, AtFlags)] = &[
    ("always", AtFlags::STATX_DONT_SYNC),
    ("never", AtFlags::STATX_FORCE_SYNC),
    ("default", AtFlags::empty()),
];

impl Extra {
    const fn name(self) -> &'static str {
        match self {
            Extra::Json => "--json",
            Extra::Report => "--report",
            Extra::Compare => "--compare",
        }
    }
}

/// The entry that `word` matches exactly or, failing that, the only one that it is a prefix of. The
/// error tells whether the prefix is ambiguous.
pub fn by_prefix<T: Copy>(table: &[(&str, T)], word: &[u8]) -> Result<T, bool> {
    let mut found: Result<T, bool> = Err(false);
    for &(name, value) in table
        .iter()
        .filter(|(name, _)| name.as_bytes().starts_with(word))
    {
        if name.len() == word.len() {
            return Ok(value);
        }
        found = if matches!(found, Err(false)) {
            Ok(value)
        } else {
            Err(true)
        };
    }
    found
}

/// Parses `arguments`, and moves the operands to their start, as getopt permutes `argv`. With
/// `in_order`, as under `POSIXLY_CORRECT`, the first operand ends the options.
pub fn parse<'a, T: Copy + Into<&'a CStr>>(
    arguments: &mut [T],
    in_order: bool,
) -> Result<Action<'a>, UsageError<'a>> {
    let mut options: Options = Options::default();
    let arguments: &[Cell<T>] = Cell::from_mut(arguments).as_slice_of_cells();
    let mut operand_count: usize = 0;
    let mut keep = |operand: T| {
        arguments[operand_count].set(operand);
        operand_count += 1;
    };
    let mut rest = arguments.iter().map(Cell::get);
    while let Some(original) = rest.next() {
        let argument: &CStr = original.into();
        match argument.to_bytes() {
            b"--" => break,
            word @ [b'-', b'-', ..] => {
                let equals: Option<usize> = word.iter().position(|&byte| byte == b'=');
                let name: &[u8] = &word[..equals.unwrap_or(word.len())];
                let key: Key = by_prefix(GNU, name)
                    .or_else(|several| {
                        if several {
                            Err(true)
                        } else {
                            by_prefix(OURS, name)
                        }
                    })
                    .map_err(|several| {
                        if several {
                            UsageError::Ambiguous(name)
                        } else {
                            UsageError::Unknown(name)
                        }
                    })?;
                let takes_value: bool = matches!(
                    key,
                    Key::Format | Key::Printf | Key::Cached | Key::List | Key::Abi
                );
                let value: &CStr = match (takes_value, equals) {
                    (true, Some(equals)) => &argument[equals + 1..],
                    (true, None) => rest.next().ok_or(UsageError::MissingValue(name))?.into(),
                    (false, Some(_)) => return Err(UsageError::SurplusValue(name)),
                    (false, None) => c"",
                };
                if let Some(action) = options.set(key, value)? {
                    return Ok(action);
                }
            }
            word @ [b'-', _, ..] => {
                for (at, letter) in word.iter().enumerate().skip(1) {
                    match letter {
                        b'L' => options.follow = true,
                        b'f' => options.file_system = true,
                        b't' => options.terse = true,
                        b'c' => {
                            let attached: Option<&CStr> =
                                Some(&argument[at + 1..]).filter(|value| !value.is_empty());
                            options.set(
                                Key::Format,
                                attached
                                    .or_else(|| rest.next().map(T::into))
                                    .ok_or(UsageError::MissingValue(b"-c"))?,
                            )?;
                            break;
                        }
                        _ => return Err(UsageError::UnknownLetter(&word[at..=at])),
                    }
                }
            }
            _ => {
                keep(original);
                if in_order {
                    break;
                }
            }
        }
    }
    rest.for_each(keep);
    options.operand_count = operand_count;
    options.check(
        arguments[..operand_count]
            .first()
            .map(|operand| operand.get().into()),
    )?;
    Ok(Action::Describe(options))
}

impl<'a> Options<'a> {
    /// Takes one option. `--help` and `--version` end the parse with their action.
    fn set(&mut self, key: Key, value: &'a CStr) -> Result<Option<Action<'a>>, UsageError<'a>> {
        let bytes: &[u8] = value.to_bytes();
        match key {
            Key::Help => return Ok(Some(Action::Help)),
            Key::Version => return Ok(Some(Action::Version)),
            Key::Follow => self.follow = true,
            Key::FileSystem => self.file_system = true,
            Key::Terse => self.terse = true,
            Key::Format | Key::Printf => {
                (self.format, self.printf) = (Some(bytes), matches!(key, Key::Printf))
            }
            Key::Cached => {
                self.sync =
                    by_prefix(CACHE_MODES, bytes).map_err(|_| UsageError::BadCacheMode(bytes))?
            }
            Key::List if self.list.is_some() => {
                return Err(UsageError::Conflict(
                    "--files0-from",
                    "another --files0-from",
                ));
            }
            Key::List => self.list = Some(value),
            Key::Abi => {
                let abi: Option<&Abi> = Abi::ALL.iter().find(|abi| abi.name().as_bytes() == bytes);
                self.abi = Some(*abi.ok_or(UsageError::BadAbi(bytes))?);
            }
            Key::Extra(extra) => {
                if let Some(earlier) = self
                    .extra
                    .replace(extra)
                    .filter(|&earlier| earlier != extra)
                {
                    return Err(UsageError::Conflict(earlier.name(), extra.name()));
                }
            }
        }
        Ok(None)
    }

    fn check(&self, first_operand: Option<&'a CStr>) -> Result<(), UsageError<'a>> {
        if let Some(extra) = self.extra {
            let rivals: [(bool, &str); 5] = [
                (self.file_system && extra != Extra::Json, "--file-system"),
                (self.terse, "--terse"),
                (
                    self.format.is_some(),
                    if self.printf { "--printf" } else { "--format" },
                ),
                (extra == Extra::Compare && self.abi.is_some(), "--abi"),
                (
                    extra == Extra::Compare && self.sync != AtFlags::empty(),
                    "--cached",
                ),
            ];
            if let Some((_, rival)) = rivals.iter().find(|(given, _)| *given) {
                return Err(UsageError::Conflict(extra.name(), rival));
            }
        }
        match (self.list, first_operand) {
            (Some(_), Some(file)) => Err(UsageError::FileBesideList(file.to_bytes())),
            (None, None) => Err(UsageError::NoFiles),
            _ => Ok(()),
        }
    }
}
