//! The values of settings, read the same way from `blockscope.toml`, flags and launch arguments.

use std::path::{Path, PathBuf};

use blockscope_lints::{Level, Rule, nearest};
pub use blockscope_tree::pascal::Define;
use blockscope_tree::{Charset, Dialect, Language, Spelling};

use crate::{FileKind, FileSystem, describe_io_error};

pub fn parse_language(name: &str) -> Result<Language, String> {
    choose("language", name, &Language::ALL, Language::name)
}

pub fn parse_spelling(name: &str) -> Result<Spelling, String> {
    choose("spelling", name, &Spelling::ALL, Spelling::name)
}

pub fn parse_dialect(name: &str) -> Result<Dialect, String> {
    choose("dialect", name, &Dialect::ALL, Dialect::name)
}

pub fn parse_encoding(name: &str) -> Result<Charset, String> {
    Charset::from_name(name).ok_or_else(|| {
        format!("unknown encoding `{name}`; give a name such as utf-8, cp850 or windows-1251")
    })
}

/// `NAME` or `NAME=value`. Free Pascal's `NAME:=value` is taken too.
pub fn parse_define(text: &str) -> Result<Define, String> {
    let (name, value) = match text.split_once('=') {
        Some((name, value)) => (name.strip_suffix(':').unwrap_or(name), Some(value.trim())),
        None => (text, None),
    };
    let name = name.trim();
    let is_name = name.starts_with(|it: char| !it.is_ascii_digit())
        && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    match is_name {
        true => Ok(Define { name: name.to_owned(), value: value.map(str::to_owned) }),
        false => Err(format!("`{text}` is not a symbol, such as `DEBUG` or `LEVEL=2`")),
    }
}

/// The absolute path of a folder that is named from `base`.
pub fn parse_folder(fs: &dyn FileSystem, base: &Path, name: &str) -> Result<PathBuf, String> {
    // A path that was written on Windows has to work in CI too.
    let path = fs.absolute(&base.join(name.replace('\\', "/")));
    match fs.kind(&path) {
        Ok(FileKind::Folder) => Ok(path),
        Ok(_) => Err(format!("`{name}` is not a folder")),
        Err(error) => {
            Err(format!("cannot read the folder `{name}`: {}", describe_io_error(&error)))
        }
    }
}

pub fn parse_level(name: &str) -> Result<Level, String> {
    choose("level", name, &Level::ALL, Level::name)
}

/// A rule whose level can be set.
pub fn parse_rule(code: &str) -> Result<&'static Rule, String> {
    let rule = Rule::find(code).map_err(|unknown| unknown.to_string())?;
    if !rule.is_lint() {
        return Err(format!("`{code}` stops a program from running, so it is always an error"));
    }
    Ok(rule)
}

/// A number of bytes, such as `512MiB`, `1.5 GB` or `65536`. `K`, `M` and `G` alone are binary.
pub fn parse_size(text: &str) -> Result<usize, String> {
    let start_of_unit = text.find(|it: char| it.is_ascii_alphabetic()).unwrap_or(text.len());
    let (number, unit) = text.split_at(start_of_unit);
    let scale: Option<u64> = match unit.trim().to_ascii_lowercase().as_str() {
        "" | "b" => Some(1),
        "k" | "kib" => Some(1 << 10),
        "m" | "mib" => Some(1 << 20),
        "g" | "gib" => Some(1 << 30),
        "t" | "tib" => Some(1 << 40),
        "kb" => Some(1_000),
        "mb" => Some(1_000_000),
        "gb" => Some(1_000_000_000),
        "tb" => Some(1_000_000_000_000),
        _ => None,
    };
    match number.trim().parse::<f64>().ok().zip(scale).map(|(count, scale)| count * scale as f64) {
        Some(bytes) if bytes >= 1024.0 => Ok(bytes as usize),
        Some(_) => Err(format!("`{text}` is less than 1 KiB; give a unit, as in `512MiB`")),
        None => Err(format!("`{text}` is not a size, such as `512MiB` or `4GiB`")),
    }
}

/// The choice that has this name, or an error that suggests the nearest or lists them all.
pub(super) fn choose<T: Copy>(
    what: &str,
    name: &str,
    choices: &[T],
    name_of: fn(T) -> &'static str,
) -> Result<T, String> {
    choices.iter().copied().find(|&choice| name_of(choice) == name).ok_or_else(|| {
        let names: Vec<_> = choices.iter().copied().map(name_of).collect();
        match nearest(name, names.iter().copied()) {
            Some(near) => format!("unknown {what} `{name}`; did you mean `{near}`?"),
            None => format!("unknown {what} `{name}`; the choices are {}", names.join(", ")),
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_binary_and_decimal_units() {
        let sizes = ["4096", "64M", "1.5 GiB", "2mb"].map(parse_size);
        assert_eq!(sizes, [4096, 64 << 20, 3 << 29, 2_000_000].map(Ok));
        for wrong in ["", "lots", "-1GiB", "0", "512", "1e9", "nan", "3 parsecs"] {
            assert!(parse_size(wrong).is_err(), "{wrong}");
        }
    }
}
