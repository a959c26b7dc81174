//! The names that every program of a language can use without declaring them.

/// What users are told about a standard name. Each language's table adds what it means.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Builtin {
    pub name: &'static str,
    pub kind: BuiltinKind,
    /// Its heading, such as `real procedure sqrt(real x)`.
    pub signature: &'static str,
    pub help: &'static str,
    /// The standard, compiler or unit that it comes from, as users are told.
    pub origin: &'static str,
    /// The Pascal units that provide it. Empty if every program of the language can use it.
    pub units: &'static [&'static str],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BuiltinKind {
    Procedure,
    Function,
    Constant,
    Variable,
    Type,
}

impl Builtin {
    /// The parameters as the signature writes them.
    pub fn parameters(&self) -> impl Iterator<Item = &'static str> + use<> {
        let list = self.signature.split_once('(').and_then(|(_, rest)| rest.rsplit_once(')'));
        let list = list.map_or("", |(list, _)| list);
        let separator = if list.contains(':') { ';' } else { ',' };
        list.split(separator).map(str::trim).filter(|parameter| !parameter.is_empty())
    }
}
